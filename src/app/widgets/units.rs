//! Lengths and intensities in the data's unit, or in kilometres where metres are too small.

use crate::{
    Raster, Region,
    app::selection::data,
    plot::{Map, length_in_words},
    support::text,
};

/// A map of the data's plane.
pub fn map_of(window: Option<&Region>) -> Map {
    Map::new(window).placed_as(&data().points)
}

/// A length with its unit, if that is known.
pub fn length(value: f64) -> String {
    match data().points.length_unit() {
        Some("m") => length_in_words(value),
        Some(unit) => format!("{} {unit}", text::number(value)),
        None => text::number(value),
    }
}

/// The name of an axis of distances.
pub fn distance_axis(name: &str) -> String {
    data().points.length_unit().map_or(name.into(), |unit| format!("{name} ({unit})"))
}

/// The name of an intensity's unit.
pub fn per_area() -> String {
    data().points.length_unit().map_or("per unit area".into(), |unit| format!("per {unit}²"))
}

/// The name and values of an `intensity` for a map, and what it was multiplied by.
pub fn intensity_layer(intensity: &Raster) -> (String, Raster, f64) {
    let is_wide = data().points.length_unit() == Some("m") && intensity.bounds().longer_side() >= 1e4;
    if !is_wide {
        return (format!("Points {}", per_area()), intensity.clone(), 1.0);
    }
    let values = intensity.values.iter().map(|value| value * 1e6).collect();
    ("Points per km²".into(), Raster { values, ..intensity.clone() }, 1e6)
}
