//! GeoTIFF (OGC 19-008r4), with GDAL's tags for missing cells and scaled values.

use std::{borrow::Cow, io::Cursor};

use tiff::{
    TiffError,
    decoder::{Decoder, DecodingResult},
    tags::Tag,
};

use super::damaged;
use crate::{
    input::{
        crs,
        options::ReadOptions,
        raster::{Grid, check_cells},
    },
    support::{Code, Error, Notes, Result, error::fail},
};

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const PROJECTED_SYSTEM: u16 = 3072;
const USER_DEFINED: u16 = 32767;
const GDAL_METADATA: Tag = Tag::Unknown(42112);

pub fn read(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Grid> {
    let bytes = without_colours(bytes);
    let mut tiff = Tiff::new(Cursor::new(&bytes)).map_err(unreadable)?;
    let shape = <[u32; 2]>::from(tiff.dimensions().map_err(unreadable)?).map(|count| count as usize);
    let cells = check_cells(shape)?;
    let bands = tiff.get_tag_unsigned::<u16>(Tag::SamplesPerPixel).map_or(1, usize::from);
    let band = match options.value.as_deref().map(|band| band.trim().parse::<usize>()) {
        None if bands == 1 => 0,
        None => fail!(
            AmbiguousFile,
            "Which of the GeoTIFF's {bands} bands is the covariate? Set `value` to its number."
        ),
        Some(Ok(band)) if (1..=bands).contains(&band) => band - 1,
        Some(_) => {
            fail!(BadArgument, "`value` is not a band of the GeoTIFF. Give a number from 1 to {bands}.")
        }
    };
    let mut values = read_band(&mut tiff, band, bands, cells)?;
    let text = |tiff: &mut Tiff, tag| tiff.get_tag_ascii_string(tag).unwrap_or_default();
    let mut nodata = text(&mut tiff, Tag::GdalNodata).trim().parse::<f64>().ok();
    let metadata = text(&mut tiff, GDAL_METADATA);
    let [scale, offset] =
        [("scale", 1.0), ("offset", 0.0)].map(|(role, usual)| item(&metadata, band, role).unwrap_or(usual));
    if [scale, offset] != [1.0, 0.0] {
        notes.say(format!(
            "The stored values were multiplied by {scale} and shifted by {offset}, as the file asks."
        ));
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
        notes
            .say("The GeoTIFF's coordinate system has no EPSG code. If other layers use another, set `crs`.");
    }
    Ok(Grid { nodata, crs, ..grid })
}

fn unreadable(error: TiffError) -> Error {
    let remedy = "Save one band, with LZW, Deflate or no compression.";
    match error {
        TiffError::UnsupportedError(cause) => {
            Code::BadFile.because(format!("The GeoTIFF cannot be read: {cause}. {remedy}"))
        }
        TiffError::LimitsExceeded => {
            Code::TooLarge.because(format!("The GeoTIFF is too large to unpack. {remedy}"))
        }
        other => damaged("GeoTIFF")(other),
    }
}

/// The decoder refuses a palette and inverts white-is-zero, so such a file is relabelled as plain grey values.
fn without_colours(bytes: &[u8]) -> Cow<'_, [u8]> {
    let value_at = || {
        let mut tiff = Tiff::new(Cursor::new(bytes)).ok()?;
        tiff.get_tag_unsigned::<u16>(Tag::PhotometricInterpretation)
            .ok()
            .filter(|kind| [0, 3].contains(kind))?;
        let directory = usize::try_from(tiff.ifd_pointer()?.0).ok()?;
        let (first, size, value) = if bytes[2..4].contains(&43) { (8, 20, 12) } else { (2, 12, 8) };
        let (tag, low_byte) = if bytes[0] == b'I' { ([6, 1], 0) } else { ([1, 6], 1) };
        let entry = bytes.get(directory + first..)?.chunks_exact(size).position(|entry| entry[..2] == tag)?;
        Some(directory + first + entry * size + value + low_byte)
    };
    let mut relabelled = Cow::Borrowed(bytes);
    if let Some(at) = value_at() {
        relabelled.to_mut()[at] = 1;
    }
    relabelled
}

fn read_band(tiff: &mut Tiff, band: usize, bands: usize, cells: usize) -> Result<Vec<f64>> {
    let mut samples = DecodingResult::U8(Vec::new());
    let layout = tiff.read_image_to_buffer(&mut samples).map_err(unreadable)?;
    let (first, step) = if layout.planes > 1 { (band.saturating_mul(cells), 1) } else { (band, bands) };
    macro_rules! pick {
        ($($kind:ident)+) => {
            match samples {
                $(DecodingResult::$kind(all) => all.into_iter().skip(first).step_by(step).take(cells).map(|v| v as f64).collect(),)+
                DecodingResult::F16(all) => all.into_iter().skip(first).step_by(step).take(cells).map(f64::from).collect(),
            }
        };
    }
    let values: Vec<f64> = pick!(U8 U16 U32 U64 I8 I16 I32 I64 F32 F64);
    let bits = tiff.get_tag_u16_vec(Tag::BitsPerSample).map_or(8, |bits| bits.first().copied().unwrap_or(8));
    if values.len() != cells || cells == 0 || ![8, 16, 32, 64].contains(&bits) {
        fail!(
            BadFile,
            "The GeoTIFF's cells cannot be unpacked. Save one band, with 8, 16, 32 or 64 bits a cell."
        );
    }
    Ok(values)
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
            "Where does this TIFF lie? It has no coordinates, so set `extent` to its outer edges."
        ),
    };
    let [x, y] = if is_centred { [x - dx / 2.0, y - dy / 2.0] } else { [x, y] };
    Ok(match dy < 0.0 {
        true => Grid::from_north([x, y + dy * shape[1] as f64], [dx, -dy], shape, values),
        false => Grid::new([x, y], [dx, dy], shape, values),
    })
}
