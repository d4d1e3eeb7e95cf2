//! Does the interval for K find the clustering of a simulated pattern? `cargo run --example clustering`

use stipple::{KRequest, Process, SimulateRequest, k_function, simulate};

fn main() -> stipple::Result<()> {
    let r = vec![0.02, 0.05, 0.1];
    let mut model = SimulateRequest::default();
    (model.process, model.r) = (Some(Process::thomas(1000.0, 100.0, 0.02)), r.clone());
    let sample = simulate(&model)?;

    let mut request = KRequest::default();
    (request.points, request.window, request.r) = (sample.points, Some(sample.window), Some(r.into()));
    let k = k_function(&request)?;
    for (i, truth) in sample.k.unwrap_or_default().into_iter().enumerate() {
        let verdict = if k.lower[i] > k.poisson[i] { "clustered" } else { "no evidence of clustering" };
        println!(
            "K({}) is {truth:.4}, and its interval {:.4} to {:.4}: {verdict}",
            k.r[i], k.lower[i], k.upper[i]
        );
    }
    Ok(())
}
