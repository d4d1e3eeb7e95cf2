//! Where one layer lies, and how it is carried to another's coordinates.

use super::Points;
use crate::{
    geometry::Rect,
    input::{
        crs,
        reproject::{Reprojection, local_system},
    },
    support::{Notes, Result, Topic, error::fail},
};

/// What is known of where one layer lies.
pub struct Frame {
    pub name: String,
    pub extent: Rect,
    pub crs: Option<String>,
    pub in_degrees: bool,
}

impl Frame {
    pub fn system(&self) -> &str {
        self.crs.as_deref().unwrap_or(crs::PLANAR)
    }

    /// Whether it has a known place on the Earth.
    pub fn is_placed(&self) -> bool {
        self.system() != crs::PLANAR
    }

    /// The placed layer whose system this one shares.
    pub fn host<'a>(&self, placed: &[&'a Self], notes: &mut Notes) -> Result<&'a Self> {
        let overlaps = |other: &&&Self| {
            let meets = |turn: f64| {
                let turned =
                    Rect { xmin: self.extent.xmin + turn, xmax: self.extent.xmax + turn, ..self.extent };
                turned.intersection(&other.extent.grown(other.extent.longer_side())).shorter_side() >= 0.0
            };
            match other.in_degrees {
                true => {
                    self.crs.is_none()
                        && crs::could_be_degrees(&self.extent)
                        && [0.0, 360.0, -360.0].into_iter().any(meets)
                }
                false => meets(0.0),
            }
        };
        let Some(host) = placed.iter().find(overlaps) else {
            fail!(
                BadArgument,
                "The coordinates do not match. Those of {} are in {} ({}), and those of {} are in no named system \
                 ({}). Set [[crs]] on the latter, to `lonlat` or an EPSG code, or give both in the same coordinates.",
                placed[0].name,
                crs::describe(placed[0].system()),
                placed[0].extent,
                self.name,
                self.extent
            );
        };
        notes.say(
            Topic::Coordinates,
            format!(
                "The coordinates of {} were taken to be in {}, like those of {}.",
                self.name,
                crs::describe(host.system()),
                host.name
            ),
        );
        Ok(host)
    }

    /// The system in metres that is centred on `points`, whose frame this is.
    pub fn local_system(&self, points: &Points) -> Result<String> {
        points.checked()?;
        let footprint: Vec<_> = points.footprint().collect();
        Ok(local_system(match self.in_degrees {
            true => footprint,
            false => {
                Reprojection::new(&self.name, [self.system(), crs::LON_LAT], false)?.points(&footprint)?
            }
        }))
    }

    /// The way to `target`, unless the layer is there already.
    pub fn towards<'a>(&'a self, target: &'a str) -> Result<Option<Reprojection<'a>>> {
        if self.system() == target {
            return Ok(None);
        }
        if self.in_degrees && !crs::could_be_degrees(&self.extent) {
            fail!(
                BadArgument,
                "The coordinates of {} should be degrees, but span {}. Check [[crs]], and that x is longitude.",
                self.name,
                self.extent
            );
        }
        let way = Reprojection::new(&self.name, [self.system(), target], self.in_degrees)?;
        Ok((!way.changes_nothing(&self.extent)).then_some(way))
    }
}
