//! Which of the loaded points the views analyse: types may be merged or hidden, and one may be picked.

use std::{cell::OnceCell, rc::Rc};

use indexmap::IndexMap;

use super::kit::*;
use crate::{Points, support::text};

/// More types than this cannot be told apart by colour.
const MOST_COLOURS: usize = 6;

thread_local! {
    static STAGES: OnceCell<[ReadSignal<Rc<Data>>; 3]> = const { OnceCell::new() };
}

pub fn merged_types() -> Setting<IndexMap<String, String>> {
    setting("types.merged", IndexMap::new())
}

pub fn hidden_types() -> Setting<Vec<String>> {
    setting("types.hidden", Vec::new())
}

pub fn picked_type() -> Setting<Option<String>> {
    setting("type", None)
}

/// What was picked, hidden or merged means nothing in another column.
pub fn forget_types() {
    app().settings.update(|settings| settings.retain(|(key, _)| key != "type" && !key.starts_with("types.")));
}

pub(super) fn start() {
    let (merges, hidden, picked) = (merged_types(), hidden_types(), picked_type());
    let merged = create_memo(move || match merges.get() {
        merges if merges.is_empty() => loaded(),
        merges => Rc::new(loaded().merging(&merges)),
    });
    let typed = create_memo(move || match (merged.get_clone(), hidden.get()) {
        (data, hidden) if hidden.is_empty() => data,
        (data, hidden) => Rc::new(data.keeping(&|name| !hidden.iter().any(|other| Some(&**other) == name))),
    });
    let shown = create_memo(move || match (typed.get_clone(), picked.get()) {
        (data, None) => data,
        (data, Some(picked)) => Rc::new(data.keeping(&|name| name == Some(&picked))),
    });
    STAGES.with(|stages| stages.get_or_init(|| [merged, typed, shown]).len());
}

fn stage(place: usize) -> Rc<Data> {
    STAGES
        .with(|stages| stages.get().map(|stages| stages[place]))
        .map(|stage| stage.get_clone())
        .unwrap_or_default()
}

/// The data with their types merged, the hidden ones too.
pub fn merged() -> Rc<Data> {
    stage(0)
}

/// Every type that is not hidden.
pub fn typed() -> Rc<Data> {
    stage(1)
}

/// What a view analyses. Whatever calls this runs again when that changes.
pub fn data() -> Rc<Data> {
    stage(2)
}

/// The types as the entries of a list, the commonest first.
pub fn type_entries(data: &Data) -> Vec<(String, String)> {
    data.type_counts()
        .into_iter()
        .map(|(name, count)| (name.clone(), format!("{name} ({})", text::count(count))))
        .collect()
}

/// The commonest types as layers of a map, on top of all the others in grey.
pub fn coloured(data: &Data) -> Vec<(String, Points, Ink)> {
    let entries = type_entries(data);
    let named = &entries[..entries.len().min(MOST_COLOURS)];
    let rest = data.keeping(&|name| !named.iter().any(|entry| Some(&*entry.0) == name)).points;
    let rest =
        (!rest.x.is_empty()).then(|| (format!("Others ({})", text::count(rest.x.len())), rest, Ink::Muted));
    let layer = |(place, (name, label)): (usize, &(String, String))| {
        (label.clone(), data.keeping(&|other| other == Some(name)).points, Ink::nth(place))
    };
    rest.into_iter().chain(named.iter().enumerate().map(layer)).collect()
}

/// Says which type the view in front is about, so that none pools them unsaid.
pub(super) fn picker() -> View {
    let picked = picked_type();
    let applies = create_selector(|| !["data", "types", "lab"].contains(&app().view.get()));
    View::from(move || {
        let is_choice = |entries: &Vec<_>| applies.get() && (entries.len() > 1 || picked.get().is_some());
        let entries = Some(type_entries(&typed())).filter(is_choice)?;
        let all = format!("All {} together", text::counted(entries.len(), "type"));
        Some(
            h::div()
                .class("inline picked")
                .children(untrack(|| optional("Type", picked, &all, entries)))
                .into(),
        )
    })
}
