//! Joint tests of factors, and of the groups of terms that a request names.

use super::JointTest;
use crate::{
    model::{Coefficient, Estimate},
    support::{Notes, Result, Topic, error::fail, limits, text},
    variance::{Covariance, wald},
};

/// The names of some terms, and the places of their coefficients.
#[derive(Clone)]
pub struct Group {
    terms: Vec<String>,
    tested: Vec<usize>,
    is_curve: bool,
}

/// Every term that has several coefficients, and then each `requested` group of terms or coefficients.
pub fn groups(coefficients: &[Coefficient], requested: &[Vec<String>]) -> Result<Vec<Group>> {
    limits::check(requested.len(), 100, "joint tests", "Ask for fewer.")?;
    let squeezed = |name: &str| name.replace([' ', '`'], "");
    let places = |name: &str| -> Vec<usize> {
        let is_named = |j: &usize| {
            [&coefficients[*j].term, &coefficients[*j].name].iter().any(|own| squeezed(own) == squeezed(name))
        };
        (0..coefficients.len()).filter(is_named).collect()
    };
    let group = |terms: Vec<String>, tested: Vec<usize>| {
        let is_curve = tested.iter().any(|&j| coefficients[j].is_of_curve());
        Group { terms, tested, is_curve }
    };
    let terms: indexmap::IndexSet<&String> =
        coefficients.iter().map(|coefficient| &coefficient.term).collect();
    let mut groups: Vec<Group> = terms
        .iter()
        .map(|&term| group(vec![term.clone()], places(term)))
        .filter(|group| group.tested.len() > 1)
        .collect();
    for names in requested {
        if let Some(unknown) = names.iter().find(|name| places(name).is_empty()) {
            fail!(
                BadArgument,
                "[[tests]] names `{unknown}`, which is not in the model. Choose from {}.",
                text::names(terms)
            );
        }
        let tested: Vec<usize> =
            (0..coefficients.len()).filter(|j| names.iter().any(|name| places(name).contains(j))).collect();
        if tested.is_empty() {
            fail!(BadArgument, "[[tests]] holds an empty group. Name at least one term in each.");
        }
        groups.retain(|group| group.tested != tested);
        groups.push(group(names.clone(), tested));
    }
    Ok(groups)
}

pub fn test(
    estimate: &Estimate,
    covariance: &Covariance,
    groups: Vec<Group>,
    notes: &mut Notes,
) -> Vec<JointTest> {
    let mut tests = Vec::new();
    for Group { terms, tested, is_curve } in groups {
        match wald::test(estimate, covariance, &tested, is_curve) {
            Some(wald) => {
                tests.push(JointTest { terms, statistic: wald.statistic, df: tested.len(), p: wald.p })
            }
            None => notes.warn(
                Topic::Assumption,
                format!(
                    "There is no joint test of {}, because their covariance is indefinite.",
                    text::names(terms)
                ),
            ),
        }
    }
    tests
}
