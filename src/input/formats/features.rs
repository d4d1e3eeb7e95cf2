//! The features of a GIS layer, set out as a table so that they are filtered and previewed like one.

use std::{borrow::Cow, fmt::Write};

use super::UNZIPPED_MEGABYTES;
use crate::{
    geometry::Point,
    input::{
        crs,
        kind::LayerKind,
        limits,
        options::{Decimal, ReadOptions},
        outline::Rings,
        source::{Content, Source},
        table::{FEATURE, Table},
    },
    support::{Notes, Result, Topic, error::fail, text},
};

/// The geometry of one feature.
#[derive(Default)]
pub struct Shapes {
    pub points: Vec<Point>,
    pub lines: Vec<Vec<Point>>,
    pub polygons: Vec<Rings>,
}

impl Shapes {
    /// Lines that return to their starts also bound a polygon, in which one inside another is a hole.
    pub fn add_line(&mut self, line: Vec<Point>) {
        if is_closed(&line) {
            match self.polygons.last_mut().filter(|_| self.lines.iter().rev().any(|line| is_closed(line))) {
                Some(rings) => rings.push(line.clone()),
                None => self.polygons.push(vec![line.clone()]),
            }
        }
        self.lines.extend((line.len() > 1).then_some(line));
    }

    pub fn vertices(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().chain(self.lines.iter().chain(self.polygons.iter().flatten()).flatten())
    }

    /// Formats write an empty polygon with no vertices, and an empty point with NaN.
    fn drop_empty_parts(&mut self) {
        self.points.retain(|point| !point.iter().all(|value| value.is_nan()));
        self.polygons.iter_mut().for_each(|rings| rings.retain(|ring| !ring.is_empty()));
        self.polygons.retain(|rings| !rings.is_empty());
    }
}

fn is_closed(line: &[Point]) -> bool {
    line.len() > 3 && line.first() == line.last()
}

#[derive(Default)]
pub struct Features {
    point_rows: String,
    line_rows: String,
    polygon_rows: String,
    lines: Vec<Vec<Vec<Point>>>,
    polygons: Vec<Vec<Rings>>,
    with_points: usize,
    with_open_lines: usize,
    count: usize,
}

impl Features {
    pub fn add(&mut self, mut shapes: Shapes, attributes: impl Iterator<Item = String>) -> Result<()> {
        let cells: String = attributes.flat_map(|cell| ["\t".into(), quoted(&cell).into_owned()]).collect();
        shapes.drop_empty_parts();
        self.count += 1;
        self.with_points += usize::from(!shapes.points.is_empty());
        self.with_open_lines += usize::from(!shapes.lines.iter().all(|line| is_closed(line)));
        let size = self.point_rows.len() + self.line_rows.len() + self.polygon_rows.len();
        Self::check_size(size as u64 + cells.len() as u64 * shapes.points.len().max(1) as u64)?;
        // Writing to a string cannot fail.
        for [x, y] in shapes.points {
            _ = writeln!(self.point_rows, "{x:?}\t{y:?}{cells}");
        }
        if !shapes.lines.is_empty() {
            _ = writeln!(self.line_rows, "{}{cells}", self.count);
            self.lines.push(shapes.lines);
        }
        if !shapes.polygons.is_empty() {
            _ = writeln!(self.polygon_rows, "{}{cells}", self.count);
            self.polygons.push(shapes.polygons);
        }
        Ok(())
    }

    /// Refuses a layer that takes so many bytes as a table.
    pub fn check_size(bytes: u64) -> Result<()> {
        limits::check_size(
            bytes,
            UNZIPPED_MEGABYTES / 2,
            "As a table, the layer",
            "Remove the columns that you do not need.",
        )
    }

    /// `names` are those of the attributes.
    pub fn source(
        mut self,
        names: Vec<String>,
        stated_crs: Option<String>,
        format: &'static str,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Source<'static>> {
        if options.crs.as_deref().or(stated_crs.as_deref()).map(crs::canonical)
            == Some(Ok(crs::LON_LAT.into()))
        {
            crs::unwrap_longitudes(
                self.lines.iter_mut().flatten().chain(self.polygons.iter_mut().flatten().flatten()).flatten(),
            );
        }
        Ok(Source { stated_crs, ..Source::new(self.content(names, options, notes)?, format) })
    }

    pub fn points(self, names: Vec<String>) -> Table<'static> {
        table(self.point_rows, &["x", "y"], names, FEATURE)
    }

    /// The kind of geometry that is wanted, or else that most features have.
    fn content(
        self,
        names: Vec<String>,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Content<'static>> {
        let (points, lines, polygons) = (self.with_points, self.lines.len(), self.polygons.len());
        let count = self.count;
        let (content, kept, kind) = match self.kind(options.wanted) {
            _ if points + lines + polygons == 0 => {
                fail!(
                    BadFile,
                    "The layer has no points, lines or polygons. Check that it was exported in full."
                )
            }
            LayerKind::Points => (Content::Table(self.points(names)), points, "points"),
            LayerKind::Lines => (
                Content::Lines(table(self.line_rows, &[FEATURE], names, FEATURE), self.lines),
                lines,
                "lines",
            ),
            _ => (
                Content::Polygons(table(self.polygon_rows, &[FEATURE], names, FEATURE), self.polygons),
                polygons,
                "polygons",
            ),
        };
        if kept < count {
            notes.say(
                Topic::LeftOut,
                format!("Left out {} without {kind}.", text::counted(count - kept, "feature")),
            );
        }
        Ok(content)
    }

    fn kind(&self, wanted: Option<LayerKind>) -> LayerKind {
        let (points, polygons) = (self.with_points, self.polygons.len());
        let are_most_lines = self.with_open_lines > points.max(polygons);
        match wanted {
            Some(LayerKind::Lines) if !self.lines.is_empty() => LayerKind::Lines,
            Some(LayerKind::Window | LayerKind::Raster) if polygons > 0 => LayerKind::Window,
            Some(LayerKind::Points) if points >= polygons.max(1) => LayerKind::Points,
            _ if are_most_lines => LayerKind::Lines,
            _ if points > polygons => LayerKind::Points,
            _ => LayerKind::Window,
        }
    }
}

/// The rows of a table that has no geometry.
#[derive(Default)]
pub struct Cells(String);

impl Cells {
    pub fn add(&mut self, cells: impl Iterator<Item = impl AsRef<str>>) -> Result<()> {
        let start = self.0.len();
        cells.for_each(|cell| self.0.extend([&quoted(cell.as_ref()), "\t"]));
        // A row with nothing in it would be passed over, and not counted as left out.
        if self.0[start..].trim().is_empty() {
            self.0.replace_range(start.., "NA\t");
        }
        self.0.pop();
        self.0.push('\n');
        Features::check_size(self.0.len() as u64)
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn table(self, names: Vec<String>) -> Table<'static> {
        table(self.0, &[], names, "row")
    }
}

fn table(rows: String, first: &[&str], names: Vec<String>, row_noun: &'static str) -> Table<'static> {
    let names = first.iter().map(|&name| name.to_owned()).chain(names).collect();
    let mut table = Table::new(rows.into(), b'\t', 0, names, row_noun);
    table.decimal = Some(Decimal::Point);
    table
}

fn quoted(cell: &str) -> Cow<'_, str> {
    match cell.contains(['\t', '\n', '\r', '"']) {
        true => format!("\"{}\"", cell.replace(['\n', '\r'], " ").replace('"', "\"\"")).into(),
        false => cell.into(),
    }
}
