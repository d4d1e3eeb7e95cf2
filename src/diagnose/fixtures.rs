//! The data on which the published figures are checked.

use crate::{ReadOptions, geometry::Pattern, model::Covariates, read_points, read_raster, read_window};

pub fn bei() -> (Pattern, Covariates) {
    let (bytes, options) =
        (|name| std::fs::read(format!("www/examples/bei/{name}")).unwrap(), ReadOptions::default());
    let points = read_points(&bytes("trees.csv"), &options).unwrap().checked().unwrap();
    let window = read_window(&bytes("window.csv"), &options).unwrap().checked().unwrap();
    let raster = |(name, file): (&str, _)| (name.to_owned(), read_raster(&bytes(file), &options).unwrap());
    (Pattern { points, window }, [("elev", "elev.asc"), ("grad", "grad.asc")].map(raster).into())
}
