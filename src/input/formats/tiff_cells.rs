//! The cells of one band of a TIFF, unpacked a strip or tile at a time.

use std::{borrow::Cow, io::Cursor};

use tiff::{
    TiffError,
    decoder::{ChunkType, Decoder, DecodingResult},
    tags::Tag,
};

use super::damaged;
use crate::support::{Code, Error, Result, error::fail, limits};

pub type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

const REMEDY: &str = "Save one band of 8 to 64 bits, with LZW, Deflate or no compression.";

pub fn unreadable(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(cause) => {
            Code::BadFile.because(format!("The GeoTIFF cannot be read: {cause}. {REMEDY}"))
        }
        TiffError::LimitsExceeded => {
            Code::TooLarge.because(format!("The GeoTIFF is too large to unpack. {REMEDY}"))
        }
        other => damaged("GeoTIFF")(other),
    }
}

/// The values of `band` (counted from 0), row by row. `tiff` has been opened on `bytes`.
pub fn read(bytes: &[u8], tiff: &mut Tiff, [nx, ny]: [usize; 2], band: usize) -> Result<Vec<f64>> {
    let bits = tiff.get_tag_u16_vec(Tag::BitsPerSample).ok().and_then(|bits| bits.first().copied());
    if bits.is_some_and(|bits| ![8, 16, 32, 64].contains(&bits)) {
        fail!(BadFile, "The GeoTIFF packs several cells into a byte. {REMEDY}");
    }
    let is_tiled = tiff.get_chunk_type() == ChunkType::Tile;
    let [width, height] = <[u32; 2]>::from(tiff.chunk_dimensions()).map(|length| (length as usize).max(1));
    let height = if is_tiled { height } else { height.min(ny) };
    let (across, down) = (nx.div_ceil(width), ny.div_ceil(height));
    let padded = [across.saturating_mul(width), down.saturating_mul(height)];
    let bands = tiff.get_tag_unsigned::<u16>(Tag::SamplesPerPixel).map_or(1, usize::from);
    let is_planar = tiff.get_tag_unsigned::<u16>(Tag::PlanarConfiguration).is_ok_and(|kind| kind == 2);
    let samples = padded[0].saturating_mul(padded[1]).saturating_mul(if is_planar { 1 } else { bands });
    limits::check(samples, 16 * limits::RASTER_CELLS, "values to unpack", REMEDY)?;
    let sizes = tiff
        .get_tag_u64_vec(if is_tiled { Tag::TileByteCounts } else { Tag::StripByteCounts })
        .map_err(unreadable)?;

    let relabelled = relabelled(bytes, tiff, is_tiled.then_some(padded));
    let mut tiff = Tiff::new(Cursor::new(&relabelled)).map_err(unreadable)?;
    let (first_chunk, sample) = if is_planar { (band * across * down, 0) } else { (0, band) };
    let mut values = vec![f64::NAN; nx * ny];
    // GDAL leaves out a tile that has no values.
    for chunk in (0..across * down).filter(|chunk| sizes.get(first_chunk + chunk) != Some(&0)) {
        let (left, top) = (chunk % across * width, chunk / across * height);
        let rows = if is_tiled { height } else { height.min(ny - top) };
        let samples = tiff.read_chunk((first_chunk + chunk) as u32).map_err(unreadable)?;
        let (count, at) = accessor(&samples);
        let step = count / (width * rows);
        if sample >= step {
            fail!(BadFile, "That band of the GeoTIFF cannot be unpacked. {REMEDY}");
        }
        for row in 0..rows.min(ny - top) {
            let line = &mut values[(top + row) * nx + left..][..width.min(nx - left)];
            line.iter_mut()
                .enumerate()
                .for_each(|(column, value)| *value = at((row * width + column) * step + sample));
        }
    }
    Ok(values)
}

/// How many samples there are, and a function that gives each.
fn accessor(samples: &DecodingResult) -> (usize, Box<dyn Fn(usize) -> f64 + '_>) {
    macro_rules! of_kinds {
        ($($kind:ident)+) => {
            match samples {
                $(DecodingResult::$kind(all) => (all.len(), Box::new(|i| all[i] as f64)),)+
                DecodingResult::F16(all) => (all.len(), Box::new(|i| all[i].into())),
            }
        };
    }
    of_kinds!(U8 U16 U32 U64 I8 I16 I32 I64 F32 F64)
}

/// The file with its tags changed to suit the decoder (tiff 0.11), which refuses a palette, inverts
/// white-is-zero, and fails on some tiles that overhang the edge. So the image is called grey, and is given
/// the `padded` size of its whole tiles.
fn relabelled<'a>(bytes: &'a [u8], tiff: &mut Tiff, padded: Option<[usize; 2]>) -> Cow<'a, [u8]> {
    let has_colours = matches!(tiff.get_tag_unsigned::<u16>(Tag::PhotometricInterpretation), Ok(0 | 3));
    let sizes =
        padded.into_iter().flat_map(|padded| [Tag::ImageWidth, Tag::ImageLength].into_iter().zip(padded));
    let (first, size, value_at) = if bytes[2..4].contains(&43) { (8, 20, 12) } else { (2, 12, 8) };
    let start = tiff.ifd_pointer().map_or(bytes.len(), |directory| directory.0 as usize + first);
    let is_big_endian = bytes[0] == b'M';
    let ordered = |value: usize, length: usize| {
        let mut digits = value.to_le_bytes()[..length].to_vec();
        if is_big_endian {
            digits.reverse();
        }
        digits
    };
    let mut file = Cow::Borrowed(bytes);
    for (tag, value) in sizes.chain(has_colours.then_some((Tag::PhotometricInterpretation, 1))) {
        let (id, entries) =
            (ordered(tag.to_u16().into(), 2), file.to_mut().get_mut(start..).unwrap_or_default());
        if let Some(entry) = entries.chunks_exact_mut(size).find(|entry| entry[..2] == id) {
            const LONG: usize = 4;
            entry[2..4].copy_from_slice(&ordered(LONG, 2));
            entry[value_at..value_at + 4].copy_from_slice(&ordered(value, 4));
        }
    }
    file
}
