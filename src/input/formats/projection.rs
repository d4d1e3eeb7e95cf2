//! Conversion between coordinate systems.

use proj4rs::{Proj, adaptors::transform_xy};

use super::definitions;
use crate::{
    geometry::Point,
    input::crs,
    support::{Code, Notes, Result, Topic},
};

pub struct Projection {
    from: Proj,
    to: Proj,
}

impl Projection {
    /// Both systems are canonical names.
    pub fn new(from: &str, to: &str) -> Result<Self> {
        Ok(Self { from: look_up(from)?, to: look_up(to)? })
    }

    pub fn forward(&self, point: Point) -> Option<Point> {
        convert(&self.from, &self.to, point)
    }

    pub fn inverse(&self, point: Point) -> Option<Point> {
        convert(&self.to, &self.from, point)
    }
}

/// Warns if layers in this system cannot be placed exactly against those in others.
pub fn check_datum(name: &str, notes: &mut Notes) {
    if definitions::of(name).is_some_and(|definition| !definitions::has_datum(&definition)) {
        notes.warn(Topic::Coordinates, format!("The datum of {} is not known, so layers in other systems may be a few hundred metres out. Set [[crs]] to its EPSG code, or convert the layers in a GIS.", crs::describe(name)));
    }
}

pub fn is_geographic(name: &str) -> Result<bool> {
    Ok(look_up(name)?.is_latlong())
}

fn convert(from: &Proj, to: &Proj, point: Point) -> Option<Point> {
    let [x, y] = if from.is_latlong() { point.map(f64::to_radians) } else { point };
    let converted = Point::from(transform_xy(from, to, x, y).ok()?);
    let converted = if to.is_latlong() { converted.map(f64::to_degrees) } else { converted };
    converted.iter().all(|value| value.is_finite()).then_some(converted)
}

fn look_up(name: &str) -> Result<Proj> {
    // proj4rs slices its parameters by the byte, and panics inside a longer character.
    let definition = definitions::of(name).filter(|definition| definition.is_ascii());
    definition.and_then(|definition| Proj::from_proj_string(&definition).ok()).ok_or_else(|| {
        Code::BadArgument.because(format!(
            "The coordinate system {} is not one that Stipple can convert. Export every layer in one projected \
             system, such as UTM, or set [[crs]] to `planar` if they already share one.",
            crs::describe(name)
        ))
    })
}
