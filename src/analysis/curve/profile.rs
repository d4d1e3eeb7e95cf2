//! A fitted linear predictor, followed along one variable.

use nalgebra::DVector;

use super::{EffectCurveReport, EffectCurveRequest};
use crate::{
    model::{
        Estimate,
        formula::Expression,
        knots::{Among, TAIL},
    },
    support::{
        Notes, Result, Topic,
        error::{count_in, fail},
        quantile::Level,
        text,
    },
    variance::{Covariance, band, wald},
};

const DEFAULT_VALUES: usize = 101;
const MOST_VALUES: usize = 100_000;
/// The steps in which the band's path is measured.
const PATH_VALUES: usize = 400;
/// A step is about this many times as high as the most that its spline climbs from one knot to the next.
const OVERSHOOT: f64 = 1.3;

pub struct Profile<'a> {
    pub among: Among<'a>,
    pub estimate: &'a Estimate,
    pub covariance: &'a Covariance,
    pub level: Level,
}

/// How the terms and the offset at one value differ from those at the reference.
struct Change {
    z: DVector<f64>,
    offset: f64,
}

impl Profile<'_> {
    /// `response` is what the curve is the log of, in words.
    pub fn report(
        &self,
        request: &EffectCurveRequest,
        response: &str,
        mut notes: Notes,
    ) -> Result<EffectCurveReport> {
        let variable = &request.variable;
        if self.among.design.has_levels_of(variable) {
            fail!(
                BadArgument,
                "[[variable]] is `{variable}`, which holds categories and so has no curve. The fit compares them."
            );
        }
        let rug = self.among.quantiles(&Expression::Name(variable.clone()), &evenly(TAIL, 1.0 - TAIL, 99));
        let reference = request.reference.unwrap_or(rug[49]);
        let at =
            request.at.as_ref().map_or_else(|| evenly(rug[0], rug[98], DEFAULT_VALUES), |at| at.to_vec());
        count_in("at", at.len(), 1..=MOST_VALUES)?;
        let changes = self.changes(variable, &at, reference)?;
        let ends = at.iter().fold([at[0]; 2], |[least, most], &value| [least.min(value), most.max(value)]);
        // A formula may be undefined between two values that were asked for.
        let path = self.changes(variable, &evenly(ends[0], ends[1], PATH_VALUES), reference);
        let path: Vec<_> = path.as_ref().unwrap_or(&changes).iter().map(|change| change.z.clone()).collect();
        let tested = self.coefficients_of(variable);
        let df = tested.iter().map(|&j| self.covariance.df[j]).fold(f64::INFINITY, f64::min);
        let critical = band::critical_value(&path, &self.covariance.matrix, df, self.level);
        let (heights, blurs) = (self.heights(&changes), self.blurs(variable, &at, reference)?);
        let margin = |i: usize| {
            let z = &changes[i].z;
            (critical.powi(2) * z.dot(&(&self.covariance.matrix * z)).max(0.0) + blurs[i].powi(2)).sqrt()
        };
        let [estimate, lower, upper] =
            [0.0, -1.0, 1.0].map(|side| (0..at.len()).map(|i| heights[i] + side * margin(i)).collect());
        self.note_choices(request, reference, ends, &tested, &mut notes);
        let is_curve = tested.iter().any(|&j| self.among.design.coefficients()[j].is_of_curve());
        let test = (!tested.is_empty())
            .then(|| wald::test(self.estimate, self.covariance, &tested, is_curve))
            .flatten();
        let mut report = EffectCurveReport {
            variable: variable.clone(),
            at: at.into(),
            estimate,
            lower,
            upper,
            reference,
            p: test.map(|test| test.p),
            rug: rug.into(),
            summary: String::new(),
            level: self.level.get(),
            remarks: notes.remarks(),
            notes: notes.into(),
        };
        report.summary = summary(&report, response);
        Ok(report)
    }

    fn heights(&self, changes: &[Change]) -> Vec<f64> {
        changes.iter().map(|Change { z, offset }| z.dot(&self.estimate.beta) + offset).collect()
    }

    /// A spline smears a sudden step over the space between its knots. So each height is in doubt by as much as the
    /// curve moves within that reach, and so is the height at the reference.
    fn blurs(&self, variable: &str, at: &[f64], reference: f64) -> Result<Vec<f64>> {
        let count = self.among.design.knots_along(variable);
        if count == 0 {
            return Ok(vec![0.0; at.len()]);
        }
        let knots =
            self.among.quantiles(&Expression::Name(variable.into()), &evenly(TAIL, 1.0 - TAIL, count));
        let values = [at, &[reference]].concat();
        let [before, here, after] = [-1.0, 0.0, 1.0].map(|steps| {
            let moved: Vec<f64> = values.iter().map(|&value| along(&knots, value, steps)).collect();
            Ok(self.heights(&self.changes(variable, &moved, reference)?))
        });
        let (before, here, after): (Vec<f64>, Vec<f64>, Vec<f64>) = (before?, here?, after?);
        let blur = |i: usize| OVERSHOOT * (before[i] - here[i]).abs().max((after[i] - here[i]).abs());
        Ok((0..at.len())
            .map(|i| if at[i] == reference { 0.0 } else { blur(i).hypot(blur(at.len())) })
            .collect())
    }

    fn changes(&self, variable: &str, at: &[f64], reference: f64) -> Result<Vec<Change>> {
        let (values, last) = ([at, &[reference]].concat(), at.len());
        let medians = std::cell::RefCell::new(indexmap::IndexMap::new());
        let column = |name: &str| match name == variable {
            true => values.clone(),
            false => {
                let median = || self.among.quantiles(&Expression::Name(name.into()), &[0.5])[0];
                vec![*medians.borrow_mut().entry(name.to_owned()).or_insert_with(median); values.len()]
            }
        };
        let terms = self.among.design.terms_given(values.len(), &column);
        let is_undefined =
            |i: &usize| terms.z.iter().chain(&terms.offset).any(|column| !column[*i].powi(2).is_finite());
        if let Some(place) = (0..=last).find(|i| is_undefined(i) || !values[*i].is_finite()) {
            let option = if place == last { "reference" } else { "at" };
            fail!(
                BadArgument,
                "The model is undefined where `{variable}` is {}. Change [[{option}]].",
                values[place]
            );
        }
        let change = |i: usize| Change {
            z: DVector::from_iterator(terms.z.len(), terms.z.iter().map(|z| z[i] - z[last])),
            offset: terms.offset.as_ref().map_or(0.0, |offset| offset[i] - offset[last]),
        };
        Ok((0..last).map(change).collect())
    }

    fn coefficients_of(&self, variable: &str) -> Vec<usize> {
        let design = self.among.design;
        (0..design.coefficients().len()).filter(|&j| design.names_in(j).contains(&variable)).collect()
    }

    fn note_choices(
        &self,
        request: &EffectCurveRequest,
        reference: f64,
        ends: [f64; 2],
        tested: &[usize],
        notes: &mut Notes,
    ) {
        let variable = request.variable.as_str();
        if request.reference.is_none() {
            notes.say(
                Topic::Choice,
                format!(
                    "The curve is measured from {}, the median of `{variable}` among the points.",
                    text::number(reference)
                ),
            );
        }
        let partners =
            tested.iter().flat_map(|&j| self.among.design.names_in(j)).filter(|name| *name != variable);
        let partners: indexmap::IndexSet<&str> = partners.collect();
        if !partners.is_empty() {
            notes.say(
                Topic::Choice,
                format!(
                    "The curve depends on {}, held here at the median among the points.",
                    text::names(partners)
                ),
            );
        }
        let range = self.among.quantiles(&Expression::Name(variable.into()), &[0.0, 1.0]);
        if ends[0].min(reference) < range[0] || ends[1].max(reference) > range[1] {
            notes.warn(Topic::Assumption, format!(
                "Among the points `{variable}` runs from {} to {}. Beyond that the curve is only the formula's guess, so keep [[at]] and [[reference]] within it.",
                text::number(range[0]),
                text::number(range[1])
            ));
        }
    }
}

fn evenly(first: f64, last: f64, count: usize) -> Vec<f64> {
    (0..count).map(|i| (first + (last - first) * i as f64 / (count - 1) as f64).min(last)).collect()
}

/// `value` moved by a number of spaces between `knots`, and kept between the outer two.
fn along(knots: &[f64], value: f64, steps: f64) -> f64 {
    let last = knots.len() - 2;
    let i = knots[1..=last].partition_point(|&knot| knot <= value);
    let part = if knots[i + 1] > knots[i] { (value - knots[i]) / (knots[i + 1] - knots[i]) } else { 0.0 };
    let place = (i as f64 + part + steps).clamp(0.0, last as f64 + 1.0);
    let i = (place as usize).min(last);
    knots[i] + (place - i as f64) * (knots[i + 1] - knots[i])
}

fn summary(report: &EffectCurveReport, response: &str) -> String {
    let EffectCurveReport { variable, at, estimate, lower, upper, .. } = report;
    let clear = (0..at.len()).filter(|&i| lower[i] > 0.0 || upper[i] < 0.0);
    let clearest = clear.max_by(|&a, &b| lower[a].max(-upper[a]).total_cmp(&lower[b].max(-upper[b])));
    let reference = text::number(report.reference);
    match clearest {
        Some(i) => {
            let [estimate, lower, upper] =
                [estimate, lower, upper].map(|values| text::number(values[i].exp()));
            format!(
                "The band rules out a flat curve. Going from {reference} to {} in `{variable}` multiplies {response} by {estimate} ({lower} to {upper}).",
                text::number(at[i])
            )
        }
        None if report.p.is_some_and(|p| p < 1.0 - report.level) => format!(
            "There is evidence that `{variable}` bears on {response}, but no one value clearly differs from {reference}."
        ),
        None => format!(
            "A flat curve fits inside the band, so the data are consistent with no effect of `{variable}` on {response}."
        ),
    }
}
