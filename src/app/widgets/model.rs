//! Fields for the settings that the views share.

use super::{button, choice, columns, group, hint, level_in_words, number_field, text_field, toggle};
use crate::{
    app::{
        dom::*,
        reactive::*,
        selection::data,
        setting::{Setting, formula, level, seed},
        state::complain,
    },
    model::formula::Formula,
};

/// The covariates as ticks, and the formula that they stand for.
pub fn model_fields() -> View {
    let formula = formula();
    let tick = move |name: &String| {
        let term = Formula::additive([name.as_str()]).trim_start_matches(['~', ' ']).to_owned();
        let terms = move || top_level_terms(&formula.get().unwrap_or_default());
        let sought = term.clone();
        let ticked = Setting::new(
            move || terms().contains(&sought),
            move |ticked| {
                let mut terms: Vec<_> =
                    terms().into_iter().filter(|other| *other != term && other != "1").collect();
                terms.extend(ticked.then(|| term.clone()));
                formula.set(Some(format!(
                    "~ {}",
                    if terms.is_empty() { "1".into() } else { terms.join(" + ") }
                )));
            },
        );
        toggle(name, ticked)
    };
    let ticks = move || data().covariates.keys().map(tick).collect::<Vec<_>>();
    let help = hint("As in R: `x`, `y`, `I(a^2)`, `log(a)`, `a*b`, `factor(a)`, and `s(a)` for a curve.");
    group("Model", (ticks, text_field("Formula", formula, "~ 1"), help))
}

/// What the plus signs of a formula separate, leaving alone those in brackets or backticks.
fn top_level_terms(formula: &str) -> Vec<String> {
    let (mut depth, mut quoted) = (0, false);
    let separates = |letter: char| {
        quoted ^= letter == '`';
        depth += if quoted { 0 } else { i32::from(letter == '(') - i32::from(letter == ')') };
        letter == '+' && depth == 0 && !quoted
    };
    let terms = formula.trim_start().trim_start_matches('~').split(separates);
    terms.map(|term| term.trim().to_owned()).filter(|term| !term.is_empty()).collect()
}

pub fn level_field() -> View {
    let level = level();
    // A link may carry a level that is not on the list.
    let unusual = create_selector(move || Some(level.get()).filter(|level| !USUAL.contains(level)));
    const USUAL: [f64; 4] = [0.8, 0.9, 0.95, 0.99];
    View::from(move || {
        let levels = USUAL.into_iter().chain(unusual.get());
        choice("Confidence level", level, levels.map(|level| (level, level_in_words(level))))
    })
}

pub fn seed_field() -> View {
    let seed = seed();
    let draw = move || match getrandom::u32() {
        Ok(random) => seed.set(Some(u64::from(random % 1_000_000))),
        Err(error) => complain(format!("The browser gave no random number ({error}). Type a seed instead.")),
    };
    columns((number_field("Seed", seed, "1"), button("New seed", draw)))
}
