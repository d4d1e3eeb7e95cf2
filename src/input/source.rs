//! Tells the format of a file from its bytes, whatever its name, and opens it.

use std::borrow::Cow;

use super::{crs, formats, limits, options::ReadOptions, outline::Rings, raster::ascii, table::Table};
use crate::{
    geometry::{Point, Rect},
    support::{Notes, Result, error::fail},
};

/// The first bytes of formats that are not read, and what to do about each.
const UNREAD: [(&[u8], &str); 10] = [
    (b"%PDF", "a PDF document. Copy its table into a spreadsheet"),
    (b"\x89PNG", "a picture. Give a table of coordinates or a GeoTIFF"),
    (b"\xff\xd8\xff", "a picture. Give a table of coordinates or a GeoTIFF"),
    (b"\x1f\x8b", "compressed with gzip, or is R data. Unpack it, or export it as CSV"),
    (b"SQLite format", "a GeoPackage or another database. Export the layer as GeoJSON"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Office document. Save it as .xlsx or CSV"),
    (b"PAR1", "in Parquet format. Export it as CSV"),
    (b"\x89HDF", "in HDF or NetCDF format. Export the layer as GeoTIFF"),
    (b"CDF\x01", "in NetCDF format. Export the layer as GeoTIFF"),
    (b"<?xml", "XML, such as KML or GPX. Export the layer as GeoJSON"),
];

pub struct Source<'a> {
    pub content: Content<'a>,
    pub format: &'static str,
    pub encoding: Option<&'static str>,
    /// The coordinate system that the file states.
    pub stated_crs: Option<String>,
    /// The sheets of a workbook or the files in an archive, the one that was opened first.
    pub sheets: Vec<String>,
}

pub enum Content<'a> {
    Table(Table<'a>),
    /// The polygons of each feature, and a table with a row for each.
    #[cfg_attr(not(feature = "formats"), allow(dead_code, reason = "only GIS formats have polygons"))]
    Polygons(Table<'a>, Vec<Vec<Rings>>),
    /// The polylines of each feature, and a table with a row for each.
    #[cfg_attr(not(feature = "formats"), allow(dead_code, reason = "only GIS formats have lines"))]
    Lines(Table<'a>, Vec<Vec<Vec<Point>>>),
    /// The text of an ESRI ASCII grid.
    Grid(Cow<'a, str>),
    /// The bytes of a TIFF.
    Image(Cow<'a, [u8]>),
}

impl<'a> Source<'a> {
    pub fn new(content: Content<'a>, format: &'static str) -> Self {
        Self { content, format, encoding: None, stated_crs: None, sheets: Vec::new() }
    }

    pub fn open(bytes: impl Into<Cow<'a, [u8]>>, options: &ReadOptions, notes: &mut Notes) -> Result<Self> {
        let bytes = bytes.into();
        let remedy = "Remove the columns or the area that you do not need.";
        limits::check_size(bytes.len() as u64, limits::FILE_MEGABYTES, "The file", remedy)?;
        if let Some((_, what)) = UNREAD.iter().find(|(start, _)| bytes.starts_with(start)) {
            fail!(BadFile, "The file is {what}.");
        }
        match bytes[..] {
            [b'P', b'K', 3 | 5, 4 | 6, ..] => formats::open_archive(&bytes, options, notes),
            [0, 0, 0x27, 0x0a, ..] => formats::open_shapefile(&bytes, None, options, notes),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
                Ok(Self::new(Content::Image(bytes), "GeoTIFF"))
            }
            _ => {
                let (text, encoding) = decode(bytes, options, notes)?;
                Ok(Self { encoding: Some(encoding), ..Self::from_text(text, options, notes)? })
            }
        }
    }

    fn from_text(text: Cow<'a, str>, options: &ReadOptions, notes: &mut Notes) -> Result<Self> {
        let opening = text.trim_start();
        if opening.is_empty() {
            fail!(BadFile, "The file is empty. Check that it was saved or exported in full.");
        }
        if 50 * text.bytes().take(4_096).filter(|&byte| byte < 8).count() > text.len().min(4_096) {
            fail!(
                BadFile,
                "The file is not in a known format. Give a table, an ASCII grid, GeoTIFF, GeoJSON or a zipped shapefile."
            );
        }
        let is_json =
            |text: &str| text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']));
        if is_json(opening) {
            formats::open_geojson(&text, options, notes)
        } else if opening.split_once('\n').is_some_and(|(_, rest)| is_json(rest.trim_start())) {
            fail!(
                BadFile,
                "The file is JSON below a line of other text. Remove all that is outside its braces."
            )
        } else if ascii::is_grid(&text) {
            Ok(Self::new(Content::Grid(text), "ESRI ASCII grid"))
        } else {
            Ok(Self::new(
                Content::Table(Table::sniff(text, options.separator, options, notes)?),
                "text table",
            ))
        }
    }

    /// The system of a layer read from this file: the one in the options, the file or the names of its columns.
    pub fn crs(
        &self,
        options: &ReadOptions,
        named_degrees: bool,
        extent: &Rect,
        notes: &mut Notes,
    ) -> Result<Option<String>> {
        crs::settle(options.crs.as_deref().or(self.stated_crs.as_deref()), named_degrees, extent, notes)
    }

    pub fn holds(&self) -> &'static str {
        match self.content {
            Content::Table(_) => "a table",
            Content::Polygons(..) => "polygons",
            Content::Lines(..) => "lines",
            Content::Grid(_) | Content::Image(_) => "a raster",
        }
    }
}

/// The text and the name of its encoding. UTF-8 is not copied.
fn decode<'a>(
    bytes: Cow<'a, [u8]>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Cow<'a, str>, &'static str)> {
    let mark = if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
    // UTF-16 without a mark can be valid UTF-8, with every other byte zero.
    let may_be_utf8 = options.encoding.as_ref().is_none_or(|name| name.eq_ignore_ascii_case("utf-8"))
        && !bytes.iter().take(16).any(|&byte| byte == 0);
    let other =
        |bytes: &[u8], notes| formats::decode(bytes, options, notes).map(|(text, name)| (text.into(), name));
    match bytes {
        Cow::Borrowed(bytes) => match str::from_utf8(&bytes[mark..]) {
            Ok(text) if may_be_utf8 => Ok((text.into(), "UTF-8")),
            _ => other(bytes, notes),
        },
        Cow::Owned(bytes) => match String::from_utf8(bytes) {
            Ok(mut text) if may_be_utf8 => {
                text.drain(..mark);
                Ok((text.into(), "UTF-8"))
            }
            Ok(text) => other(text.as_bytes(), notes),
            Err(error) => other(error.as_bytes(), notes),
        },
    }
}
