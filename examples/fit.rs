//! Which covariates matter to the rainforest trees? `cargo run --example fit`

use std::{error::Error, fs};

use stipple::{FitRequest, ReadOptions, fit, read_points, read_raster, read_window};

fn main() -> Result<(), Box<dyn Error>> {
    let file = |name: &str| fs::read(format!("{}/www/examples/bei/{name}", env!("CARGO_MANIFEST_DIR")));
    let (mut request, options) = (FitRequest::default(), ReadOptions::default());
    request.points = read_points(&file("trees.csv")?, &options)?;
    request.window = Some(read_window(&file("window.csv")?, &options)?);
    for name in ["elev", "grad"] {
        request.covariates.insert(name.into(), read_raster(&file(&format!("{name}.asc"))?, &options)?);
    }
    let report = fit(&request)?;
    for (i, term) in report.terms.iter().enumerate() {
        println!("{term}: {:.3} ({:.3} to {:.3})", report.estimate[i], report.lower[i], report.upper[i]);
    }
    report.notes.iter().for_each(|note| println!("{note}"));
    Ok(())
}
