//! Zip archives: workbooks, shapefiles with their companions, and any other file that was zipped.

use std::io::{self, Cursor, Read, Write};

use zip::ZipArchive;

use super::{UNZIPPED_MEGABYTES, damaged, encoding, shapefile, workbook};
use crate::{
    input::{crs, excerpt, limits, options::ReadOptions, some_names, source::Source},
    support::{self, Notes, Result, Topic, error::fail},
};

const MOST_FILES: usize = 10_000;
/// Likeliest first.
const ENDINGS: [&str; 10] =
    [".shp", ".tif", ".tiff", ".asc", ".geojson", ".csv", ".tsv", ".xyz", ".txt", ".json"];

struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
}

impl<'a> Archive<'a> {
    fn new(bytes: &'a [u8]) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged("zip archive"))?;
        support::limits::check(zip.len(), MOST_FILES, "files in the archive", "Zip the one layer alone.")?;
        let (mut names, mut size) = (Vec::new(), 0_u64);
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index).map_err(damaged("zip archive"))?;
            size = size.saturating_add(file.size());
            names.push(file.name().map_err(damaged("zip archive"))?.into_owned());
        }
        limits::check_size(
            size,
            UNZIPPED_MEGABYTES,
            "Unzipped, the file",
            "Export the one layer that you need.",
        )?;
        Ok(Self { zip, names })
    }

    /// Unpacks a file, which may be no longer than the archive says.
    fn unpack<W: Write>(&mut self, index: usize, into: impl FnOnce(usize) -> W) -> Result<W> {
        let file = self.zip.by_index(index).map_err(damaged("zip archive"))?;
        let size = file.size();
        let mut sink = into(size as usize + 1);
        if io::copy(&mut file.take(size + 1), &mut sink).map_err(damaged("zip archive"))? != size {
            return Err(damaged("zip archive")("a file in it is not of its stated size"));
        }
        Ok(sink)
    }

    fn read(&mut self, name: &str) -> Result<Option<Vec<u8>>> {
        let index = self.names.iter().position(|known| known.eq_ignore_ascii_case(name));
        index.map(|index| self.unpack(index, Vec::with_capacity)).transpose()
    }

    /// The files that could be layers, likeliest first.
    fn layers(&self) -> Vec<String> {
        let with_ending = |ending| {
            self.names.iter().filter(move |name| {
                let name = name.to_lowercase();
                name.ends_with(ending) && !name.contains("__macosx") && !name.contains("readme")
            })
        };
        ENDINGS.iter().flat_map(with_ending).cloned().collect()
    }
}

pub fn open(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    let mut archive = Archive::new(bytes)?;
    if archive.names.iter().any(|name| name.eq_ignore_ascii_case("xl/workbook.xml")) {
        // The workbook's reader unzips for itself, and trusts the stated sizes.
        (0..archive.names.len()).try_for_each(|index| archive.unpack(index, |_| io::sink()).map(drop))?;
        return workbook::open(bytes, options, notes);
    }
    let mut layers = archive.layers();
    if layers.is_empty() {
        fail!(BadFile, "The archive holds no shapefile, raster or table. Save spreadsheets as .xlsx or CSV.");
    }
    put_first(&mut layers, options.sheet.as_deref())?;
    let name = &layers[0];
    if layers.len() > 1 && options.sheet.is_none() {
        notes.say(
            Topic::Reading,
            format!(
                "Read `{}`. The archive also holds {}: choose with [[sheet]].",
                excerpt(name),
                some_names(&layers[1..])
            ),
        );
    }
    let stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
    let contents = archive.read(name)?.unwrap_or_default();
    if contents.starts_with(b"PK") {
        fail!(BadFile, "`{}` is an archive inside an archive. Unzip it first.", excerpt(name));
    }
    let mut source = match name.to_lowercase().ends_with(".shp") {
        true => shapefile::open(&contents, archive.read(&format!("{stem}.dbf"))?.as_deref(), options, notes)?,
        false => Source::open(contents, options, notes)?,
    };
    if let (Some(system), None) = (archive.read(&format!("{stem}.prj"))?, &options.crs) {
        let (system, _) = encoding::decode(&system, &ReadOptions::default(), &mut Notes::default())?;
        match system.trim() {
            "" => notes.say(Topic::Coordinates, "The .prj is empty, so it names no coordinate system."),
            system => source.stated_crs = Some(crs::canonical(system)?),
        }
    }
    Ok(Source { sheets: layers, ..source })
}

/// Moves the sheet or file that is `wanted` to the front.
pub fn put_first(names: &mut [String], wanted: Option<&str>) -> Result<()> {
    let Some(wanted) = wanted else { return Ok(()) };
    match names.iter().position(|name| name.eq_ignore_ascii_case(wanted)) {
        Some(index) => names[..=index].rotate_right(1),
        None => {
            fail!(
                BadArgument,
                "[[sheet]] is `{}`. Choose from {}.",
                excerpt(wanted),
                some_names(names.iter())
            )
        }
    }
    Ok(())
}
