//! Which image each row belongs to, and what a table says of each image.

mod suggest;
pub mod table;

use std::borrow::Cow;

pub use suggest::{Suggestion, is_their_table};

use super::{
    excerpt, number,
    table::{Row, Table},
};
use crate::{
    geometry::Labels,
    support::{Notes, Result, Topic, limits, text},
};

/// The column that names the file of each row, when several are read together.
pub const FILE: &str = "file";

/// The columns that together name an image.
#[derive(Clone)]
pub struct Key(Vec<usize>);

impl Key {
    /// `name` is that of a column, or several with `+` between them.
    pub fn new(table: &Table, name: &str) -> Result<Self> {
        let is_one = !name.contains('+') || table.names.iter().any(|known| known == name);
        let parts: Vec<&str> = if is_one { vec![name] } else { name.split('+').map(str::trim).collect() };
        parts.into_iter().map(|part| table.column(part)).collect::<Result<_>>().map(Self)
    }

    pub fn name(&self, table: &Table) -> String {
        self.0.iter().map(|&column| table.names[column].as_str()).collect::<Vec<_>>().join(" + ")
    }

    /// Empty if any part of it is missing.
    pub fn of<'a>(&self, row: &'a Row) -> Cow<'a, str> {
        let parts = self.0.iter().map(|&column| row.get(column));
        match self.0[..] {
            _ if parts.clone().any(number::is_missing_label) => "".into(),
            [column] => row.get(column).into(),
            _ => parts.collect::<Vec<_>>().join(" / ").into(),
        }
    }
}

pub fn check_count(count: usize) -> Result<()> {
    limits::check(
        count,
        limits::IMAGES,
        "or more images",
        "Check that [[image]] names images, or take some of them.",
    )
}

/// Says what the `images` that were read from `column` are.
pub fn describe(images: &Labels, column: &str, notes: &mut Notes) {
    let unplaced = match images.codes.iter().filter(|code| code.is_nan()).count() {
        0 => String::new(),
        count => format!(", and none for {}", text::counted(count, "point")),
    };
    let images = text::counted(images.names.len(), "image");
    notes.say(Topic::Reading, format!("`{}` gives {images}{unplaced}.", excerpt(column)));
}
