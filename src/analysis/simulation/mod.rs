//! Simulated patterns, and experiments on how often intervals cover.

mod pattern;
mod study;

pub use pattern::{SimulateReport, SimulateRequest, simulate};
pub use study::{StudyReport, StudyRequest, StudyResult, study};

use crate::{
    Covariates, Region,
    analysis::fitted::formula_or_every_covariate,
    geometry::{Rect, Window},
    input::crs,
    model::Design,
    simulate::study::Scenario,
    support::{Notes, Result, Topic, error::fail},
};
pub use crate::{
    pairs::ClusterModel,
    simulate::{
        HardCoreProcess, LogGaussianProcess, MaternClusterProcess, PoissonProcess, Process, SoftCoreProcess,
        StraussProcess, ThomasProcess, study::Cover,
    },
};

/// The truth that a request describes.
struct Truth<'a> {
    process: Option<&'a Process>,
    window: Option<&'a Region>,
    covariates: &'a Covariates,
    formula: Option<&'a str>,
    slopes: &'a [f64],
}

impl Truth<'_> {
    fn scenario(&self, notes: &mut Notes) -> Result<Scenario> {
        let Some(process) = self.process else {
            fail!(
                BadArgument,
                "There is no [[process]] to simulate. Give one, such as {{ model: \"poisson\", intensity: 100 }}."
            );
        };
        if self.window.is_none() {
            notes.say(Topic::Window, "No window was given, so it is the unit square.");
        }
        let window = self.window.map_or_else(|| Window::rectangle(Rect::UNIT), Region::checked)?;
        if let Some(system) = self.window.and_then(|window| window.crs.as_deref())
            && crs::is_degrees(&crs::canonical(system)?, &window.bounds())?
        {
            fail!(
                BadWindow,
                "The window is in degrees, and a process needs lengths. Project it with `prepare` first."
            );
        }
        let formula = formula_or_every_covariate(self.formula, self.covariates, notes)?;
        let scenario = Scenario::new(
            *process,
            Design::new(&window, self.covariates, &formula, notes)?.into(),
            self.slopes,
        )?;
        if process.is_regular() && self.slopes.iter().any(|&slope| slope != 0.0) {
            notes.say(Topic::Model, "Points that repel can only be thinned, so the process keeps its intensity at the trend's peak alone.");
        }
        Ok(scenario)
    }
}
