//! The odds of each type against a reference, by multinomial logit.

use crate::{
    geometry::Point,
    model::{
        Design, Estimate, Located, Terms,
        estimator::multinomial::{self, Sample},
    },
    support::{Result, error::fail, limits, text},
};

const MOST_COEFFICIENTS: usize = 1_000;
/// Points times the square of the coefficients, for each Newton step: a few seconds' work.
const MOST_WORK: f64 = 2e10;

pub struct Odds<'a> {
    located: &'a Located,
    /// Each point's type. The last type is the reference.
    types: &'a [usize],
    terms: Terms,
    /// One for each of the others.
    pub estimates: Vec<Estimate>,
}

/// The points of one type and of the reference.
pub struct Contrast {
    pub points: Vec<Point>,
    pub terms: Terms,
    pub is_case: Vec<bool>,
}

impl<'a> Odds<'a> {
    pub fn fit(located: &'a Located, types: &'a [usize], names: &[String]) -> Result<Self> {
        let Located { design, pattern, nodes } = located;
        check_size(design, types.len(), names.len() - 1)?;
        let terms = design.terms_at(&pattern.points, nodes);
        if !terms.z.iter().chain(&terms.offset).flatten().all(|value| value.is_finite()) {
            fail!(BadFormula, "A term is undefined at one of the points. Shift it, as in `log(x + 1)`.");
        }
        let estimates = multinomial::fit(design, &Sample { terms: &terms, types, names })?;
        Ok(Self { located, types, terms, estimates })
    }

    pub fn contrast(&self, kind: usize) -> Contrast {
        let reference = self.estimates.len();
        let places: Vec<usize> =
            (0..self.types.len()).filter(|&i| [kind, reference].contains(&self.types[i])).collect();
        let pick = |column: &Vec<f64>| places.iter().map(|&i| column[i]).collect();
        Contrast {
            points: places.iter().map(|&i| self.located.pattern.points[i]).collect(),
            terms: Terms {
                z: self.terms.z.iter().map(pick).collect(),
                offset: self.terms.offset.as_ref().map(pick),
            },
            is_case: places.iter().map(|&i| self.types[i] == kind).collect(),
        }
    }
}

fn check_size(design: &Design, points: usize, others: usize) -> Result<()> {
    let (coefficients, remedy) = (others * design.coefficients().len(), "Use fewer types or fewer terms.");
    limits::check(coefficients, MOST_COEFFICIENTS, "coefficients over all the types", remedy)?;
    if points as f64 * (coefficients as f64).powi(2) > MOST_WORK {
        fail!(
            TooLarge,
            "{} coefficients for {} would take too long. {remedy}",
            text::count(coefficients),
            text::counted(points, "point")
        );
    }
    Ok(())
}
