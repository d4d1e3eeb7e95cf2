//! The fitted intensity with pointwise limits, which are symmetric on the log scale.

use super::Prediction;
use crate::{
    Numbers, Points, Raster,
    analysis::layers::{Layers, Stack},
    geometry::{Mesh, Point},
    model::Fit,
    support::{
        Notes, Result, Topic,
        error::count_in,
        parallel,
        quantile::Level,
        sums::{combine, times},
        text,
    },
    variance::Covariance,
};

pub fn map(
    fit: &Fit,
    covariance: &Covariance,
    level: Level,
    cells: usize,
    notes: &mut Notes,
) -> Result<Prediction<Raster>> {
    let mesh = Mesh::with_about(count_in("mapCells", cells, 1..=4_000_000)?, &fit.pattern.window.bounds());
    let [estimate, lower, upper] =
        predict(fit, covariance, level, &mesh.centres().collect::<Vec<_>>(), notes)
            .map(|values| Raster::on(&mesh, values));
    Ok(Prediction { estimate, lower, upper })
}

/// `at`, projected as the layers are.
pub fn on_plane_of(layers: &Layers, at: &Points, notes: &mut Notes) -> Result<Points> {
    let stack = Stack::new(layers, [("at".into(), at.clone())]).labelled(notes)?.projected(notes)?;
    Ok(stack.others[0].clone())
}

pub fn at(
    fit: &Fit,
    covariance: &Covariance,
    level: Level,
    at: &Points,
    notes: &mut Notes,
) -> Result<Prediction<Numbers>> {
    let [estimate, lower, upper] = predict(fit, covariance, level, &at.checked()?, notes).map(Numbers::from);
    let outside = estimate.iter().filter(|value| value.is_nan()).count();
    if outside > 0 {
        notes.say(
            Topic::LeftOut,
            format!("The intensity is missing at {} outside the window.", text::counted(outside, "location")),
        );
    }
    Ok(Prediction { estimate, lower, upper })
}

fn predict(
    fit: &Fit,
    covariance: &Covariance,
    level: Level,
    locations: &[Point],
    notes: &mut Notes,
) -> [Vec<f64>; 3] {
    // Each location mixes all the coefficients, so it gets the degrees of freedom of the least certain.
    let critical = level.student(covariance.df.iter().copied().fold(f64::INFINITY, f64::min));
    let parts = parallel::map_chunks(locations.len(), 8192, |range| {
        fit.at(&locations[range], |inside, nodes| {
            let (terms, intensity) = fit.terms_and_intensity(inside, nodes);
            let rows = covariance.matrix.row_iter().zip(&terms.z);
            let products: Vec<_> =
                rows.map(|(row, z)| times(&combine(&terms.z, row.iter().copied()), z)).collect();
            vec![vec![1.0; inside.len()], intensity, combine(&products, std::iter::repeat(1.0))]
        })
    });
    let [is_inside, intensity, variance] =
        [0, 1, 2].map(|column| parts.iter().flat_map(|part| &part[column]).copied().collect::<Vec<f64>>());
    if variance.iter().any(|&variance| variance < 0.0) {
        notes.warn(
            Topic::Assumption,
            "The intensity has no limits where the indefinite covariance gives it a variance below zero.",
        );
    }
    let limit = |i: usize, side: f64| {
        if side == 0.0 { intensity[i] } else { intensity[i] * (side * critical * variance[i].sqrt()).exp() }
    };
    [0.0, -1.0, 1.0].map(|side| {
        (0..locations.len()).map(|i| if is_inside[i] > 0.0 { limit(i, side) } else { f64::NAN }).collect()
    })
}
