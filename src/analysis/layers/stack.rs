//! Brings the layers of a request into one planar coordinate system.

use indexmap::IndexMap;

use super::{Layers, Points, Region, frame::Frame};
use crate::{
    geometry::Rect,
    input::{crs, formats},
    model::Covariates,
    support::{Notes, Result, Topic, error::fail, limits, text},
};

/// Past this width in metres, the local projection bends distances by more than about 1%.
const WIDEST_UNBENT: f64 = 3.5e6;

/// A request's layers, and any other sets of points that must share their coordinates.
pub struct Stack {
    pub points: Points,
    pub window: Option<Region>,
    pub covariates: Covariates,
    pub others: IndexMap<String, Points>,
}

impl Stack {
    pub fn new(layers: &Layers, others: impl IntoIterator<Item = (String, Points)>) -> Self {
        Self {
            points: layers.points.clone(),
            window: layers.window.cloned(),
            covariates: layers.covariates.clone(),
            others: others.into_iter().collect(),
        }
    }

    /// Every layer's system, those that lose most by being projected first.
    fn systems(&mut self) -> impl Iterator<Item = &mut Option<String>> {
        let rasters = self.covariates.values_mut().map(|raster| &mut raster.crs);
        let points = [&mut self.points].into_iter().chain(self.others.values_mut());
        rasters
            .chain(self.window.iter_mut().map(|window| &mut window.crs))
            .chain(points.map(|points| &mut points.crs))
    }

    /// In the order of [`Self::systems`].
    fn frames(&mut self) -> Result<Vec<Frame>> {
        let mut extents = Vec::new();
        for (name, raster) in &self.covariates {
            raster.check(name)?;
            extents.push((format!("`{name}`"), raster.bounds()));
        }
        if let Some(window) = &self.window {
            extents
                .push(("the window".to_owned(), Rect::around(window.outline(true)?.into_iter().flatten())));
        }
        extents.push(("the points".to_owned(), Rect::around(self.points.footprint())));
        extents.extend(
            self.others.iter().map(|(name, points)| (format!("`{name}`"), Rect::around(points.footprint()))),
        );
        let frame = |((name, extent), crs): ((String, Rect), &mut Option<String>)| {
            let crs = crs.as_deref().map(crs::canonical).transpose()?;
            let in_degrees = crs.as_deref().map_or(Ok(false), |crs| crs::is_degrees(crs, &extent))?;
            Ok(Frame { name, extent, crs, in_degrees })
        };
        extents.into_iter().zip(self.systems()).map(frame).collect()
    }

    /// Gives each layer that names no system that of a layer which it overlaps.
    pub fn labelled(mut self, notes: &mut Notes) -> Result<Self> {
        if self.systems().all(|crs| crs.is_none()) {
            if crs::looks_like_degrees(&Rect::around(self.points.footprint())) {
                notes.warn(
                    Topic::Coordinates,
                    "The coordinates could be longitude and latitude, but were analysed as they are. Set the \
                     points' [[crs]] to `lonlat` to project them, or to `planar` if they are lengths.",
                );
            }
            return Ok(self);
        }
        if self.points.x.is_empty() {
            fail!(TooFewPoints, "The pattern has no points. Check the file and any filter.");
        }
        let frames = self.frames()?;
        let placed: Vec<&Frame> = frames.iter().filter(|frame| frame.is_placed()).collect();
        for (frame, crs) in frames.iter().zip(self.systems()) {
            *crs = if frame.is_placed() || placed.is_empty() {
                &frame.crs
            } else {
                &frame.host(&placed, notes)?.crs
            }
            .clone();
        }
        Ok(self)
    }

    /// Converts labelled layers to a projected system that one of them has, or else to local metres.
    pub fn projected(mut self, notes: &mut Notes) -> Result<Self> {
        if self.points.crs.as_deref().is_none_or(|crs| crs == crs::PLANAR) {
            return Ok(self);
        }
        let frames = self.frames()?;
        let kept = frames.iter().find(|frame| !frame.in_degrees && !crs::is_mercator(frame.system()));
        let (rasters, rest) = frames.split_at(self.covariates.len());
        let (window, points) = rest.split_at(usize::from(self.window.is_some()));
        let target = match kept {
            Some(frame) => frame.system().to_owned(),
            None => points[0].local_system(&self.points)?,
        };
        let mut moved = Vec::new();
        let mut towards = |frame| {
            Frame::towards(frame, &target).inspect(|way| moved.extend(way.is_some().then_some(frame)))
        };
        for (frame, points) in
            points.iter().zip([&mut self.points].into_iter().chain(self.others.values_mut()))
        {
            if let Some(way) = towards(frame)? {
                let Points { x, y, .. } = Points::of(&way.points(&points.checked()?)?);
                let hull = points.hull.as_deref().map(|hull| way.points(hull)).transpose()?;
                *points =
                    Points { x, y, hull, unit: kept.is_none().then(|| "m".to_owned()), ..points.clone() };
            }
        }
        let mut wanted = Rect::around(self.points.footprint());
        if let (Some(region), [frame]) = (&mut self.window, window) {
            if let Some(way) = towards(frame)? {
                let rings = region.outline(frame.in_degrees)?;
                limits::check(
                    rings.iter().map(Vec::len).sum(),
                    limits::VERTICES,
                    "window vertices",
                    "Simplify the outline.",
                )?;
                *region = Region {
                    notes: region.notes.clone(),
                    remarks: region.remarks.clone(),
                    ..Region::polygon(way.rings(rings)?)
                };
            }
            wanted = Rect::around(region.outline(false)?.into_iter().flatten());
        }
        for (frame, raster) in rasters.iter().zip(self.covariates.values_mut()) {
            if let Some(way) = towards(frame)? {
                *raster = way.raster(raster, &wanted, self.window.is_some())?;
            }
        }
        if !moved.is_empty() && frames.iter().any(|frame| frame.crs != frames[0].crs) {
            frames.iter().for_each(|frame| formats::check_datum(frame.system(), notes));
        }
        report(&moved, kept, &target, notes);
        if kept.is_none() && wanted.longer_side() > WIDEST_UNBENT {
            let width = text::number(wanted.longer_side() / 1e3);
            notes.warn(Topic::Coordinates, format!(
                "The data are {width} km across. Their map keeps areas, but bends distances near its edge."
            ));
        }
        self.systems().for_each(|crs| *crs = Some(target.clone()));
        Ok(self)
    }
}

fn report(moved: &[&Frame], kept: Option<&Frame>, target: &str, notes: &mut Notes) {
    let destination = match kept {
        Some(frame) => format!("{}, the system of {}", crs::describe(target), frame.name),
        None => format!("local metres, keeping areas (`{target}`)"),
    };
    for group in moved.chunk_by(|a, b| a.crs == b.crs) {
        let names = group.iter().map(|frame| frame.name.as_str()).collect::<Vec<_>>().join(" and ");
        notes.say(
            Topic::Coordinates,
            format!("Projected {names} from {} to {destination}.", crs::describe(group[0].system())),
        );
    }
}
