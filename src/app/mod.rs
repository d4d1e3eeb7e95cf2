//! The page. It does no statistics: it sends the requests that a JavaScript user would, and draws the reports.

mod dom;
mod examples;
mod failure;
mod figure;
mod host;
mod intake;
mod job;
mod json;
mod phrases;
mod reactive;
mod runner;
mod selection;
mod setting;
mod sharing;
mod shell;
mod state;
mod terms;
mod views;
mod widgets;

/// Everything that a view is built from.
mod kit {
    pub use super::{
        dom::*,
        failure::Failure,
        figure::{drawable_map, figure, still_figure},
        host::download,
        intake::Data,
        job::{Job, job, steps},
        reactive::*,
        runner::{Runner, spawn},
        selection::{data, typed},
        setting::{Setting, chosen_formula, formula, level, one_of, seed, setting, threshold},
        state::{app, complain, edit_data, loaded, open_example, open_files, open_view, replace_data},
        widgets::*,
    };
    pub use crate::plot::{Chart, Ink, Map, Matrix, Rows, Shading, Strips, Table, Thumbnails};
}
