//! How often the diagnostics raise a false alarm, and how often subsampling intervals cover, under the right model.

use super::{cover, ell, interval, linear_in_x, percent, row, square, with_slope};
use crate::{
    diagnose::{
        lurking_curve::Curve,
        region_sum::Part,
        residual_field::Field,
        weighted_sum::Sum,
        weights::{ResidualWeights, Weights},
    },
    evidence::{Outcome, Run, page::table},
    geometry::{Rect, Window},
    model::{Fit, estimator::poisson, formula::Expression},
    resample::blocks::Layout,
    simulate::{
        Process,
        study::{Experiment, Trial},
    },
    support::{Notes, Result, quantile::Level},
    variance::{blocks, subsampling, subsampling::SubsamplingOptions},
};

const SLOPE: f64 = 1.0;
const HEAD: [&str; 7] =
    ["Process", "Window", "Region", "Whole map", "Whole map, ±1.96", "Whole curve", "Subsampling"];

pub fn run(run: Run) -> Outcome {
    let processes = [
        ("Poisson", Process::poisson(600.0)),
        ("Thomas", Process::thomas(600.0, 100.0, 0.02)),
        ("Log-Gaussian Cox", Process::log_gaussian(600.0, 1.0, 0.03)),
    ];
    let mut rows = Vec::new();
    for (name, process) in processes {
        for (shape, window) in [("square", square(1.0)?), ("L with a hole", ell()?)] {
            // A whole map for each replicate is slow.
            let covers = covers(&process, &window, run.replicates.div_ceil(2))?;
            rows.push(row(name, [shape.to_owned()].into_iter().chain(covers.map(percent))));
        }
    }
    run.section("diagnostics.md", "calibration", &table(&HEAD, rows))
}

fn covers(process: &Process, window: &Window, replicates: usize) -> Result<[f64; 5]> {
    let (simulator, design) = (with_slope(process, SLOPE, window)?, linear_in_x(window, &[])?);
    let region = Window::rectangle(Rect::at([0.4, 0.2], [0.2; 2]))?;
    let experiment = Experiment::run(replicates, 7, |rng| {
        poisson::fit(design.clone(), simulator.sample(rng))
            .and_then(|fit| trials(&fit, &region))
            .unwrap_or_default()
    });
    Ok(std::array::from_fn(|place| cover(&experiment, place, if place == 4 { SLOPE } else { 0.0 })))
}

/// Each diagnostic as an interval that holds zero if it raises no alarm, and then the interval for the slope.
fn trials(fit: &Fit, region: &Window) -> Result<Vec<Option<Trial>>> {
    let (f, notes, level) = (Weights::new(ResidualWeights::Raw, fit)?, &mut Notes::default(), Level::DEFAULT);
    let count = Part::new(fit, &f, region, notes)?.by_limit(notes)?;
    let field = Field::new(fit, &f, Default::default(), notes)?;
    let smoother = (Default::default(), 0.02);
    let curve = match fit.pattern.window.is_rectangle() {
        true => Curve::of_strips(fit, &f, 0, smoother, notes)?,
        false => {
            let x = Weights::of_expression(&Expression::Name("x".into()), "x", fit)?;
            Curve::of_level_sets(fit, &f, (&x, [0.0, 1.0]), smoother, notes)?
        }
    };
    let whole = blocks::covariance(fit, &Layout::new(&fit.pattern, [0.2; 2], Some([15, 15]), notes)?, notes)?;
    let slope = subsampling::intervals(fit, &SubsamplingOptions::default(), &whole.matrix, level, notes).ok();
    Ok(vec![
        room([&count], count.band(level)),
        room(field.sums.iter().flatten(), field.chance.limits(level)),
        room(field.sums.iter().flatten(), [-level.normal(), level.normal()]),
        room(&curve.sums, curve.chance.limits(level)),
        slope.and_then(|slope| interval(fit.estimate.values()[1], [slope.lower[1], slope.upper[1]])),
    ])
}

/// How far the residuals could all be moved, down and up, and stay within `limits`.
fn room<'a>(sums: impl IntoIterator<Item = &'a Sum>, limits: [f64; 2]) -> Option<Trial> {
    let [least, most] =
        sums.into_iter().fold([f64::MAX, f64::MIN], |[a, b], sum| [a.min(sum.z()), b.max(sum.z())]);
    interval(most, [limits[0] - least, limits[1] - most])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clustering_alone_seldom_raises_an_alarm() {
        let covers = covers(&Process::thomas(300.0, 80.0, 0.02), &ell().unwrap(), 10).unwrap();
        assert!([0, 1, 3, 4].iter().all(|&place| covers[place] >= 0.7) && covers[2] <= 0.2, "{covers:?}");
    }
}
