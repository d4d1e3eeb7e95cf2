use approx::assert_relative_eq;

use super::*;
use crate::{
    geometry::{Mesh, Pattern, Rect, Window},
    model::{Covariates, Design, formula::Formula},
    simulate::{Process, study::Scenario},
    support::{parallel, random},
    testing,
    variance::plugin,
};

fn scenario(process: Process, formula: &str, slopes: &[f64]) -> Scenario {
    let design = Design::new(
        &testing::unit_square(),
        &Covariates::new(),
        &Formula::parse(formula).unwrap(),
        &mut Notes::default(),
    );
    Scenario::new(process, design.unwrap().into(), slopes).unwrap()
}

fn chosen(fit: &Fit) -> (Covariance, String) {
    let (adaptive, mut notes) = (Adaptive::new(fit), Notes::default());
    (adaptive.covariance(adaptive.bandwidth(), &mut notes), Vec::from(notes).join(" "))
}

#[test]
fn the_sandwich_equals_a_direct_sum_over_pairs_of_cells() {
    let fit = testing::fit(&testing::clumps(200, &testing::holed_window(), 1), "~ wave");
    let adaptive = Adaptive::new(&fit);
    let (Counts { images, observed, terms, within_cells }, rings) = (&adaptive.counts, 4.0);
    let Residuals { mean, weights: u, values: e, terms: q } =
        Residuals::new(observed, terms, images.mean(), 3.0);
    let shifted = |[dx, dy]: [isize; 2]| {
        let inside = move |at: isize| (0..64).contains(&at);
        (0..4096)
            .filter(move |s| inside(s % 64 + dx) && inside(s / 64 + dy))
            .map(move |s| (s as usize, (s + dx + 64 * dy) as usize))
    };
    let sum = |h, pair: &dyn Fn(usize, usize) -> f64| shifted(h).map(|(s, t)| pair(s, t)).sum::<f64>();
    let lags: Vec<[isize; 2]> = (-4..=4).flat_map(|dx| (-4..=4).map(move |dy| [dx, dy])).collect();
    let w = |[dx, dy]: [isize; 2]| (2.0 - 2.0 * (dx as f64).hypot(dy as f64).round() / rings).clamp(0.0, 1.0);
    let psi = |k: usize, s: usize| q[k][s] * mean[s] * u[s];
    let c = |h: [isize; 2], variances: [f64; 2]| {
        let pairs = sum(h, &|s, t| e[s] * e[t] - if s == t { observed[s] * u[s] * u[s] } else { 0.0 });
        let absorbed = sum(h, &|s, t| (0..2).map(|k| variances[k] * psi(k, s) * psi(k, t)).sum());
        (pairs + absorbed) / sum(h, &|s, t| mean[s] * u[s] * mean[t] * u[t])
    };
    // The refit's variances, by iterating their definition in place of solving for them.
    let mut variances = [0.0; 2];
    for _ in 0..8 {
        let tapered: Vec<f64> = lags.iter().map(|&h| w(h) * c(h, variances)).collect();
        let excess = |k| {
            lags.iter().zip(&tapered).map(|(&h, c)| c * sum(h, &|s, t| psi(k, s) * psi(k, t))).sum::<f64>()
        };
        variances = [0, 1].map(|k| sum([0, 0], &|s, _| (q[k][s] * u[s]).powi(2) * mean[s]) + excess(k));
    }
    let f = &images.gradient;
    let direct = DMatrix::from_fn(2, 2, |i, j| {
        lags.iter().map(|&h| w(h) * c(h, variances) * sum(h, &|s, t| f[i][s] * f[j][t])).sum()
    });

    let correlogram =
        Correlogram::new(observed, &Residuals::new(observed, terms, images.mean(), 3.0), &adaptive.rings);
    let (fourier, taper) = (&adaptive.rings.fourier, taper(rings, adaptive.rings.count));
    let kernel = adaptive.rings.kernel(&correlogram.corrected(&taper), &taper);
    let fast = adaptive.sandwiches[0].covariance(&adaptive.counts, fourier, &kernel);
    let expected = fit.estimate.sandwich(&(&fit.estimate.sensitivity + direct + within_cells));
    assert!((fast - &expected).norm() < 1e-9 * expected.norm());
}

#[test]
fn on_average_it_gives_the_variance_that_the_true_g_gives() {
    for process in [Process::thomas(800.0, 150.0, 0.015), Process::hard_core(1500.0, 0.025)] {
        let scenario = scenario(process, "~ x", &[0.3]);
        let ratio = |index| {
            let fit = scenario.fit(&mut random::stream(1, index)).unwrap();
            chosen(&fit).0.matrix[(1, 1)]
                / plugin::covariance(&fit, &process, &mut Notes::default()).unwrap().matrix[(1, 1)]
        };
        assert_relative_eq!(parallel::map("", 40, ratio).iter().sum::<f64>() / 40.0, 1.0, epsilon = 0.15);
    }
}

#[test]
fn an_understated_peak_and_a_few_clusters_cost_degrees_of_freedom() {
    // Variances e and 1 have logs with a sample variance of 1/2, as one with 4 degrees of freedom has.
    assert_relative_eq!(degrees_of_freedom(20.0, 1.0, 100.0).recip(), 1.0 / 20.0 + 1.0 / 4.0);
    assert_relative_eq!(degrees_of_freedom(20.0, -1.0, 100.0), 20.0);
    let df = |parents: f64| {
        let scenario = scenario(Process::thomas(600.0, parents, 0.01), "~ sin(40 * x)", &[0.0]);
        chosen(&scenario.fit(&mut random::stream(4, 0)).unwrap()).0.df[1]
    };
    assert!(df(6.0) < 10.0 && df(100.0) > 50.0);
}

#[test]
fn doubling_every_point_leaves_the_errors_alone_even_for_a_term_finer_than_the_lattice() {
    let once = scenario(Process::poisson(1500.0), "~ 1", &[]).simulator.sample(&mut random::stream(2, 0));
    let twice = Pattern::new(once.points.repeat(2), once.window.clone());
    let errors = |pattern| {
        let fit = testing::fit(pattern, "~ wave + sin(600 * x)");
        chosen(&fit).0.errors(&fit.estimate)
    };
    for (once, twice) in errors(&once).into_iter().zip(errors(&twice)) {
        assert_relative_eq!(once, twice, max_relative = 0.08);
    }
}

#[test]
fn degenerate_patterns_get_finite_errors_and_a_warning() {
    let strip = Window::rectangle(Rect::at([0.0; 2], [1.0, 1e-5])).unwrap();
    let patterns = [
        Pattern::clipped(vec![[0.1, 0.2], [0.5, 0.9], [0.8, 0.3]], testing::unit_square()),
        Pattern::clipped(vec![[0.3, 0.3]; 500], testing::unit_square()),
        Pattern::clipped((0..200).map(|i| [0.4 + f64::from(i) / 2000.0, 0.0]).collect(), strip),
    ];
    for pattern in patterns {
        let fit = testing::fit(&pattern, "~ x");
        let (covariance, notes) = chosen(&fit);
        assert!(
            covariance.errors(&fit.estimate).iter().all(|error| error.is_normal())
                && notes.contains("Warning"),
            "{notes}"
        );
    }
    let orchard = testing::fit(
        &Pattern::clipped(Mesh::regular(&Rect::UNIT, [40, 40]).centres().collect(), testing::unit_square()),
        "~ x",
    );
    let ratio = chosen(&orchard).0.errors(&orchard.estimate)[1]
        / Covariance::poisson(&orchard.estimate).errors(&orchard.estimate)[1];
    assert!((0.1..0.4).contains(&ratio), "{ratio}");
}

#[test]
fn a_trend_left_out_of_the_model_is_called_long_dependence() {
    let pattern =
        scenario(Process::poisson(2000.0), "~ x", &[2.0]).simulator.sample(&mut random::stream(3, 0));
    let is_doubted = |formula| chosen(&testing::fit(&pattern, formula)).1.contains("Warning: The dependence");
    // The trend hardly bears on a covariate of fine grain.
    assert_eq!(
        ["~ 1", "~ y", "~ sin(20 * (x + 1)^2 * (y + 1))", "~ x"].map(is_doubted),
        [true, true, false, false]
    );
}

#[test]
fn the_greater_of_two_matrices_is_taken_direction_by_direction() {
    let turn = DMatrix::from_row_slice(2, 2, &[1.0, 2.0, -0.5, 3.0]);
    let turned = |a: f64, b: f64| &turn * DMatrix::from_row_slice(2, 2, &[a, 0.0, 0.0, b]) * turn.transpose();
    assert!((greater(&turned(1.0, 4.0), &turned(3.0, -2.0)) - turned(3.0, 4.0)).norm() < 1e-10);
}
