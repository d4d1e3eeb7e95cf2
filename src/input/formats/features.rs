//! The features of a GIS layer, set out as a table so that they are filtered and previewed like one.

use std::fmt::Write;

use super::UNZIPPED_MEGABYTES;
use crate::{
    geometry::Point,
    input::{
        limits,
        options::Decimal,
        outline::Rings,
        source::Content,
        table::{FEATURE, Table},
    },
    support::{Notes, Result, Topic, error::fail, text},
};

/// The geometry of one feature.
#[derive(Default)]
pub struct Shapes {
    pub points: Vec<Point>,
    pub polygons: Vec<Rings>,
}

impl Shapes {
    /// A line that returns to its start bounds a polygon. Other lines are not read.
    pub fn add_line(&mut self, line: Vec<Point>) {
        if line.len() > 3 && line.first() == line.last() {
            self.polygons.push(vec![line]);
        }
    }
}

#[derive(Default)]
pub struct Features {
    point_rows: String,
    polygon_rows: String,
    polygons: Vec<Vec<Rings>>,
    with_points: usize,
    count: usize,
}

impl Features {
    pub fn add(&mut self, shapes: Shapes, attributes: impl Iterator<Item = String>) -> Result<()> {
        let cells: String = attributes
            .map(|cell| format!("\t\"{}\"", cell.replace(['\n', '\r'], " ").replace('"', "\"\"")))
            .collect();
        self.count += 1;
        self.with_points += usize::from(!shapes.points.is_empty());
        let size = self.point_rows.len() + self.polygon_rows.len();
        let size = size as u64 + cells.len() as u64 * shapes.points.len().max(1) as u64;
        limits::check_size(
            size,
            UNZIPPED_MEGABYTES / 2,
            "As a table, the layer",
            "Remove attributes, or export it as CSV.",
        )?;
        // Writing to a string cannot fail.
        for [x, y] in shapes.points {
            _ = writeln!(self.point_rows, "{x:?}\t{y:?}{cells}");
        }
        if !shapes.polygons.is_empty() {
            _ = writeln!(self.polygon_rows, "{}{cells}", self.count);
            self.polygons.push(shapes.polygons);
        }
        Ok(())
    }

    pub fn vertices(&mut self) -> impl Iterator<Item = &mut Point> {
        self.polygons.iter_mut().flatten().flatten().flatten()
    }

    /// The points or the polygons, whichever more features have. `names` are those of the attributes.
    pub fn content(self, names: Vec<String>, notes: &mut Notes) -> Result<Content<'static>> {
        let table = |rows: String, first: &[&str]| {
            let names = first.iter().map(|&name| name.to_owned()).chain(names).collect();
            let mut table = Table::new(rows.into(), b'\t', 0, names, FEATURE);
            table.decimal = Some(Decimal::Point);
            table
        };
        let (content, kept, kind) = match self.polygons.len() {
            0 if self.with_points == 0 => {
                fail!(BadFile, "The layer has no points or polygons. Convert its lines to one of those.")
            }
            polygons if polygons < self.with_points => {
                (Content::Table(table(self.point_rows, &["x", "y"])), self.with_points, "points")
            }
            polygons => {
                (Content::Polygons(table(self.polygon_rows, &[FEATURE]), self.polygons), polygons, "polygons")
            }
        };
        if kept < self.count {
            notes.say(
                Topic::LeftOut,
                format!("Left out {} without {kind}.", text::counted(self.count - kept, "feature")),
            );
        }
        Ok(content)
    }
}
