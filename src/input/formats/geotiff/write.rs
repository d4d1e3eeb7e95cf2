//! A raster as a GeoTIFF, with the keys of its coordinate system.

use std::io::Cursor;

use proj4rs::Proj;
use tiff::{
    TiffResult,
    encoder::{Compression, DeflateLevel, TiffEncoder, colortype::Gray64Float},
    tags::Tag,
};

use super::keys::*;
use crate::{
    geometry::Raster,
    input::{
        crs,
        formats::{
            Plot,
            systems::definitions::{self, parameter},
        },
    },
    support::{Code, Result, error::fail},
};

const CITATION: u16 = 3073;
/// PROJ's names of datums, with the EPSG codes of their geographic systems.
const DATUMS: [(&str, u16); 9] = [
    ("WGS84", 4326),
    ("NAD83", 4269),
    ("GGRS87", 4121),
    ("OSGB36", 4277),
    ("potsdam", 4314),
    ("carthage", 4223),
    ("hermannskogel", 4312),
    ("ire65", 4299),
    ("nzgd49", 4272),
];

/// `system` is a canonical name, if the raster has a place on the Earth.
pub fn write(raster: &Raster, system: Option<&str>) -> Result<Vec<u8>> {
    let (plot, map) =
        system.map_or((None, None), |system| (Plot::split(system).0, Some(Plot::split(system).1)));
    let Some(keys) = map.map_or(Some(Keys::default()), keys_of) else {
        fail!(
            BadArgument,
            "A GeoTIFF cannot name the system {}. Give its EPSG code or WKT as [[crs]], or `planar` to name none.",
            crs::describe(map.unwrap_or_default())
        );
    };
    encode(raster, plot, &keys).map_err(|cause| {
        Code::BadRaster.because(format!("The GeoTIFF cannot be written: {cause}. Crop the raster."))
    })
}

fn encode(raster: &Raster, plot: Option<Plot>, keys: &Keys) -> TiffResult<Vec<u8>> {
    let mut bytes = Cursor::new(Vec::new());
    let mut tiff = TiffEncoder::new(&mut bytes)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
    let mut image = tiff.new_image::<Gray64Float>(raster.nx as u32, raster.ny as u32)?;
    let (tags, [west, north]) = (image.encoder(), [raster.x0, raster.bounds().ymax]);
    if let Some(plot) = plot {
        let [x, y] = plot.on_map([west, north]);
        let [across, down] = [[raster.dx, 0.0], [0.0, -raster.dy]].map(|step| plot.turned(step));
        let matrix =
            [[across[0], down[0], 0.0, x], [across[1], down[1], 0.0, y], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
        tags.write_tag(Tag::ModelTransformationTag, matrix.as_flattened())?;
    } else {
        tags.write_tag(Tag::ModelPixelScaleTag, &[raster.dx, raster.dy, 0.0][..])?;
        tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, west, north, 0.0][..])?;
    }
    let mut entries: Vec<[u16; 4]> = keys.codes.iter().map(|(&key, &code)| [key, 0, 1, code]).collect();
    let mut doubles = Vec::new();
    for (&key, numbers) in &keys.numbers {
        entries.push([key, Tag::GeoDoubleParamsTag.to_u16(), numbers.len() as u16, doubles.len() as u16]);
        doubles.extend_from_slice(numbers);
    }
    if !doubles.is_empty() {
        tags.write_tag(Tag::GeoDoubleParamsTag, &doubles[..])?;
    }
    if !keys.text.is_empty() {
        entries.push([CITATION, Tag::GeoAsciiParamsTag.to_u16(), keys.text.len() as u16, 0]);
        tags.write_tag(Tag::GeoAsciiParamsTag, keys.text.as_str())?;
    }
    if !entries.is_empty() {
        entries.push([RASTER_TYPE, 0, 1, 1]);
        entries.sort_unstable();
        entries.insert(0, [1, 1, 0, entries.len() as u16]);
        tags.write_tag(Tag::GeoKeyDirectoryTag, entries.as_flattened())?;
    }
    tags.write_tag(Tag::GdalNodata, "nan")?;
    image.write_data(&raster.values.rchunks(raster.nx).flatten().copied().collect::<Vec<_>>())?;
    Ok(bytes.into_inner())
}

fn keys_of(name: &str) -> Option<Keys> {
    let definition = definitions::of(name).filter(|definition| definition.is_ascii());
    let map = definition.as_ref().and_then(|definition| Proj::from_proj_string(definition).ok());
    let is_geographic = map.as_ref().is_some_and(Proj::is_latlong);
    let code = match name.strip_prefix("EPSG:") {
        _ if map.as_ref().is_some_and(|map| map.projname() == "webmerc") => Some(3857),
        Some(code) => code.parse().ok(),
        None => definitions::own_code(name),
    };
    // A code that adds a system of heights is not that of a map.
    let is_flat = definition.as_ref().is_none_or(|definition| parameter(definition, "vunits").is_none());
    let mut keys = Keys::default();
    keys.codes.insert(MODEL_TYPE, 1 + u16::from(is_geographic));
    match code.filter(|&code| is_flat && code < USER_DEFINED.into()) {
        Some(code) => {
            _ = keys
                .codes
                .insert(if is_geographic { GEOGRAPHIC_SYSTEM } else { PROJECTED_SYSTEM }, code as u16)
        }
        None if name.starts_with("PROJCS[") && name.is_ascii() && name.len() < 10_000 => {
            keys.codes.insert(MODEL_TYPE, USER_DEFINED);
            keys.text = format!("ESRI PE String = {name}|");
        }
        None => {
            let (definition, map) = (definition?, map?);
            add_earth(&mut keys, &definition, &map)?;
            if !is_geographic {
                add_projection(&mut keys, &definition, &map)?;
            }
        }
    }
    Some(keys)
}

fn add_earth(keys: &mut Keys, definition: &str, map: &Proj) -> Option<()> {
    keys.codes.insert(ANGULAR_UNIT, 9102);
    if let (Some(datum), None) = (parameter(definition, "datum"), parameter(definition, "towgs84")) {
        keys.codes.insert(GEOGRAPHIC_SYSTEM, DATUMS.iter().find(|known| known.0 == datum)?.1);
        return Some(());
    }
    let (major, minor) = map.ellipse_parameters();
    keys.codes.extend([GEOGRAPHIC_SYSTEM, DATUM, ELLIPSOID].map(|key| (key, USER_DEFINED)));
    let prime = map.from_greenwich().to_degrees();
    keys.numbers.extend([
        (MAJOR_AXIS, vec![major]),
        (MINOR_AXIS, vec![minor]),
        (PRIME_LONGITUDE, vec![prime]),
    ]);
    if let Some(shift) = parameter(definition, "towgs84") {
        keys.numbers.insert(TO_WGS84, shift.split(',').map(|part| part.parse().ok()).collect::<Option<_>>()?);
    }
    Some(())
}

fn add_projection(keys: &mut Keys, definition: &str, map: &Proj) -> Option<()> {
    let unit = map.to_meter();
    let known_unit = UNITS.iter().find(|known| (known.1 / unit - 1.0).abs() < 1e-12).map(|known| known.0);
    keys.codes.extend([(PROJECTED_SYSTEM, USER_DEFINED), (LINEAR_UNIT, known_unit.unwrap_or(USER_DEFINED))]);
    keys.numbers.extend(known_unit.is_none().then(|| (UNIT_SIZE, vec![unit])));
    let name = parameter(definition, "proj").filter(|_| map.is_normalized_axis())?;
    if name == "utm" {
        let zone = parameter(definition, "zone")?.parse::<u8>().ok()?;
        keys.codes.insert(
            PROJECTION,
            u16::from(zone) + if definition.contains("+south") { 16_100 } else { 16_000 },
        );
        return Some(());
    }
    let stated =
        |key| parameter(definition, key).or_else(|| parameter(definition, "k").filter(|_| key == "k_0"));
    let code = match name {
        "lcc" if stated("lat_2").is_none() => (stated("lat_0") == stated("lat_1")).then_some(9)?,
        "omerc" if stated("gamma").is_none() => None?,
        "omerc" if definition.contains("+no_uoff") => 3,
        "stere" if map.latitude_of_origin().cos() < 1e-9 => POLAR_STEREOGRAPHIC,
        _ => METHODS.iter().find(|method| method.1 == name)?.0,
    };
    let (_, _, parameters) = METHODS.iter().find(|method| method.0 == code)?;
    // A scale that the method has no key for would be lost.
    if stated("k_0").is_some_and(|scale| scale.parse() != Ok(1.0))
        && parameters.iter().all(|known| known.0 != "k_0")
    {
        return None;
    }
    keys.codes.extend([(PROJECTION, USER_DEFINED), (METHOD, code)]);
    let has_true_latitude = stated("lat_ts").is_some_and(|latitude| latitude.parse() != Ok(0.0));
    for &(name, places) in parameters.iter().chain(&OFFSETS) {
        let value = match (name, stated(name)) {
            // Mercator is true at a latitude, or else has a scale at the equator.
            ("k_0", _) if code == MERCATOR && has_true_latitude => continue,
            ("lat_ts", _) if code == MERCATOR && !has_true_latitude => continue,
            ("x_0" | "y_0", Some(value)) => value.parse::<f64>().ok()? / unit,
            (_, Some(value)) => value.parse().ok()?,
            ("k_0", None) => 1.0,
            ("lat_ts", None) if code == POLAR_STEREOGRAPHIC => 90_f64.copysign(map.latitude_of_origin()),
            ("lat_ts", None) => continue,
            (_, None) => 0.0,
        };
        keys.numbers.insert(places[0], vec![value]);
    }
    Some(())
}
