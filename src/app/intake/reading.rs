//! Reads each file of a plan, reusing what has been read.

use std::rc::Rc;

use super::{Engine, Plan, Role, Source, plan::split_name};
use crate::{
    Inspection, LayerKind, Points, Raster, ReadOptions, Region, Remark, analysis::operation::Readable,
    app::failure::Failure,
};

/// A long table with more columns of values than this is asked which is meant.
const MOST_COVARIATES: usize = 20;

#[derive(Clone)]
pub enum Layer {
    Points(Points),
    /// Each with the column that it came from, if any.
    Rasters(Vec<(Option<String>, Raster)>),
    Window(Region),
    Nothing,
}

/// What became of one file.
#[derive(Clone)]
pub struct Reading {
    pub source: Source,
    pub role: Role,
    pub inspection: Option<Rc<Inspection>>,
    pub layer: Result<Layer, Failure>,
}

impl Reading {
    pub fn remarks(&self) -> Vec<Remark> {
        match &self.layer {
            Ok(Layer::Points(Points { remarks, .. }) | Layer::Window(Region { remarks, .. })) => {
                remarks.clone()
            }
            Ok(Layer::Rasters(rasters)) => {
                let all: Vec<&Remark> = rasters.iter().flat_map(|(_, raster)| &raster.remarks).collect();
                (0..all.len()).filter(|&i| !all[..i].contains(&all[i])).map(|i| all[i].clone()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The name of its covariate, if that comes from this `column` or from no column.
    pub fn covariate_name(&self, column: Option<&str>) -> String {
        let is_unnamed =
            self.inspection.as_ref().is_some_and(|seen| seen.separator.is_some() && seen.header.is_none());
        let is_only_band =
            self.inspection.as_ref().is_some_and(|seen| seen.columns.is_empty() && seen.values.len() == 1);
        let says_something = |column: &&str| {
            !["z", "value", "values", "layer"].contains(&&*column.to_ascii_lowercase())
                && !is_unnamed
                && !is_only_band
        };
        let stem = split_name(self.source.name()).0;
        let name = column.filter(says_something).unwrap_or(stem).replace(|c: char| !c.is_alphanumeric(), "_");
        if self.role == Role::Distance { format!("to_{name}") } else { name }
    }
}

/// Reads every file of the plan, but for those that were read in the same way `before`.
pub async fn read_all(engine: &impl Engine, plan: &Plan, before: &[Reading]) -> Vec<Reading> {
    let earlier = |source: &Source| {
        before.iter().find(|Reading { source: old, .. }| {
            (old.id, &old.file, &old.companions) == (source.id, &source.file, &source.companions)
        })
    };
    let mut readings = Vec::new();
    for source in &plan.sources {
        engine.report(&format!("Opening {}", source.name()), 0.0);
        let same = earlier(source)
            .filter(|reading| layout_of(&reading.source.options) == layout_of(&source.options));
        let inspection = match same.and_then(|reading| reading.inspection.clone()) {
            Some(inspection) => Ok(inspection),
            None => read(engine, source, &layout_of(&source.options)).await.map(Rc::new),
        };
        let role = match inspection.as_ref().map(|inspection| inspection.kind) {
            Ok(LayerKind::Points) => Role::Points,
            Ok(LayerKind::Raster) => Role::Covariate,
            Ok(LayerKind::Window) => Role::Window,
            Ok(LayerKind::Lines) => Role::Unused,
            // A file that no longer opens because of a setting keeps its part, and so holds things up.
            Err(_) => earlier(source).map_or(Role::Unused, |reading| reading.role),
        };
        let layer = inspection.clone().map(|_| Layer::Nothing);
        readings.push(Reading {
            source: source.clone(),
            role: source.role.unwrap_or(role),
            inspection: inspection.ok(),
            layer,
        });
    }
    [Role::Points, Role::Window].into_iter().for_each(|role| leave_one(&mut readings, role));
    let count = readings.len() as f64;
    for (index, reading) in readings.iter_mut().enumerate().filter(|(_, reading)| reading.layer.is_ok()) {
        engine.report(&format!("Reading {}", reading.source.name()), index as f64 / count);
        let is_same = |old: &&Reading| {
            old.role == reading.role && old.source.options == reading.source.options && old.layer.is_ok()
        };
        reading.layer = match earlier(&reading.source).filter(is_same) {
            Some(old) => old.layer.clone(),
            None => read_layer(engine, reading).await,
        };
    }
    readings
}

impl Inspection {
    /// The column that seems to hold types, unless it has just one, or too many to list.
    pub(crate) fn suggested_types(&self) -> Option<String> {
        let is_varied =
            |name: &String| self.columns.iter().any(|column| column.name == *name && column.values.len() > 1);
        self.type_column.clone().filter(is_varied)
    }
}

/// The options that decide how a file is cut into columns, which are all that a preview depends on.
fn layout_of(options: &ReadOptions) -> ReadOptions {
    let ReadOptions { name, sheet, encoding, separator, header, x, y, latitude_first, .. } = options.clone();
    ReadOptions { name, sheet, encoding, separator, header, x, y, latitude_first, ..ReadOptions::default() }
}

/// Only one file can play this role: the one that was given it, or else the latest.
fn leave_one(readings: &mut [Reading], role: Role) {
    let rivals = readings.iter().filter(|reading| reading.role == role);
    let kept = rivals
        .max_by_key(|reading| (reading.source.role.is_some(), reading.source.turn))
        .map(|reading| reading.source.id);
    for reading in
        readings.iter_mut().filter(|reading| reading.role == role && Some(reading.source.id) != kept)
    {
        reading.role = Role::Unused;
    }
}

async fn read<T: Readable>(
    engine: &impl Engine,
    source: &Source,
    options: &ReadOptions,
) -> Result<T, Failure> {
    match &source.file {
        Some(file) => engine.read(file, &source.companions, options).await,
        None => Err(Failure::saying("The browser no longer has this file. Pick it again.")),
    }
}

async fn read_layer(
    engine: &impl Engine,
    Reading { source, role, inspection, .. }: &Reading,
) -> Result<Layer, Failure> {
    let options = &source.options;
    Ok(match role {
        Role::Points => {
            // The suggested column holds the types until another, or an empty name, is given.
            let suggested = inspection.as_deref().and_then(Inspection::suggested_types);
            let type_column = options.type_column.clone().or(suggested).filter(|name| !name.is_empty());
            Layer::Points(
                read(engine, source, &ReadOptions { type_column, compact: Some(true), ..options.clone() })
                    .await?,
            )
        }
        Role::Distance => {
            let is_drawn = |seen: &Rc<Inspection>| seen.geometry && seen.kind != LayerKind::Points;
            let shapes = inspection.as_ref().is_some_and(is_drawn).then_some(true);
            Layer::Points(
                read(engine, source, &ReadOptions { type_column: None, shapes, ..options.clone() }).await?,
            )
        }
        Role::Window => Layer::Window(read(engine, source, options).await?),
        Role::Unused => Layer::Nothing,
        Role::Covariate => {
            let offered = inspection.as_ref().map_or(&[][..], |inspection| &inspection.values);
            // Polygons have many attributes, such as codes and names, that nobody means to model.
            let most =
                if inspection.as_ref().is_some_and(|seen| seen.geometry) { 1 } else { MOST_COVARIATES };
            let columns = match options.value.is_none() && (1..=most).contains(&offered.len()) {
                true => offered.iter().cloned().map(Some).collect(),
                false => vec![options.value.clone()],
            };
            let mut rasters = Vec::new();
            for value in columns {
                let raster =
                    read(engine, source, &ReadOptions { value: value.clone(), ..options.clone() }).await?;
                rasters.push((value.filter(|_| !offered.is_empty()), raster));
            }
            Layer::Rasters(rasters)
        }
    })
}
