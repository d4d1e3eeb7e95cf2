//! The cells of a spreadsheet, set out as text with tabs so that they are read like any other table.

use std::collections::BTreeMap;

use super::{UNZIPPED_MEGABYTES, damaged};
use crate::{
    input::{
        limits,
        options::{Decimal, ReadOptions},
        source::{Content, Source},
    },
    support::{self, Notes, Result, Topic, order::sorted_by_key, text},
};

/// Cells that are merged down a column. Only the first holds their value.
#[derive(Clone)]
pub struct Merge {
    pub column: u32,
    pub rows: [u32; 2],
}

#[derive(Default, Clone)]
pub struct Sheet {
    text: String,
    /// The row and column at which the text ends.
    at: (u32, u32),
    last_column: u32,
    has_typed_commas: bool,
    pub merges: Vec<Merge>,
}

pub fn check_size(bytes: u64) -> Result<()> {
    limits::check_size(bytes, UNZIPPED_MEGABYTES / 3, "As text, the sheet", "Save it as CSV.")
}

/// A fourth decimal keeps a number such as 1.234 from looking as if it had a thousands mark.
pub fn number(value: f64) -> String {
    let text = value.to_string();
    if text.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3) { text + "0" } else { text }
}

impl Sheet {
    /// Cells come row by row, from the left.
    pub fn put(&mut self, (row, column): (u32, u32), value: &str) -> Result<()> {
        if value.is_empty() {
            return Ok(());
        }
        if (row, column) < self.at {
            return Err(damaged("workbook")("its cells are out of order"));
        }
        let gap = (row - self.at.0, if row > self.at.0 { column } else { column - self.at.1 });
        check_size((self.text.len() + value.len()) as u64 + u64::from(gap.0) + u64::from(gap.1))?;
        self.text.extend(
            std::iter::repeat_n('\n', gap.0 as usize).chain(std::iter::repeat_n('\t', gap.1 as usize)),
        );
        match value.replace(['\t', '\n', '\r'], " ") {
            text if text.contains('"') => self.text.extend(["\"", &text.replace('"', "\"\""), "\""]),
            text => self.text += &text,
        }
        self.has_typed_commas |= value.contains(',');
        (self.at, self.last_column) = ((row, column), self.last_column.max(column));
        Ok(())
    }

    pub fn size(&self) -> usize {
        self.text.len() + 12 * self.merges.len()
    }

    pub fn source(self, options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
        // A CSV that the spreadsheet did not split lies whole in the first column.
        let separator = (self.last_column > 0).then_some('\t');
        let mut source = Source::from_table(self.filled(notes)?.into(), separator, "row", options, notes)?;
        if let Content::Table(table) = &mut source.content {
            table.decimal = table.decimal.or((!self.has_typed_commas).then_some(Decimal::Point));
        }
        Ok(source)
    }

    /// The text with every row at full width, and the value of merged cells in each of their rows.
    fn filled(&self, notes: &mut Notes) -> Result<String> {
        let width = self.last_column as usize + 1;
        support::limits::check(width, limits::COLUMNS, "columns", "Remove those that are not needed.")?;
        let merges = sorted_by_key(&self.merges, |merge| merge.rows[0]);
        let mut merges = merges.iter().peekable();
        let (mut text, mut open, mut filled) = (String::new(), BTreeMap::<usize, (u32, &str)>::new(), 0);
        for (row, line) in (0..).zip(self.text.lines()) {
            if !line.is_empty() {
                let mut cells: Vec<&str> = line.split('\t').collect();
                cells.resize(width, "");
                open.retain(|_, (last, _)| *last >= row);
                for (&column, &(_, value)) in &open {
                    if cells[column].is_empty() {
                        (cells[column], filled) = (value, filled + 1);
                    }
                }
                while let Some(&Merge { column, rows }) = merges.next_if(|merge| merge.rows[0] <= row) {
                    let value =
                        cells.get(column as usize).filter(|value| rows[0] == row && !value.is_empty());
                    open.extend(value.map(|&value| (column as usize, (rows[1], value))));
                }
                check_size(text.len() as u64 + cells.iter().map(|cell| cell.len() as u64 + 1).sum::<u64>())?;
                text += &cells.join("\t");
            }
            text.push('\n');
        }
        if filled > 0 {
            let cells = text::counted(filled, "cell");
            notes.say(Topic::Reading, format!("Filled {cells} with the value of the merged cell above."));
        }
        Ok(text)
    }
}
