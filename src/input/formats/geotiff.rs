//! GeoTIFF (OGC 19-008r4), with GDAL's tags for missing cells and scaled values.

use std::io::Cursor;

use tiff::tags::Tag;

use super::tiff_cells::{self, Tiff, unreadable};
use crate::{
    input::{
        crs,
        options::ReadOptions,
        raster::{Grid, check_cells},
    },
    support::{Notes, Result, Topic, error::fail},
};

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const PROJECTED_SYSTEM: u16 = 3072;
const USER_DEFINED: u16 = 32767;
const GDAL_METADATA: Tag = Tag::Unknown(42112);

pub fn read(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Grid> {
    let mut tiff = Tiff::new(Cursor::new(bytes)).map_err(unreadable)?;
    let shape = <[u32; 2]>::from(tiff.dimensions().map_err(unreadable)?).map(|count| count as usize);
    check_cells(shape)?;
    let bands = tiff.get_tag_unsigned::<u16>(Tag::SamplesPerPixel).map_or(1, usize::from);
    let band = match options.value.as_deref().map(|band| band.trim().parse::<usize>()) {
        None if bands == 1 => 0,
        None => fail!(
            AmbiguousFile,
            "Which of the GeoTIFF's {bands} bands is the covariate? Set [[value]] to its number."
        ),
        Some(Ok(band)) if (1..=bands).contains(&band) => band - 1,
        Some(_) => {
            fail!(BadArgument, "[[value]] is not a band of the GeoTIFF. Give a number from 1 to {bands}.")
        }
    };
    let mut values = tiff_cells::read(bytes, &mut tiff, shape, band)?;
    let text = |tiff: &mut Tiff, tag| tiff.get_tag_ascii_string(tag).unwrap_or_default();
    let mut nodata = text(&mut tiff, Tag::GdalNodata).trim().parse::<f64>().ok();
    let metadata = text(&mut tiff, GDAL_METADATA);
    let [scale, offset] =
        [("scale", 1.0), ("offset", 0.0)].map(|(role, usual)| item(&metadata, band, role).unwrap_or(usual));
    if [scale, offset] != [1.0, 0.0] {
        notes.say(
            Topic::Reading,
            format!(
                "The stored values were multiplied by {scale} and shifted by {offset}, as the file asks."
            ),
        );
        values.iter_mut().chain(&mut nodata).for_each(|value| *value = *value * scale + offset);
    }
    let keys = tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let key = |id| keys.chunks_exact(4).skip(1).find(|entry| entry[..2] == [id, 0]).map(|entry| entry[3]);
    let grid = match &options.extent {
        Some(extent) => Grid::filling(extent, shape, values),
        None => place(&mut tiff, key(RASTER_TYPE) == Some(2), shape, values)?,
    };
    let code =
        |id| key(id).filter(|code| (1..USER_DEFINED).contains(code)).map(|code| format!("EPSG:{code}"));
    let crs = match key(MODEL_TYPE) {
        Some(2) => code(GEOGRAPHIC_SYSTEM).or(Some(crs::LON_LAT.to_owned())),
        _ => code(PROJECTED_SYSTEM),
    };
    if crs.is_none() && options.crs.is_none() && key(MODEL_TYPE).is_some() {
        notes.say(
            Topic::Coordinates,
            "The GeoTIFF's coordinate system has no EPSG code. If other layers use another, set [[crs]].",
        );
    }
    Ok(Grid { nodata, crs, ..grid })
}

/// The number in GDAL's `<Item sample="0" role="scale">0.1</Item>`.
fn item(metadata: &str, band: usize, role: &str) -> Option<f64> {
    let (sample, role) = (format!("sample=\"{band}\""), format!("role=\"{role}\""));
    metadata
        .split('<')
        .find(|item| item.contains(&sample) && item.contains(&role))?
        .split_once('>')?
        .1
        .trim()
        .parse()
        .ok()
}

/// `is_centred` tells whether the file locates the centres of cells, and not their corners.
fn place(tiff: &mut Tiff, is_centred: bool, shape: [usize; 2], values: Vec<f64>) -> Result<Grid> {
    let tags = [Tag::ModelTransformationTag, Tag::ModelPixelScaleTag, Tag::ModelTiepointTag];
    let [matrix, scale, tie] = tags.map(|tag| tiff.get_tag_f64_vec(tag).unwrap_or_default());
    // `dy` is the step from one row to the next, which is negative when north is up.
    let ([x, y], [dx, dy]) = match (&matrix[..], &scale[..], &tie[..]) {
        (_, &[dx, dy, ..], &[column, row, _, x, y, ..]) => ([x - column * dx, y + row * dy], [dx, -dy]),
        (&[dx, 0.0, _, x, 0.0, dy, _, y, ..], ..) => ([x, y], [dx, dy]),
        ([_, ..], ..) => fail!(BadRaster, "The GeoTIFF's grid is rotated. Warp it to a grid with north up."),
        _ => fail!(
            AmbiguousFile,
            "Where does this TIFF lie? It has no coordinates, so set [[extent]] to its outer edges."
        ),
    };
    let [x, y] = if is_centred { [x - dx / 2.0, y - dy / 2.0] } else { [x, y] };
    Ok(match dy < 0.0 {
        true => Grid::from_north([x, y + dy * shape[1] as f64], [dx, -dy], shape, values),
        false => Grid::new([x, y], [dx, dy], shape, values),
    })
}
