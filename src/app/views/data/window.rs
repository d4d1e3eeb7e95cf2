//! Where the window comes from, and what is typed or drawn over it.

use super::{filters, read_fields::limits, state::State};
use crate::{
    EditAction, Outline, Region, WindowEdit,
    app::{json, kit::*},
    geometry::Rect,
};

const OUTLINES: [(Outline, &str); 3] = [
    (Outline::Box, "Bounding box of the points"),
    (Outline::Hull, "Convex hull of the points"),
    (Outline::Cells, "Where covariates have values"),
];
const ACTIONS: [(EditAction, &str); 4] = [
    (EditAction::Replace, "Becomes the window"),
    (EditAction::Clip, "Keeps the part inside it"),
    (EditAction::Cut, "Is cut out"),
    (EditAction::Add, "Is added"),
];

pub fn fields(state: State) -> View {
    let outline = Setting::new(
        move || state.plan.with(|plan| plan.outline),
        move |outline| state.plan.update(|plan| (plan.outline, plan.edits) = (outline, Vec::new())),
    );
    let bounds = move || {
        let rings = state.intake.with(|intake| Some(intake.prepared.as_ref()?.window.drawn()))?;
        let Rect { xmin, xmax, ymin, ymax } = Rect::around(rings.into_iter().flatten());
        let [xmin, xmax, ymin, ymax] =
            [xmin, xmax, ymin, ymax].map(|limit| json::decimal(&format!("{limit:.9e}")).unwrap_or(limit));
        Some(Rect { xmin, xmax, ymin, ymax })
    };
    let typed = Setting::new(bounds, move |rect: Option<Rect>| {
        let edit = rect.map(|rect| WindowEdit::new(EditAction::Replace, rect.corners().to_vec()));
        state.plan.update(|plan| plan.edits.extend(edit));
    });
    let [xmin, xmax, ymin, ymax] = limits(typed);
    let action = Setting::new(move || state.action.get(), move |action| state.action.set(action));
    group(
        "Window",
        (
            optional("Start from", outline, "Its file, or else a guess", OUTLINES),
            filters::of_window(state),
            choice("A shape drawn on the map", action, ACTIONS),
            folded("Type a rectangle", (columns((xmin, xmax)), columns((ymin, ymax)))),
            undo(state),
        ),
    )
}

pub fn undo(state: State) -> View {
    let is_edited = create_selector(move || state.plan.with(|plan| !plan.edits.is_empty()));
    let undo = move || {
        is_edited
            .get()
            .then(|| button("Undo the last change", move || state.plan.update(|plan| _ = plan.edits.pop())))
    };
    View::from(undo)
}

pub fn draw(state: State, shape: Region) {
    let edits =
        shape.rings.into_iter().flatten().map(|ring| WindowEdit::new(state.action.get_untracked(), ring));
    state.plan.update(|plan| plan.edits.extend(edits));
}
