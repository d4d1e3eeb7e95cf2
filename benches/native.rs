//! The native half of `make bench`: times the requests in a JSON file, and prints what `run.js` needs.

use std::{error::Error, time::Instant};

use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    let path = std::env::args().nth(1).ok_or("Run this through `make bench`.")?;
    let jobs: Vec<Value> = serde_json::from_slice(&std::fs::read(path)?)?;
    let run = |job: &Value| match job["operation"].as_str() {
        Some("fit") => time(job, stipple::fit),
        Some("kFunction") => time(job, stipple::k_function),
        Some("pairCorrelation") => time(job, stipple::pair_correlation),
        Some("envelope") => time(job, stipple::envelope),
        other => Err(format!("unknown operation {other:?}").into()),
    };
    println!("{}", jobs.iter().map(run).collect::<Outcome<Value>>()?);
    Ok(())
}

fn time<R: DeserializeOwned, T: Serialize>(
    job: &Value,
    operation: fn(&R) -> stipple::Result<T>,
) -> Outcome<Value> {
    let request = R::deserialize(&job["request"])?;
    let report = operation(&request)?;
    let (period, mut milliseconds) = (job["period"].as_f64().ok_or("no period")?, Vec::new());
    // The first period warms up.
    for _ in 0..2 {
        milliseconds.clear();
        while milliseconds.iter().sum::<f64>() < period {
            let start = Instant::now();
            operation(&request)?;
            milliseconds.push(start.elapsed().as_secs_f64() * 1000.0);
        }
    }
    Ok(json!({ "report": report, "milliseconds": milliseconds }))
}
