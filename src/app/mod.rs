//! The page. It does no statistics: it sends the requests that a JavaScript user would, and draws the reports.

mod dom;
mod failure;
mod figure;
mod host;
mod job;
mod json;
mod reactive;
mod runner;
mod setting;
mod sharing;
mod shell;
mod state;
mod views;
mod widgets;

/// Everything that a view is built from.
mod kit {
    pub use crate::{
        dom::*,
        failure::Failure,
        figure::{drawable_map, figure, still_figure},
        host::download,
        job::{Job, job, steps},
        plot::{Chart, Ink, Map, Rows, Shading, Table},
        reactive::*,
        runner::{Runner, spawn},
        setting::{Setting, chosen_formula, formula, level, seed, setting},
        state::{Data, app, complain, data, edit_data, open_example, open_files, open_view, replace_data},
        widgets::*,
    };
}
