//! Covariates from ASCII grids, GeoTIFFs, long tables and bare matrices.

pub mod ascii;
mod categories;
pub mod long;
pub mod matrix;

use super::{
    formats,
    options::ReadOptions,
    source::{Content, Source},
};
use crate::{
    geometry::{Raster, Rect},
    support::{Notes, Result, Topic, error::fail, limits, text},
};

/// Values that mean "missing" by custom, in files that do not say so.
const SENTINELS: [f64; 4] = [-9999.0, -99999.0, -32768.0, -32767.0];

/// A raster as a format gives it, before the options that all formats share.
pub struct Grid {
    pub corner: [f64; 2],
    pub cell: [f64; 2],
    pub shape: [usize; 2],
    /// West to east, then south to north.
    pub values: Vec<f64>,
    pub nodata: Option<f64>,
    pub levels: Option<Vec<String>>,
    pub crs: Option<String>,
    pub named_degrees: bool,
}

impl Grid {
    /// A grid from `values` whose first row is the northern one.
    pub fn from_north(corner: [f64; 2], cell: [f64; 2], shape: [usize; 2], mut values: Vec<f64>) -> Self {
        values.reverse();
        values.chunks_mut(shape[0]).for_each(<[f64]>::reverse);
        Self::new(corner, cell, shape, values)
    }

    pub fn new(corner: [f64; 2], cell: [f64; 2], shape: [usize; 2], values: Vec<f64>) -> Self {
        Self { corner, cell, shape, values, nodata: None, levels: None, crs: None, named_degrees: false }
    }

    /// Like [`Self::from_north`], with cells that fill `extent`.
    pub fn filling(extent: &Rect, shape: [usize; 2], values: Vec<f64>) -> Self {
        Self::from_north(
            extent.min(),
            [0, 1].map(|axis| extent.size()[axis] / shape[axis] as f64),
            shape,
            values,
        )
    }
}

pub fn check_cells([nx, ny]: [usize; 2]) -> Result<usize> {
    let cells = nx.saturating_mul(ny);
    limits::check(cells, limits::RASTER_CELLS, "cells in the raster", "Crop it or coarsen it.")
        .map(|()| cells)
}

pub fn read(source: &Source, options: &ReadOptions, notes: &mut Notes) -> Result<Raster> {
    let mut grid = match &source.content {
        Content::Grid(text) => ascii::read(text, options)?,
        Content::Image(bytes) => formats::read_geotiff(bytes, options, notes)?,
        Content::Table(table) if matrix::is_matrix(table, options) => matrix::read(table, options, notes)?,
        Content::Table(table) => long::read(table, options, notes)?,
        Content::Lines(..) => fail!(BadFile, "The file holds lines, not a raster. Use the distance to them."),
        Content::Polygons(..) => {
            fail!(
                BadFile,
                "The file holds polygons, not a raster. Use it as a window, or rasterise it in a GIS."
            )
        }
    };
    blank_missing(&mut grid.values, [grid.nodata, options.nodata], notes);
    let missing = grid.values.iter().filter(|value| value.is_nan()).count();
    if missing == grid.values.len() {
        fail!(BadRaster, "No cell of the raster has a value. Check [[value]] and [[nodata]].");
    }
    let levels = match grid.levels {
        None if options.categorical == Some(true) => Some(categories::categorise(&mut grid.values)?),
        levels => levels,
    };
    let mut raster = Raster { levels, ..Raster::new(grid.corner, grid.cell, grid.shape, grid.values) };
    raster.check("the raster")?;
    describe(&raster, missing, options, notes);
    let options = ReadOptions { crs: options.crs.clone().or(grid.crs), ..ReadOptions::default() };
    raster.crs = source.crs(&options, grid.named_degrees, &raster.bounds(), notes)?;
    Ok(raster)
}

fn blank_missing(values: &mut [f64], marks: [Option<f64>; 2], notes: &mut Notes) {
    let mut marks: Vec<f64> = marks.into_iter().flatten().collect();
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    if marks.is_empty() && (SENTINELS.contains(&least) || least < -limits::MAGNITUDE) {
        let shown = text::significant(least, 6);
        notes.say(Topic::Reading, format!("Cells that hold {shown} were taken to be missing. If they are not, set [[nodata]] to another value."));
        marks.push(least);
    }
    // A mark is often written with more or fewer digits than the single-precision cells that hold it.
    let matches = |value: f64, mark: f64| {
        value == mark
            || (mark.fract() != 0.0 && value as f32 == mark as f32)
            || (mark.abs() > limits::MAGNITUDE && value.abs() > limits::MAGNITUDE)
    };
    for value in values.iter_mut().filter(|value| marks.iter().any(|&mark| matches(**value, mark))) {
        *value = f64::NAN;
    }
}

fn describe(raster: &Raster, missing: usize, options: &ReadOptions, notes: &mut Notes) {
    let range = [f64::min, f64::max].map(|pick| raster.values.iter().copied().fold(f64::NAN, pick));
    let [least, greatest, dx, dy] =
        [range[0], range[1], raster.dx, raster.dy].map(|v| text::significant(v, 6));
    let values = match &raster.levels {
        Some(levels) => format!("the categories {}", super::some_names(levels)),
        None => format!("values from {least} to {greatest}"),
    };
    let gaps =
        if missing > 0 { format!(", and {} missing", text::counted(missing, "cell")) } else { String::new() };
    notes.say(
        Topic::Reading,
        format!("Read {} by {} cells of {dx} by {dy}, with {values}{gaps}.", raster.nx, raster.ny),
    );
    if options.categorical.is_none() && categories::has_few_codes(raster) {
        notes.say(Topic::Reading, "The values are a few whole numbers. If they are codes, set [[categorical]] to make a factor of them.");
    }
}
