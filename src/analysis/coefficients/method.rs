//! Runs the variance method that a request names, filling in its defaults.

use super::{BlockDetails, BlockOptions, BootstrapOptions, Variance, VarianceDetails};
use crate::{
    model::Fit,
    support::{Notes, Result, error::count_in, quantile::Level, text},
    variance::{
        Covariance,
        blocks::{self, Layout},
        bootstrap::{self, Effort},
    },
};

pub(crate) struct Estimator<'a> {
    fit: &'a Fit,
    level: Level,
    seed: u64,
}

pub(crate) struct Inference {
    pub covariance: Covariance,
    /// Each coefficient's interval, in the user's units.
    pub limits: Vec<[f64; 2]>,
    pub chosen: Variance,
    pub details: VarianceDetails,
}

impl<'a> Estimator<'a> {
    pub fn new(fit: &'a Fit, level: Level, seed: u64) -> Self {
        Self { fit, level, seed }
    }

    pub fn infer(&self, variance: &Variance, notes: &mut Notes) -> Result<Inference> {
        match variance {
            Variance::Poisson(_) => Ok(self.symmetric(
                Covariance::poisson(self.fit),
                variance.clone(),
                VarianceDetails::default(),
            )),
            Variance::Blocks(options) => self.blocks(options, notes),
            Variance::ThinnedBootstrap(options) => self.bootstrap(options, notes),
        }
    }

    fn blocks(&self, options: &BlockOptions, notes: &mut Notes) -> Result<Inference> {
        let layout = self.layout(options.size, options.origins, notes)?;
        let chosen = Variance::Blocks(BlockOptions { size: Some(layout.size), ..*options });
        Ok(self.symmetric(blocks::covariance(self.fit, &layout, notes)?, chosen, block_details(&layout)))
    }

    fn bootstrap(&self, options: &BootstrapOptions, notes: &mut Notes) -> Result<Inference> {
        let thinnings = count_in("thinnings", options.thinnings.unwrap_or(100), 1..=100_000)?;
        let resamples = count_in("resamples", options.resamples.unwrap_or(499), 2..=100_000)?;
        let layout = self.layout(options.size, None, notes)?;
        let covariance =
            bootstrap::covariance(self.fit, &layout, Effort { thinnings, resamples }, self.seed, notes)?;
        let chosen = BootstrapOptions {
            size: Some(layout.size),
            thinnings: Some(thinnings),
            resamples: Some(resamples),
        };
        Ok(self.symmetric(covariance, Variance::ThinnedBootstrap(chosen), block_details(&layout)))
    }

    pub fn layout(
        &self,
        size: Option<[f64; 2]>,
        origins: Option<[usize; 2]>,
        notes: &mut Notes,
    ) -> Result<Layout> {
        let size = size.unwrap_or_else(|| {
            let size = self.fit.pattern.window.bounds().size().map(|side| side / 5.0);
            notes.say(format!(
                "Blocks are {} by {}, a fifth of each side.",
                text::number(size[0]),
                text::number(size[1])
            ));
            size
        });
        Layout::new(&self.fit.pattern, size, origins, notes)
    }

    fn symmetric(&self, covariance: Covariance, chosen: Variance, details: VarianceDetails) -> Inference {
        let (estimate, errors) = (self.fit.estimate(), covariance.errors(self.fit));
        let limits = (0..errors.len()).map(|j| {
            [-1.0, 1.0].map(|side| estimate[j] + side * self.level.student(covariance.df[j]) * errors[j])
        });
        Inference { limits: limits.collect(), covariance, chosen, details }
    }
}

fn block_details(layout: &Layout) -> VarianceDetails {
    let blocks =
        BlockDetails { size: layout.size, tiles: layout.targets.clone(), sources: layout.sources.len() };
    VarianceDetails { blocks: Some(blocks) }
}
