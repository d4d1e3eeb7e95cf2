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

/// Of files that are read together, the one in which each image starts.
#[derive(Default)]
pub struct Homes {
    files: Vec<usize>,
    /// The first image that goes on in another.
    stray: Option<usize>,
}

impl Homes {
    /// Images' codes count up as they come.
    pub fn add(&mut self, table: &Table, row: &Row, code: f64) {
        let file = table.parts.partition_point(|part| part.1 <= row.start);
        match self.files.get(code as usize) {
            _ if code.is_nan() => {}
            Some(&home) => self.stray = self.stray.or((home != file).then_some(code as usize)),
            None => self.files.push(file),
        }
    }

    pub fn warn_of_strays(&self, images: &Labels, column: &str, notes: &mut Notes) {
        if let Some([name, column]) = self.stray.map(|stray| [&*images.names[stray], column].map(excerpt)) {
            notes.warn(Topic::Reading, format!(
                "The image `{name}` is in several files, and was read as one. If those are different images, set [[image]] to `{FILE} + {column}`."
            ));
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
