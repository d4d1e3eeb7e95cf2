//! The cases in which even the adaptive interval should not be trusted.

use super::Adaptive;
use crate::support::{Notes, Topic, text};

pub const FEW_DF: f64 = 4.0;
const FEW_CLUSTERS: f64 = 10.0;
/// A rise of this many standard errors at the widest bandwidth is dependence that the window cannot contain.
pub const UNFINISHED_RISE: f64 = 1.5;
/// The ratio of the two fits' standard errors from which one of them must be far off.
const DISAGREEMENT: f64 = 2.0;

impl Adaptive<'_> {
    pub(super) fn note_doubts(&self, bandwidth: f64, df: &[f64], gaps: &[f64], notes: &mut Notes) {
        if let Some(names) = self.coefficients_where(|j| df[j] < FEW_DF) {
            notes.warn(Topic::Assumption, format!(
                "The variance of {names} has fewer than {FEW_DF} degrees of freedom, so the interval is only rough. \
                 Fewer terms or a larger window would help."
            ));
        }
        let (ladder, rings) = (self.ladder(), bandwidth / self.rings.width);
        if ladder.rise(rings) > UNFINISHED_RISE {
            notes.warn(Topic::Assumption, match rings.round() < ladder.limit() {
                true => "The dependence reaches past this bandwidth, so the intervals are too narrow. Let the data choose it.",
                false => "The dependence reaches as far as this window can measure, so the intervals may be too narrow. A missing covariate or trend looks the same.",
            });
        }
        let clusters =
            self.correlogram.total_exposure / ladder.variance(rings).max(self.correlogram.terms[0].poisson);
        if clusters < FEW_CLUSTERS {
            notes.warn(Topic::Assumption, format!(
                "The pattern holds the information of only about {}, too few for any interval to be dependable.",
                text::counted((clusters.round() as usize).max(1), "independent point")
            ));
        }
        if let Some(names) = self.coefficients_where(|j| gaps[j].abs() > 2.0 * DISAGREEMENT.ln()) {
            notes.warn(Topic::Assumption, format!(
                "A few dense clusters dominate the estimate of {names}, so the interval is only rough. Check the \
                 model against its residuals."
            ));
        }
    }

    fn coefficients_where(&self, holds: impl Fn(usize) -> bool) -> Option<String> {
        let chosen = self.fit.design.coefficients().iter().enumerate().filter(|(j, _)| holds(*j));
        Some(text::names(chosen.map(|(_, coefficient)| &coefficient.name))).filter(|names| !names.is_empty())
    }
}
