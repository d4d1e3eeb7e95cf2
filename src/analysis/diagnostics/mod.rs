//! Where a fitted model misses.

mod curve;
mod field;
mod region;
#[cfg(test)]
mod tests;

pub use curve::{LurkingCurveReport, LurkingCurveRequest, lurking_curve};
pub use field::{Misfit, ResidualFieldReport, ResidualFieldRequest, residual_field};
pub use region::{
    RegionCountReport, RegionCountRequest, RegionThinningOptions, RegionVariance, RegionVarianceOptions,
    VarianceTrace, region_count,
};

use crate::{
    Covariates,
    model::formula::Expression,
    support::{Result, quantile::Level, text},
};
pub use crate::{
    diagnose::{
        residual_field::ResidualShape,
        weights::{ResidualKernel, ResidualWeights},
    },
    variance::subsampling::{SubsamplingDetails, SubsamplingOptions},
};

/// An expression, or the name of a covariate that would need backticks in one.
fn expression(source: &str, covariates: &Covariates) -> Result<Expression> {
    if covariates.contains_key(source) {
        Ok(Expression::Name(source.to_owned()))
    } else {
        Expression::parse(source)
    }
}

/// How far a `whole` map or curve strays by chance, in a sentence.
fn chance_sentence(whole: &str, [low, high]: [f64; 2], level: Level) -> String {
    format!(
        "If the model is right, the whole {whole} stays between {low:.1} and {high:.1} about {} of the time, or more.",
        text::percent(level.get())
    )
}
