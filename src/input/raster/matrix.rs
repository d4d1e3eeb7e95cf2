//! Bare matrices: a table of cells with no coordinates.

use super::{Grid, check_cells};
use crate::{
    input::{
        excerpt,
        number::{self, Cell},
        options::{Decimal, ReadOptions},
        pairs,
        table::Table,
    },
    support::{Notes, Result, Topic, error::fail, limits},
};

/// Whether a table names no coordinates, and has an extent or is a wide block of numbers.
pub fn is_matrix(table: &Table, options: &ReadOptions) -> bool {
    let width = table.names.len();
    let is_numbered = |name: &String| name.ends_with(|c: char| c.is_ascii_digit());
    let is_block = || {
        width >= 6
            && table.names.iter().all(is_numbered)
            && table.sample.iter().all(|row| !row.cells().skip(1).any(number::is_text))
    };
    options.x.is_none() && pairs::named(&table.names).is_empty() && (options.extent.is_some() || is_block())
}

pub fn read(table: &Table, options: &ReadOptions, notes: &mut Notes) -> Result<Grid> {
    let Some(extent) = &options.extent else {
        fail!(
            AmbiguousFile,
            "Where does this matrix lie? It has no coordinates, so set [[extent]] to its outer edges: xmin, xmax, \
             ymin and ymax."
        );
    };
    let columns = usize::from(table.is_unnamed(0))..filled_width(table);
    let decimal = match table.decimal {
        Some(given) => given,
        None if table.shows(Decimal::Point) => Decimal::Point,
        None if table.shows(Decimal::Comma) => Decimal::Comma,
        None => table.decimal_of(columns.start.min(table.names.len() - 1), notes)?,
    };
    let room = table.lines().saturating_mul(columns.len()).min(limits::RASTER_CELLS);
    let (mut rows, mut values, mut height) = (table.rows(), Vec::with_capacity(room), 0);
    while let Some(row) = rows.next()? {
        if row.is_remark() {
            continue;
        }
        if row.len() < columns.end || row.cells().skip(columns.end).any(|cell| !cell.is_empty()) {
            let (place, found) = (table.place(row), row.len());
            fail!(
                BadFile,
                "The matrix has {} columns, but {found} on {place}. Mark missing cells with NA.",
                columns.end
            );
        }
        height += 1;
        check_cells([columns.len(), height])?;
        for cell in columns.clone().map(|column| row.get(column)) {
            values.push(match number::read(cell, decimal) {
                Cell::Number(value) => value,
                Cell::Missing => f64::NAN,
                Cell::Text => fail!(
                    BadFile,
                    "The matrix has `{}` on {}. Give a number or NA.",
                    excerpt(cell),
                    table.place(row)
                ),
            });
        }
    }
    if values.is_empty() {
        fail!(BadFile, "The matrix has no cells. Check that the file was saved in full.");
    }
    if columns.end < table.names.len() || table.has_empty_rows() {
        notes.warn(Topic::Reading,
            "Empty rows, or an empty last column, were left out of the matrix. If they are missing cells, the \
             rest are out of place: fill them with NA.",
        );
    }
    notes.say(
        Topic::Reading,
        "The first row of the matrix is its northern edge, and the first column its western.",
    );
    Ok(Grid::filling(extent, [columns.len(), height], values))
}

/// The number of columns, less one that only a separator at the end of every row has made.
fn filled_width(table: &Table) -> usize {
    let last = table.names.len() - 1;
    last + usize::from(table.sample.iter().any(|row| !row.get(last).is_empty()))
}
