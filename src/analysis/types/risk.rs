//! Cases against controls, or any number of types against a reference.

use serde::{Deserialize, Serialize};

use crate::{
    AdaptiveOptions, JointTest, Prediction, Raster, Region, Variance,
    analysis::{
        coefficients::{
            joint,
            sentences::{self, Response},
        },
        declare::{apply, report, request_on_layers},
        typed::Typed,
    },
    geometry::Mesh,
    input::some_names,
    model::{Design, Estimate, Located, Terms},
    support::{
        Notes, Result, Topic,
        error::{count_in, fail},
        false_discovery::q_values_by_name,
        parallel,
        quantile::{self, Level},
        sums::{combine, times},
    },
    types::relative_risk::Odds,
    variance::{
        Covariance,
        adaptive::logit::{self, TwoTypes},
    },
};

/// Over all the types' maps.
const MOST_MAP_CELLS: usize = 4_000_000;
/// With fewer points than this for each coefficient, a logit's intervals are rough.
const FEW_FOR_EACH: usize = 5;

/// Points with types, and the model of their odds.
#[apply(request_on_layers)]
pub struct RelativeRiskRequest {
    /// By default every covariate.
    #[serde(default)]
    pub formula: Option<String>,
    /// The type that the others are set against. By default the commonest.
    #[serde(default, deserialize_with = "crate::geometry::labels::one")]
    pub reference: Option<String>,
    /// `adaptive`, the default, or `poisson` for the plain logit's errors.
    #[serde(default)]
    pub variance: Option<Variance>,
    /// Groups of terms to test jointly for each type. Factors, and all the terms together, are tested without asking.
    #[serde(default)]
    pub tests: Vec<Vec<String>>,
    /// Asks for each type's map, with about this many cells.
    #[serde(default)]
    pub map_cells: Option<usize>,
    /// By default 0.95.
    #[serde(default)]
    pub level: Option<f64>,
}

/// The log odds of each type against the reference.
#[apply(report)]
pub struct RelativeRiskReport {
    /// The type of each of `fits`. The reference is not among them.
    pub types: Vec<String>,
    pub fits: Vec<RiskFit>,
    pub reference: String,
    pub reference_count: usize,
    pub window: Region,
    pub level: f64,
}

/// One type against the reference. The lists have one entry for each coefficient, the intercept first.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "engine", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RiskFit {
    pub terms: Vec<String>,
    /// Log odds ratios.
    pub estimate: Vec<f64>,
    pub se: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub p: Vec<f64>,
    /// Each p-value as a false discovery rate, among that term's in all the types.
    pub q: Vec<f64>,
    /// The degrees of freedom of each interval's t quantile. Absent for the plain logit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub df: Option<Vec<f64>>,
    /// The plain logit's standard errors.
    pub poisson_se: Vec<f64>,
    /// Each odds ratio in plain words.
    pub sentences: Vec<String>,
    pub tests: Vec<JointTest>,
    /// The type's points.
    pub count: usize,
    /// The distance past which dependence is ignored. Absent for the plain logit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bandwidth: Option<f64>,
    /// If `mapCells` was given: the odds at each place over those at the average terms of the two types' points.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map: Option<Prediction<Raster>>,
}

/// Fits the odds of each type against a reference, with errors that allow for clustering.
///
/// ```
/// # let draw = |process, seed| {
/// #     let mut model = stipple::SimulateRequest::default();
/// #     (model.process, model.seed) = (Some(process), Some(seed));
/// #     (model.formula, model.slopes) = (Some("~ x".into()), vec![if seed == 1 { 3.0 } else { 0.0 }]);
/// #     stipple::simulate(&model).map(|sample| sample.points)
/// # };
/// # let (oak, ash) = (draw(stipple::Process::poisson(400.0), 1)?, draw(stipple::Process::poisson(400.0), 2)?);
/// # let mut points = stipple::Points::new([&oak.x[..], &ash.x].concat(), [&oak.y[..], &ash.y].concat());
/// # points.types = Some((0..points.x.len()).map(|i| if i < oak.x.len() { "oak" } else { "ash" }).collect());
/// let mut request = stipple::RelativeRiskRequest::default();
/// request.points = points; // Oak grows denser with x, at a slope of 3, and ash does not.
/// request.formula = Some("~ x".into());
/// request.reference = Some("ash".into());
/// let oak = &stipple::relative_risk(&request)?.fits[0];
/// assert!(oak.lower[1] < 3.0 && oak.upper[1] > 3.0 && oak.p[1] < 0.01);
/// # stipple::Result::Ok(())
/// ```
///
/// # Errors
/// If the data, the labels or the formula are faulty, or a covariate separates a type from the others.
pub fn relative_risk(request: &RelativeRiskRequest) -> Result<RelativeRiskReport> {
    let (mut notes, level) = (Notes::default(), Level::new(request.level)?);
    let is_adaptive = match request.variance.clone().unwrap_or_default() {
        Variance::Adaptive(AdaptiveOptions { bandwidth: None }) => true,
        Variance::Poisson(_) => false,
        _ => fail!(BadArgument, "[[variance]] must be `adaptive`, with no bandwidth, or `poisson`."),
    };
    let mut typed = Typed::new(request.layers(), &mut notes)?;
    let design = typed.model(request.formula.as_deref(), &mut notes)?.0.design;
    let order = reference_last(&mut typed, request.reference.as_deref(), &design, &mut notes)?;
    let (all_counts, others) = (typed.counts(), order.len() - 1);
    let (names, counts): (Vec<String>, Vec<usize>) =
        order.iter().map(|&kind| (typed.names[kind].clone(), all_counts[kind])).unzip();
    let mesh = request
        .map_cells
        .map(|cells| count_in("mapCells", cells, 1..=MOST_MAP_CELLS / others))
        .transpose()?;
    let mesh = mesh.map(|cells| Mesh::with_about(cells, &design.window().bounds()));
    let groups = joint::groups(design.coefficients(), &with_all_terms(&request.tests, &design))?;

    let located = Located::new(design.clone(), typed.pattern.clone())?;
    let mut places = vec![0; typed.names.len()];
    order.iter().enumerate().for_each(|(place, &kind)| places[kind] = place);
    let types: Vec<usize> = typed.types_in(&located.pattern).into_iter().map(|kind| places[kind]).collect();
    let odds = Odds::fit(&located, &types, &names)?;
    let outcomes = parallel::map("Allowing for clustering", others, |kind| {
        let (estimate, pair) = (&odds.estimates[kind], odds.contrast(kind));
        let data = TwoTypes {
            points: &pair.points,
            terms: &pair.terms,
            is_case: &pair.is_case,
            bounds: design.window().bounds(),
        };
        let dependence = is_adaptive.then(|| logit::estimate(&data, estimate));
        let covariance = dependence
            .as_ref()
            .map_or_else(|| Covariance::poisson(estimate), |found| found.covariance.clone());
        let map = mesh.as_ref().map(|mesh| map(mesh, &design, estimate, &covariance, &pair.terms, level));
        (covariance, dependence, map)
    });

    let (mut fits, mut doubtful) = (Vec::new(), Vec::new());
    for (kind, (covariance, dependence, map)) in outcomes.into_iter().enumerate() {
        let estimate = &odds.estimates[kind];
        let (values, se, limits) =
            (estimate.values(), covariance.errors(estimate), covariance.limits(estimate, level));
        doubtful.extend(dependence.iter().filter(|found| found.is_unfinished).map(|_| &names[kind]));
        fits.push(RiskFit {
            terms: estimate.names.clone(),
            p: (0..se.len()).map(|j| quantile::two_sided_p(values[j] / se[j], covariance.df[j])).collect(),
            q: Vec::new(),
            estimate: values.as_slice().to_vec(),
            lower: limits.iter().map(|limits| limits[0]).collect(),
            upper: limits.iter().map(|limits| limits[1]).collect(),
            poisson_se: Covariance::poisson(estimate).errors(estimate),
            sentences: sentences::describe(
                Response::Odds(&names[kind], &names[others]),
                &design,
                estimate,
                &limits,
                level,
            ),
            tests: joint::test(estimate, &covariance, groups.clone(), &mut notes),
            df: is_adaptive.then_some(covariance.df),
            count: counts[kind],
            bandwidth: dependence.map(|found| found.bandwidth),
            se,
            map,
        });
    }
    let adjusted = q_values_by_name(&fits.iter().map(|fit| (&fit.terms[..], &fit.p[..])).collect::<Vec<_>>());
    fits.iter_mut().zip(adjusted).for_each(|(fit, q)| fit.q = q);
    if !doubtful.is_empty() {
        notes.warn(Topic::Assumption, format!(
            "The odds of {} vary over distances too long for this window to measure, so the intervals may be too narrow. \
             Add a covariate or a trend, such as `x + y`, that accounts for it.",
            some_names(doubtful)
        ));
    }
    let scarce: Vec<&String> = names
        .iter()
        .zip(&counts)
        .filter(|(_, count)| **count < FEW_FOR_EACH * design.coefficients().len())
        .map(|few| few.0)
        .collect();
    if !scarce.is_empty() {
        notes.warn(Topic::Assumption, format!("There are too few points of {} for more than rough intervals. Merge rare types, or use fewer terms.", some_names(scarce)));
    }
    Ok(RelativeRiskReport {
        types: names[..others].to_vec(),
        fits,
        reference: names[others].clone(),
        reference_count: counts[others],
        window: Region::of(design.window()),
        level: level.get(),
        remarks: notes.remarks(),
        notes: notes.into(),
    })
}

/// The types that have enough points for the design, and some in each of its classes.
fn reference_last(
    typed: &mut Typed,
    name: Option<&str>,
    design: &Design,
    notes: &mut Notes,
) -> Result<Vec<usize>> {
    let (least, counts) = ((design.coefficients().len() + 1).max(3), typed.counts());
    let mut kinds = typed.common(least, notes);
    typed.check_two(&kinds, least)?;
    let reference = match name {
        Some(name) => typed.find("reference", name)?,
        None => kinds.iter().copied().rev().max_by_key(|&kind| counts[kind]).unwrap_or(0),
    };
    if counts[reference] < least {
        fail!(
            TooFewPoints,
            "[[reference]] has fewer than {least} points in the window. Choose a commoner type."
        );
    }
    if name.is_none() {
        notes.say(
            Topic::Choice,
            format!(
                "The reference is `{}`, the commonest type. Set [[reference]] to choose another.",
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

fn with_all_terms(tests: &[Vec<String>], design: &Design) -> Vec<Vec<String>> {
    let mut terms: Vec<String> =
        design.coefficients()[1..].iter().map(|coefficient| coefficient.term.clone()).collect();
    terms.dedup();
    (terms.len() > 1).then_some(terms).into_iter().chain(tests.iter().cloned()).collect()
}

/// The odds ratio at each cell's centre against the mean of the points' `terms`, in which the intercept cancels.
fn map(
    mesh: &Mesh,
    design: &Design,
    estimate: &Estimate,
    covariance: &Covariance,
    terms: &Terms,
    level: Level,
) -> Prediction<Raster> {
    let inside = mesh
        .centres()
        .enumerate()
        .filter_map(|(cell, centre)| Some((cell, (centre, design.quadrature.locate(centre)?))));
    let (cells, (centres, nodes)): (Vec<usize>, (Vec<_>, Vec<_>)) = inside.unzip();
    let mut there = design.terms_at(&centres, &nodes);
    for (column, at_points) in
        there.z.iter_mut().chain(&mut there.offset).zip(terms.z.iter().chain(&terms.offset))
    {
        let mean = at_points.iter().sum::<f64>() / at_points.len() as f64;
        column.iter_mut().for_each(|value| *value -= mean);
    }
    let rows = covariance.matrix.row_iter().zip(&there.z);
    let products: Vec<_> = rows.map(|(row, z)| times(&combine(&there.z, row.iter().copied()), z)).collect();
    let (ratios, variances) =
        (there.intensity(estimate.beta.as_slice()), combine(&products, std::iter::repeat(1.0)));
    let critical = level.student(covariance.df[1..].iter().copied().fold(f64::INFINITY, f64::min));
    let [estimate, lower, upper] = [0.0, -critical, critical].map(|errors| {
        let mut values = vec![f64::NAN; mesh.len()];
        for (i, &cell) in cells.iter().enumerate() {
            values[cell] = ratios[i] * (errors * variances[i].max(0.0).sqrt()).exp();
        }
        Raster::on(mesh, values)
    });
    Prediction { estimate, lower, upper }
}
