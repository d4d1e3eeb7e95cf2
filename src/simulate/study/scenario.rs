//! A known truth to simulate from: a process with a log-linear trend.

use std::sync::Arc;

use nalgebra::DVector;

use crate::{
    model::{Design, Fit, estimator::poisson},
    simulate::{Process, Simulator, Trend},
    support::{Result, error::fail, random::Rng, sums::dot, text},
};

pub struct Scenario {
    pub process: Process,
    pub design: Arc<Design>,
    pub simulator: Simulator,
    /// The true coefficients. The intercept is `None` if the process's intensity has no closed form.
    pub truth: Vec<Option<f64>>,
    pub mean_intensity: Option<f64>,
}

impl Scenario {
    /// `slopes` are the coefficients after the intercept. The trend keeps the mean intensity of the process,
    /// unless its points repel: then it can only thin them, and keeps the intensity at its peak.
    pub fn new(process: Process, design: Arc<Design>, slopes: &[f64]) -> Result<Self> {
        let names = || design.coefficients()[1..].iter().map(|coefficient| &coefficient.name);
        if slopes.len() != names().len() || !slopes.iter().all(|slope| slope.is_finite()) {
            match names().len() {
                0 => fail!(
                    BadArgument,
                    "The formula has no terms for [[slopes]] to go with. Give a formula, or leave them out."
                ),
                _ => fail!(
                    BadArgument,
                    "[[slopes]] is {slopes:?}. Give one finite number for each of {}.",
                    text::names(names())
                ),
            }
        }
        let given = DVector::from_iterator(slopes.len() + 1, [0.0].into_iter().chain(slopes.iter().copied()));
        let mut beta = design.to_user_units.clone().lu().solve(&given).unwrap_or_else(|| given * f64::NAN);
        beta[0] = 0.0;
        let (relative, areas) = (design.nodes.intensity(beta.as_slice()), &design.quadrature.areas);
        let mean = dot(&relative, areas) / areas.iter().sum::<f64>();
        let unit = if process.is_regular() { relative.iter().copied().fold(0.0, f64::max) } else { mean };
        let trend = Trend::on_nodes(
            &design.quadrature,
            &relative.iter().map(|value| value / unit).collect::<Vec<_>>(),
        )?;
        let simulator = Simulator::new(&process, design.window(), Some(trend))?;
        let intercept =
            process.intensity().map(|intensity| (intensity / unit).ln() + (&design.to_user_units * beta)[0]);
        let truth = [intercept].into_iter().chain(slopes.iter().copied().map(Some)).collect();
        let mean_intensity = process.intensity().map(|intensity| intensity * mean / unit);
        Ok(Self { process, design, simulator, truth, mean_intensity })
    }

    /// The model fitted to a fresh pattern.
    pub fn fit(&self, rng: &mut Rng) -> Result<Fit> {
        poisson::fit(self.design.clone(), self.simulator.sample(rng))
    }
}
