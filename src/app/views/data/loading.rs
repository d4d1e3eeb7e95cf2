//! Reads each file of a plan, reusing what has been read, and gathers the layers into one request.

use std::rc::Rc;

use super::plan::{Plan, Role, Source, split_name};
use crate::{Inspection, LayerKind, Points, PrepareRequest, Raster, ReadOptions, Region, app::kit::*};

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
    pub fn notes(&self) -> Vec<String> {
        match &self.layer {
            Ok(Layer::Points(Points { notes, .. }) | Layer::Window(Region { notes, .. })) => notes.clone(),
            Ok(Layer::Rasters(rasters)) => {
                let all: Vec<&String> = rasters.iter().flat_map(|(_, raster)| &raster.notes).collect();
                (0..all.len()).filter(|&i| !all[..i].contains(&all[i])).map(|i| all[i].clone()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The name of its covariate, if that comes from this `column` or from no column.
    pub fn covariate_name(&self, column: Option<&str>) -> String {
        let says_something = |column: &&str| {
            !["z", "value", "values", "layer"].contains(&&*column.to_ascii_lowercase())
                && !column.starts_with("column ")
        };
        let stem = split_name(self.source.name()).0;
        let name = column.filter(says_something).unwrap_or(stem).replace(|c: char| !c.is_alphanumeric(), "_");
        if self.role == Role::Distance { format!("to_{name}") } else { name }
    }
}

/// Reads every file of the plan, but for those that were read in the same way `before`.
pub async fn read_all(runner: &Runner, plan: &Plan, before: &[Reading]) -> Vec<Reading> {
    let earlier = |source: &Source| {
        before.iter().find(|reading| reading.source.id == source.id && reading.source.file == source.file)
    };
    let mut readings = Vec::new();
    for source in &plan.sources {
        runner.report(&format!("Opening {}", source.name()), 0.0);
        let same = earlier(source)
            .filter(|reading| layout_of(&reading.source.options) == layout_of(&source.options));
        let inspection = match same.and_then(|reading| reading.inspection.clone()) {
            Some(inspection) => Ok(inspection),
            None => read(runner, "inspect", source, &layout_of(&source.options)).await.map(Rc::new),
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
        runner.report(&format!("Reading {}", reading.source.name()), index as f64 / count);
        let is_same = |old: &&Reading| {
            old.role == reading.role && old.source.options == reading.source.options && old.layer.is_ok()
        };
        reading.layer = match earlier(&reading.source).filter(is_same) {
            Some(old) => old.layer.clone(),
            None => read_layer(runner, reading).await,
        };
    }
    readings
}

/// The options that decide how a file is cut into columns, which are all that a preview depends on.
fn layout_of(options: &ReadOptions) -> ReadOptions {
    let ReadOptions { name, sheet, encoding, separator, header, x, y, .. } = options.clone();
    ReadOptions { name, sheet, encoding, separator, header, x, y, ..ReadOptions::default() }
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

async fn read<T: serde::de::DeserializeOwned>(
    runner: &Runner,
    operation: &str,
    source: &Source,
    options: &ReadOptions,
) -> Result<T, Failure> {
    match &source.file {
        Some(file) => runner.read(operation, file, options).await,
        None => Err(Failure {
            code: String::new(),
            message: "The browser no longer has this file. Pick it again.".into(),
        }),
    }
}

async fn read_layer(
    runner: &Runner,
    Reading { source, role, inspection, .. }: &Reading,
) -> Result<Layer, Failure> {
    let options = &source.options;
    Ok(match role {
        Role::Points | Role::Distance => Layer::Points(read(runner, "readPoints", source, options).await?),
        Role::Window => Layer::Window(read(runner, "readWindow", source, options).await?),
        Role::Unused => Layer::Nothing,
        Role::Covariate => {
            let offered = inspection.as_ref().map_or(&[][..], |inspection| &inspection.values);
            let columns = match options.value.is_none() && (1..=MOST_COVARIATES).contains(&offered.len()) {
                true => offered.iter().cloned().map(Some).collect(),
                false => vec![options.value.clone()],
            };
            let mut rasters = Vec::new();
            for value in columns {
                let raster = read(
                    runner,
                    "readRaster",
                    source,
                    &ReadOptions { value: value.clone(), ..options.clone() },
                )
                .await?;
                rasters.push((value.filter(|_| !offered.is_empty()), raster));
            }
            Layer::Rasters(rasters)
        }
    })
}

/// The file and columns of the points, and the systems of all layers. None while a file cannot be read.
pub fn frame(readings: &[Reading]) -> Option<Vec<String>> {
    let mut parts: Vec<String> = Vec::new();
    // Points in no named system are never moved, whatever other layers come.
    let stays = |reading: &Reading| {
        reading.role == Role::Points && matches!(&reading.layer, Ok(Layer::Points(Points { crs: None, .. })))
    };
    let may_move = !readings.iter().any(stays);
    for Reading { source, role, layer, .. } in readings.iter().filter(|reading| reading.role != Role::Unused)
    {
        if *role == Role::Points {
            parts.extend(
                [&source.options.name, &source.options.x, &source.options.y].into_iter().flatten().cloned(),
            );
        }
        match layer.as_ref().ok()? {
            _ if !may_move => {}
            Layer::Points(Points { crs, .. }) | Layer::Window(Region { crs, .. }) => {
                parts.extend(crs.clone())
            }
            Layer::Rasters(rasters) => {
                parts.extend(rasters.iter().filter_map(|(_, raster)| raster.crs.clone()))
            }
            Layer::Nothing => {}
        }
    }
    Some(parts.into_iter().fold(Vec::new(), |mut set, part| {
        if let Err(place) = set.binary_search(&part) {
            set.insert(place, part);
        }
        set
    }))
}

/// The layers of the `readings`, added to those of `base` unless they bring their own points.
pub fn gather(plan: &Plan, readings: &[Reading], base: &Data) -> PrepareRequest {
    let mut request =
        PrepareRequest { outline: plan.outline, edits: plan.edits.clone(), ..PrepareRequest::default() };
    if !readings.iter().any(|reading| reading.role == Role::Points) {
        (request.points, request.window, request.covariates) =
            (base.points.clone(), base.window.clone(), base.covariates.clone());
    }
    for reading in readings {
        let chosen = reading.source.covariate.clone();
        match reading.layer.clone() {
            Ok(Layer::Points(points)) if reading.role == Role::Points => request.points = points,
            Ok(Layer::Points(points)) => {
                let name = unused_name(&request, chosen.unwrap_or_else(|| reading.covariate_name(None)));
                request.distances.insert(name, points);
            }
            Ok(Layer::Window(window)) => request.window = Some(window),
            Ok(Layer::Rasters(rasters)) => {
                let chosen = chosen.filter(|_| rasters.len() == 1);
                for (column, raster) in rasters {
                    let name = chosen.clone().unwrap_or_else(|| reading.covariate_name(column.as_deref()));
                    request.covariates.insert(unused_name(&request, name), raster);
                }
            }
            Ok(Layer::Nothing) | Err(_) => {}
        }
    }
    for source in &plan.slopes {
        if request.covariates.get(source).is_some_and(|raster| raster.levels.is_none()) {
            request.slopes.insert(unused_name(&request, format!("{source}_slope")), source.clone());
        }
    }
    request.window = request.window.filter(|_| plan.outline.is_none());
    request
}

/// `name`, with a number after it if a coordinate or another covariate has it.
fn unused_name(request: &PrepareRequest, name: String) -> String {
    let is_free = |name: &String| {
        !(["", "x", "y"].contains(&name.as_str())
            || request.covariates.contains_key(name)
            || request.distances.contains_key(name)
            || request.slopes.contains_key(name))
    };
    std::iter::once(name.clone())
        .chain((2..).map(|number| format!("{name}_{number}")))
        .find(is_free)
        .unwrap_or(name)
}
