//! Covariates and coordinates at a list of locations.

use indexmap::IndexMap;

use super::formula::Expression;
use crate::{
    geometry::{Point, Raster},
    support::{Result, error::fail, text},
};

/// Rasters by the names that formulas know them by.
pub type Covariates = IndexMap<String, Raster>;

pub const COORDINATES: [&str; 2] = ["x", "y"];

pub struct Sites<'a> {
    pub covariates: &'a Covariates,
    /// Where `x` and `y` are read.
    pub locations: &'a [Point],
    /// Where covariates are read: the centre of each location's quadrature cell, so that points and
    /// integrals agree about a location on the line between two cells.
    pub centres: &'a [Point],
}

impl Sites<'_> {
    pub fn evaluate(&self, expression: &Expression) -> Vec<f64> {
        expression.evaluate(self.locations.len(), &|name| match self.covariates.get(name) {
            Some(raster) if raster.has_own_values() && !std::ptr::eq(self.locations, self.centres) => {
                let value = |(&at, &centre)| {
                    raster.own_value(at).filter(|own| !own.is_nan()).unwrap_or_else(|| raster.at(centre))
                };
                self.locations.iter().zip(self.centres).map(value).collect()
            }
            Some(raster) => self.centres.iter().map(|&centre| raster.at(centre)).collect(),
            None => self.locations.iter().map(|location| location[usize::from(name == "y")]).collect(),
        })
    }
}

/// The covariates among `names`, checked. Every other name must be a coordinate.
pub fn select(covariates: &Covariates, names: &[&str]) -> Result<Covariates> {
    let mut used = Covariates::new();
    for &name in names {
        match (covariates.get(name), COORDINATES.contains(&name)) {
            (Some(_), true) => {
                fail!(BadFormula, "`{name}` is both a covariate and a coordinate. Rename the covariate.")
            }
            (Some(raster), false) => {
                raster.check(name)?;
                used.insert(name.to_owned(), raster.clone());
            }
            (None, true) => {}
            (None, false) => {
                let known = text::names(covariates.keys().map(String::as_str).chain(COORDINATES));
                fail!(BadFormula, "There is no covariate called `{name}`. Load it, or choose from {known}.");
            }
        }
    }
    Ok(used)
}
