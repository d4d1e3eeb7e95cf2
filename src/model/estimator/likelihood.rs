//! Maximises the Poisson log-likelihood, βᵀΣz(x) − ∫λ, by Newton's method (Schoenberg 2005).

use nalgebra::{DMatrix, DVector};

use crate::{
    model::{Coefficient, Terms},
    support::{
        Code, Error, Result,
        error::fail,
        exponential::exponentiate,
        parallel,
        sums::{combine, gram},
        text,
    },
};

/// Small enough to stay in cache; fixed, so that the sums do not depend on the number of threads.
const CHUNK: usize = 4096;
const MOST_STEPS: usize = 100;

pub struct Maximum {
    pub beta: DVector<f64>,
    /// A = ∫zzᵀλ.
    pub information: DMatrix<f64>,
    /// A⁻¹.
    pub poisson_covariance: DMatrix<f64>,
}

/// `totals` is Σz over the points. The first column of z is 1, so its first entry counts them.
pub fn maximise(
    nodes: &Terms,
    areas: &[f64],
    totals: &DVector<f64>,
    coefficients: &[Coefficient],
) -> Result<Maximum> {
    let count = totals[0];
    let mut beta = DVector::zeros(totals.len());
    let mut information = information_at(&beta, nodes, areas);
    beta[0] = (count / information[(0, 0)]).ln();
    if !beta[0].is_finite() {
        fail!(
            NotEstimable,
            "The offset is too large to exponentiate. It belongs on the log scale, as in `offset(log(a))`."
        );
    }
    information *= beta[0].exp();
    let mut step = DVector::from_element(totals.len(), 1.0);
    for _ in 0..MOST_STEPS {
        let Some(factor) = information.clone().cholesky() else { break };
        let score = totals - information.column(0);
        step = factor.solve(&score);
        let gain = step.dot(&score);
        // With no maximum the likelihood flattens out while the steps keep their size.
        if gain < 1e-9 && combine(&nodes.z, step.iter().copied()).iter().any(|change| change.abs() > 0.1) {
            break;
        }
        if gain < 1e-18 * count {
            return Ok(Maximum { beta, poisson_covariance: factor.inverse(), information });
        }
        let improves = |halvings| {
            let trial = &step * 0.5_f64.powi(halvings);
            let there = information_at(&(&beta + &trial), nodes, areas);
            let rise = trial.dot(totals) - (there[(0, 0)] - information[(0, 0)]);
            (rise > -1e-10 * count).then_some((trial, there))
        };
        let Some((taken, there)) = (0..60).find_map(improves) else { break };
        (beta, information) = (beta + taken, there);
    }
    Err(diverged(&step, coefficients))
}

/// ∫zzᵀλ. Its first column is ∫zλ, and its first entry ∫λ.
fn information_at(beta: &DVector<f64>, nodes: &Terms, areas: &[f64]) -> DMatrix<f64> {
    let parts = parallel::map_chunks(areas.len(), CHUNK, |range| {
        let columns: Vec<&[f64]> =
            nodes.z.iter().chain(&nodes.offset).map(|column| &column[range.clone()]).collect();
        let mut intensity = combine(&columns, beta.iter().copied().chain([1.0]));
        exponentiate(&mut intensity);
        intensity.iter_mut().zip(&areas[range]).for_each(|(value, area)| *value *= area);
        gram(&columns[..beta.len()], &intensity)
    });
    parts.into_iter().sum()
}

fn diverged(step: &DVector<f64>, coefficients: &[Coefficient]) -> Error {
    let largest = step.iter().skip(1).fold(0.0, |largest, change| change.abs().max(largest));
    let running = coefficients.iter().zip(step).skip(1).filter(|(_, change)| change.abs() >= 0.1 * largest);
    Code::NotEstimable.because(format!(
        "The effect of {} grows without limit, because the points all lie at one extreme of it. Take it out of \
         the formula, or shrink the window to where points can occur.",
        text::names(running.map(|(coefficient, _)| &coefficient.name))
    ))
}
