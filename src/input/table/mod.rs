//! A table of text, read a row at a time so that no second copy of it is held.

mod decimal;
mod header;
mod quotes;
mod rows;
mod separator;

use std::borrow::Cow;

pub use rows::{Row, Rows, line_at};
#[cfg(feature = "formats")]
pub use separator::CANDIDATES as SEPARATORS;

use super::{
    excerpt, limits, number,
    options::{Decimal, ReadOptions},
    some_names,
};
use crate::support::{self, Notes, Result, error::fail};

pub const FEATURE: &str = "feature";
const TOTALS: [&str; 8] = ["total", "totals", "grandtotal", "sum", "summe", "gesamt", "mean", "average"];

pub struct Table<'a> {
    text: Cow<'a, str>,
    /// Where the rows of data start in the text.
    body: usize,
    pub separator: u8,
    /// Different from each other, and never empty.
    pub names: Vec<String>,
    pub header_line: Option<usize>,
    /// The first rows of data, from which guesses are made.
    pub sample: Vec<Row>,
    /// What messages call a row: a line, a row or a feature.
    pub row_noun: &'static str,
    /// The decimal mark, if it is not to be guessed.
    pub decimal: Option<Decimal>,
    /// The column of WKT, or of both coordinates, from which these features were made.
    pub place_column: Option<String>,
    /// If it was made of several files, the name of each and where its lines start.
    pub parts: Vec<(String, usize)>,
}

impl<'a> Table<'a> {
    /// Works out the dialect of `text`, but for a `separator` or an option that is given.
    pub fn sniff(
        text: Cow<'a, str>,
        separator: Option<char>,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Self> {
        let separator = separator::choose(&text, separator)?;
        let text = separator::tidy(text, separator);
        let first_rows = rows::sample(&text, 0, separator);
        let widest = first_rows.iter().map(Row::len).max().unwrap_or(0);
        support::limits::check(widest, limits::COLUMNS, "columns", "Remove those that are not needed.")?;
        let layout = header::find(&text, &first_rows, options.header, notes)?;
        let table = Self::new(text, separator, layout.body, layout.names, "line");
        Ok(Self { header_line: layout.line, decimal: options.decimal, ..table })
    }

    /// A table whose rows start at byte `body` of `text`.
    pub fn new(
        text: Cow<'a, str>,
        separator: u8,
        body: usize,
        names: Vec<String>,
        row_noun: &'static str,
    ) -> Self {
        let (sample, names) = (rows::sample(&text, body, separator), header::distinct(names));
        Self {
            text,
            body,
            separator,
            names,
            header_line: None,
            sample,
            row_noun,
            decimal: None,
            place_column: None,
            parts: Vec::new(),
        }
    }

    /// A table with no header and no names, whose sample is the first rows of `text`.
    #[cfg(feature = "formats")]
    pub fn raw(text: &'a str, separator: u8) -> Self {
        Self::new(separator::tidy(text.into(), separator), separator, 0, Vec::new(), "line")
    }

    /// The rows below `header`, which is one of this table's, under its names. With none, all the rows.
    #[cfg(feature = "formats")]
    pub fn below(self, header: Option<&Row>, width: usize) -> Self {
        let mut names: Vec<String> = header.iter().flat_map(|row| row.cells()).map(str::to_owned).collect();
        // R gives a column of row names no cell in the header.
        names.splice(..0, vec![String::new(); width.saturating_sub(names.len())]);
        let header_line = header.map(|row| self.line_at(row.start));
        let table =
            Self::new(self.text, self.separator, header.map_or(0, |row| row.end), names, self.row_noun);
        Self { header_line, ..table }
    }

    pub fn rows(&self) -> Rows<'_> {
        Rows::new(&self.text, self.body, self.separator)
    }

    /// The number of lines of data, to make room for the rows at once: a wasm heap keeps what growing leaves behind.
    pub fn lines(&self) -> usize {
        let body = &self.text[self.body..];
        1 + body.matches(if body.contains('\n') { '\n' } else { '\r' }).count()
    }

    /// Whether any line has only separators. Such lines are not among the [`Self::rows`].
    pub fn has_empty_rows(&self) -> bool {
        let is_empty = |line: &str| !line.is_empty() && line.bytes().all(|byte| byte == self.separator);
        self.separator != b' ' && self.text.split(['\n', '\r']).any(is_empty)
    }

    /// The number of the line that starts at byte `offset`. This takes a pass over the text.
    pub fn line_at(&self, offset: usize) -> usize {
        line_at(&self.text, offset)
    }

    /// "line 12", for a message.
    pub fn place(&self, row: &Row) -> String {
        format!("{} {}", self.row_noun, self.line_in_words(row.start))
    }

    /// "12", or "12 of `a.csv`".
    pub fn line_in_words(&self, offset: usize) -> String {
        match self.parts.iter().rfind(|part| part.1 <= offset) {
            Some((name, start)) => {
                format!("{} of `{}`", 1 + self.lines_between(*start, offset), excerpt(name))
            }
            None => self.line_at(offset).to_string(),
        }
    }

    /// The number of line ends from one byte to another.
    pub fn lines_between(&self, from: usize, to: usize) -> usize {
        line_at(&self.text[from..], to - from) - 1
    }

    /// Whether the rows are features of a GIS layer.
    pub fn is_of_features(&self) -> bool {
        self.row_noun == FEATURE
    }

    /// Whether `row` is one of the last, and is labelled as summing up the others.
    pub fn is_total(&self, row: &Row) -> bool {
        let is_label =
            |cell: &str| cell.starts_with(char::is_alphabetic) && TOTALS.contains(&squash(cell).as_str());
        self.text.len() - row.end < 2_000 && row.cells().find(|cell| !cell.is_empty()).is_some_and(is_label)
    }

    /// The column called `name`, in any case and spacing, or with that number.
    pub fn column(&self, name: &str) -> Result<usize> {
        let numbered = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&i| i < self.names.len());
        let exact = self.names.iter().position(|known| known == name);
        match exact.or_else(|| self.find(&[&squash(name)])).or_else(numbered) {
            Some(column) => Ok(column),
            None => fail!(
                BadArgument,
                "There is no column called `{}`. Choose from {}.",
                excerpt(name),
                some_names(&self.names)
            ),
        }
    }

    /// The first column whose squashed name is one of `names`.
    pub fn find(&self, names: &[&str]) -> Option<usize> {
        self.names.iter().position(|name| names.contains(&squash(name).as_str()))
    }

    /// The numbers among the first cells of a column.
    pub fn sampled(&self, column: usize) -> impl Iterator<Item = f64> {
        self.sample.iter().filter_map(move |row| number::loosely(row.get(column)))
    }

    /// Whether a column starts with more numbers than words.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.sampled(column).count()
            > self.sample.iter().filter(|row| number::is_text(row.get(column))).count()
    }

    /// Whether a column starts with more dates than other cells.
    pub fn is_dated(&self, column: usize) -> bool {
        let is_named = squash(&self.names[column]).contains("date");
        let cells = self.sample.iter().map(|row| row.get(column)).filter(|cell| !number::is_missing(cell));
        cells.map(|cell| if number::looks_like_date(cell, is_named) { 1 } else { -1 }).sum::<i32>() > 0
    }

    /// Whether a column only numbers the rows.
    pub fn is_counter(&self, column: usize) -> bool {
        let values: Vec<f64> = self.sampled(column).collect();
        values.len() >= 3
            && [0.0, 1.0].contains(&values[0])
            && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
    }

    /// Whether the file gives a column no name, as R and pandas do for row names.
    pub fn is_unnamed(&self, column: usize) -> bool {
        self.header_line.is_some() && self.names[column] == header::placeholder(column)
    }
}

/// A name in lower case, without spaces or punctuation.
pub fn squash(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
