//! The page. It does no statistics: it sends the requests that a JavaScript user would, and draws the reports.

mod figure;
mod host;
mod job;
mod runner;
mod setting;
mod sharing;
mod shell;
mod state;
mod views;
mod widgets;

/// Everything that a view is built from.
pub mod kit {
    pub use sycamore::{
        prelude::*,
        web::{events, tags as h},
    };

    pub use super::{
        figure::{Plot, drawable_map, figure},
        host::download,
        job::{Job, job, steps},
        runner::{Failure, Runner, spawn},
        setting::{Setting, formula, level, seed, setting},
        state::{Data, app, complain, data, edit_data, open_example, open_files, open_view, replace_data},
        widgets::*,
    };
    pub use crate::plot::{Chart, Ink, Map, Rows, Shading, Table};
}
