//! The types whose odds are to be fitted against a reference.

use std::sync::Arc;

use crate::{
    analysis::{layers::Layers, typed::Typed},
    geometry::Point,
    input::some_names,
    model::{
        Design, Located,
        formula::Formula,
        knots::{self, Among},
    },
    support::{Notes, Result, Topic, error::fail},
    types::relative_risk::{Contrast, Odds},
    variance::adaptive::marks::{self, Dependence, Marks},
};

/// With fewer points than this for each coefficient, a logit's intervals are rough.
const FEW_FOR_EACH: usize = 5;

/// The reference is the last type.
pub struct Contest {
    pub located: Located,
    /// Each point's type, as a place in `names`.
    pub types: Vec<usize>,
    pub names: Vec<String>,
    pub counts: Vec<usize>,
}

impl Contest {
    /// `reference` is the name of the option that chooses it, and that option's value.
    pub fn new(
        layers: Layers,
        formula: Option<&str>,
        reference: (&str, Option<&str>),
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut typed = Typed::new(layers, notes)?;
        let model = typed.model(formula, notes)?.0;
        let (design, formula, covariates) = (model.design, model.formula, model.covariates.clone());
        let (order, all_counts) = (reference_last(&mut typed, reference, &design, notes)?, typed.counts());
        let mut places = vec![0; typed.names.len()];
        order.iter().enumerate().for_each(|(place, &kind)| places[kind] = place);
        let with_design = |design: Arc<Design>| -> Result<Self> {
            let (names, counts) =
                order.iter().map(|&kind| (typed.names[kind].clone(), all_counts[kind])).unzip();
            let located = Located::new(design, typed.pattern.clone())?;
            let types = typed.types_in(&located.pattern).into_iter().map(|kind| places[kind]).collect();
            Ok(Self { located, types, names, counts })
        };
        let straight = with_design(design.clone())?;
        if !formula.has_smooths() {
            return Ok(straight);
        }
        let formula = straight.with_knots(&formula, notes)?;
        with_design(design.again(&[], &typed.pattern, &covariates, &formula)?.into())
    }

    pub fn odds(&self) -> Result<Odds<'_>> {
        Odds::fit(&self.located, &self.types, &self.names)
    }

    /// One type's points, and their nodes.
    pub fn points_of(&self, kind: usize) -> (Vec<Point>, Vec<usize>) {
        let Located { pattern, nodes, .. } = &self.located;
        (0..nodes.len()).filter(|&i| self.types[i] == kind).map(|i| (pattern.points[i], nodes[i])).unzip()
    }

    /// The clustering in the odds of one type, whose points and the reference's are `pair`.
    pub fn dependence(&self, odds: &Odds, kind: usize, pair: &Contrast) -> Dependence {
        let (Contrast { points, terms, is_case }, bounds) = (pair, self.located.design.window().bounds());
        let estimate = &odds.estimates[kind];
        marks::estimate(&Marks::of_logit(points, terms, is_case, estimate.beta.as_slice(), bounds), estimate)
    }

    /// `unfinished` names the types whose dependence reaches further than the window can measure.
    pub fn note_doubts(&self, unfinished: Vec<&String>, notes: &mut Notes) {
        let Self { located: Located { design, .. }, names, counts, .. } = self;
        if !unfinished.is_empty() {
            notes.warn(Topic::Assumption, format!(
                "The odds of {} vary over distances too long for this window to measure, so the intervals may be too narrow. \
                 Add a covariate or a trend, such as `x + y`, that accounts for it.",
                some_names(unfinished)
            ));
        }
        let scarce: Vec<&String> = names
            .iter()
            .zip(counts)
            .filter(|(_, count)| **count < FEW_FOR_EACH * design.coefficients().len())
            .map(|few| few.0)
            .collect();
        if !scarce.is_empty() {
            notes.warn(Topic::Assumption, format!("There are too few points of {} for more than rough intervals. Merge rare types, or use fewer terms.", some_names(scarce)));
        }
    }

    /// The types share their knots, which must suit the rarest.
    fn with_knots(&self, formula: &Formula, notes: &mut Notes) -> Result<Formula> {
        let (odds, reference) = (self.odds()?, self.names.len() - 1);
        let rarest = (0..=reference).min_by_key(|&kind| self.counts[kind]).unwrap_or(0);
        let kind = if rarest == reference { 0 } else { rarest };
        let covariance = self.dependence(&odds, kind, &odds.contrast(kind)).covariance;
        let [cases, controls] = [kind, reference].map(|kind| self.counts[kind] as f64);
        let worth = odds.estimates[kind].worth(&covariance.matrix, cases * controls / (cases + controls));
        let (design, (points, nodes)) = (&self.located.design, self.points_of(rarest));
        knots::place(formula, Among { design, points: &points, nodes: &nodes }, &worth, notes)
    }
}

/// The types that have enough points for the design, and some in each of its classes.
fn reference_last(
    typed: &mut Typed,
    (option, name): (&str, Option<&str>),
    design: &Design,
    notes: &mut Notes,
) -> Result<Vec<usize>> {
    let (least, counts) = ((design.coefficients().len() + 1).max(3), typed.counts());
    let mut kinds = typed.common(least, notes);
    typed.check_two(&kinds, least)?;
    let reference = match name {
        Some(name) => typed.find(option, name)?,
        None => kinds.iter().copied().rev().max_by_key(|&kind| counts[kind]).unwrap_or(0),
    };
    if counts[reference] < least {
        fail!(
            TooFewPoints,
            "[[{option}]] has fewer than {least} points in the window. Choose a commoner type."
        );
    }
    if name.is_none() {
        notes.say(
            Topic::Choice,
            format!(
                "The reference is `{}`, the commonest type. Set [[{option}]] to choose another.",
                typed.names[reference]
            ),
        );
    }
    kinds.retain(|&kind| kind != reference);
    let parts = typed.split();
    let (lacking, whole): (Vec<usize>, Vec<usize>) =
        kinds.iter().partition(|&&kind| design.has_empty_class(&parts[kind].points));
    // If none would be left, the fit names the class.
    if !lacking.is_empty() && !whole.is_empty() {
        let names = some_names(lacking.iter().map(|&kind| &typed.names[kind]));
        notes.say(
            Topic::LeftOut,
            format!("Left out {names}, for having no points in some class of a factor."),
        );
        typed.keep(|kind| !lacking.contains(&kind));
        kinds = whole;
    }
    kinds.push(reference);
    Ok(kinds)
}
