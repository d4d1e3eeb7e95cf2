//! Tables in which one column holds whole places: WKT, WKB in hexadecimal, or both coordinates.

use super::{
    coordinate_pair::{self, Axes},
    features::{Features, Shapes},
    well_known::{self, Geometry},
};
use crate::{
    input::{
        crs,
        locations::Walk,
        number,
        options::ReadOptions,
        pairs, some_names,
        source::{Content, Source},
        table::{Row, SEPARATORS, Table},
    },
    support::{Notes, Result, Topic, error::fail, text},
};

/// The features in `text`, if it is such a table. Its dialect cannot be told from numbers, as that of others is.
pub fn open(
    text: &str,
    separator: Option<char>,
    row_noun: &'static str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Option<Source<'static>>> {
    let given = separator.and_then(|separator| u8::try_from(separator).ok());
    let separators = given.map_or(SEPARATORS.to_vec(), |given| vec![given]);
    // Geometry comes first, because its vertices look like pairs if it is cut at the wrong separator.
    let found = [well_known::is_geometry, coordinate_pair::is_pair].into_iter().find_map(|is_place| {
        let is_cut = |row: &Row| row.cells().any(|cell| cell.starts_with("SRID=") && !is_place(cell));
        let merit = |raw: &Table| {
            let rows = || raw.sample.iter().filter(|row| row.cells().any(is_place) && !is_cut(row));
            (rows().count(), rows().map(Row::len).min())
        };
        let raw = separators.iter().rev().map(|&separator| Table::raw(text, separator)).max_by_key(merit)?;
        headed(raw, is_place, options)
    });
    let Some(mut table) = found else { return Ok(None) };
    (table.row_noun, table.decimal) = (row_noun, options.decimal);
    let Some(column) = column(&table, options, notes) else { return Ok(None) };
    let above = Table::raw(text, table.separator).sample.into_iter();
    let skipped =
        above.take_while(|row| table.header_line.is_some_and(|line| table.line_at(row.start) < line));
    if let count @ 1.. = skipped.count() {
        notes.say(
            Topic::Reading,
            format!("Skipped {} of text above the table.", text::counted(count, "line")),
        );
    }
    features(&table, column, options, notes).map(Some)
}

/// The header is the first of the fullest rows above the first place.
fn headed<'a>(raw: Table<'a>, is_place: fn(&str) -> bool, options: &ReadOptions) -> Option<Table<'a>> {
    let first = raw.sample.iter().position(|row| row.cells().any(is_place))?;
    let (width, column) = (raw.sample[first].len(), raw.sample[first].cells().position(is_place)?);
    let filled = |row: &&Row| row.cells().filter(|cell| number::is_text(cell)).count();
    let may_be = |row: &&Row| {
        (width - 1..).contains(&row.len()) && !number::is_missing(row.get(column.min(row.len() - 1)))
    };
    let header = match options.header {
        None => raw.sample[..first].iter().rev().filter(may_be).max_by_key(filled),
        Some(0) => None,
        Some(line) => Some(raw.sample.iter().take(200).find(|row| raw.line_at(row.start) == line)?),
    };
    let header = header.cloned();
    Some(raw.below(header.as_ref(), width))
}

/// The column that the option `x` names or that holds places, unless two others hold the coordinates.
pub fn column(table: &Table, options: &ReadOptions, notes: &mut Notes) -> Option<usize> {
    if pairs::are_given(table, options) {
        return None;
    }
    let mostly = |column: usize, is: fn(&str) -> bool| {
        let cells = table.sample.iter().map(|row| row.get(column)).filter(|cell| !number::is_missing(cell));
        cells.map(|cell| if is(cell) { 1 } else { -1 }).sum::<i32>() > 0
    };
    if let Some(name) = &options.x {
        return table.column(name).ok().filter(|&column| {
            mostly(column, well_known::is_geometry) || mostly(column, coordinate_pair::is_pair)
        });
    }
    // Two columns look like one of pairs if they are not split, but then their header is two names.
    let has_commas = || table.sample.iter().any(|row| row.get(0).contains(','));
    let is_unsplit = table.names.len() == 1
        && (table.names[0].contains([',', ';', '|']) || (table.names[0].contains(' ') && !has_commas()));
    let of_pairs = |&column: &usize| {
        !is_unsplit && mostly(column, coordinate_pair::is_pair) && coordinate_pair::are_places(table, column)
    };
    let all = 0..table.names.len();
    let of_geometry = all.clone().filter(|&column| mostly(column, well_known::is_geometry));
    let columns: Vec<usize> = of_geometry.chain(all.filter(of_pairs)).collect();
    if columns.len() > 1 {
        let others = some_names(columns[1..].iter().map(|&column| &table.names[column]));
        notes.say(Topic::Reading, format!("Other columns hold places too: {others}. Choose with [[x]]."));
    }
    columns.first().copied()
}

/// A feature for each row, with the place in `column` and the other cells as its attributes.
pub fn features(
    table: &Table,
    column: usize,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Source<'static>> {
    let has_pairs = table.sample.iter().any(|row| coordinate_pair::is_pair(row.get(column)))
        && !table.sample.iter().any(|row| well_known::is_geometry(row.get(column)));
    let axes = has_pairs.then(|| Axes::of(table, column, options, notes)).transpose()?;
    let read = |cell: &str| match &axes {
        Some(axes) => Some(Geometry {
            shapes: Shapes { points: vec![axes.read(cell)?], ..Shapes::default() },
            system: None,
        }),
        None => well_known::read(cell),
    };
    let others = || (0..table.names.len()).filter(|&other| other != column);
    let (mut features, mut walk, mut rows) = (Features::default(), Walk::new(table, options), table.rows());
    let (mut found, mut system) = (0, None);
    while let Some(row) = rows.next()? {
        let cell = row.get(column);
        match read(&cell.replace('\u{a0}', " ")) {
            Some(_) if walk.is_ragged(row) => walk.reject_ragged(row)?,
            Some(geometry) => {
                if geometry.system.is_some_and(|code| *system.get_or_insert(code) != code) {
                    let place = table.place(row);
                    fail!(BadFile, "The SRID changes on {place}. Export every row in one coordinate system.");
                }
                features.add(geometry.shapes, others().map(|other| row.get(other).to_owned()))?;
                found += 1;
            }
            None if row.is_remark() => walk.leave_out(row, "of comment"),
            None if table.is_total(row) => walk.leave_out(row, "of totals"),
            None if cell == table.names[column] => walk.leave_out(row, "repeating the header"),
            None if number::is_missing(cell) => walk.leave_out(row, "with a missing place"),
            None => walk.reject_cell(
                row,
                column,
                if has_pairs { "two coordinates" } else { "a point, line or polygon" },
            )?,
        }
    }
    walk.finish(found, notes)?;
    let stated_crs = match axes {
        Some(axes) => axes.in_degrees.then(|| crs::LON_LAT.to_owned()),
        None => system.map(|code| format!("EPSG:{code}")),
    };
    let names = others().map(|other| table.names[other].clone()).collect();
    let mut source = features.source(names, stated_crs, "text table", options, notes)?;
    if let Content::Table(made) | Content::Polygons(made, _) | Content::Lines(made, _) = &mut source.content {
        (made.decimal, made.place_column) = (table.decimal, Some(table.names[column].clone()));
    }
    Ok(source)
}

/// The features of a table whose columns have types, if one of them holds places, or else the table itself.
pub fn or_table(table: Table<'static>, options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    match column(&table, options, notes) {
        Some(column) => features(&table, column, options, notes),
        None => Ok(Source::new(Content::Table(table), "table")),
    }
}
