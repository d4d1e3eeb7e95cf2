//! Any file, compressed with gzip.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

use super::{UNZIPPED_MEGABYTES, damaged};
use crate::{
    input::{limits, options::ReadOptions, source::Source},
    support::{Notes, Result, error::fail},
};

pub const MARK: &[u8] = b"\x1f\x8b";

pub fn open(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    Source::open(unpack(bytes)?, options, notes)
}

pub fn unpack(bytes: &[u8]) -> Result<Vec<u8>> {
    // The size that the file states cannot be trusted, so it is measured before any room is made.
    let decoder = || MultiGzDecoder::new(bytes).take(UNZIPPED_MEGABYTES as u64 * 1_000_000 + 1);
    let size = io::copy(&mut decoder(), &mut io::sink()).map_err(damaged("gzip file"))?;
    let remedy = "Remove the columns or the area that you do not need.";
    limits::check_size(size, UNZIPPED_MEGABYTES, "Unpacked, the file", remedy)?;
    let mut contents = Vec::with_capacity(size as usize + 1);
    decoder().read_to_end(&mut contents).map_err(damaged("gzip file"))?;
    if contents.starts_with(MARK) || contents.get(257..262) == Some(b"ustar") {
        fail!(BadFile, "The gzip file holds another archive. Unpack it first.");
    }
    if contents.starts_with(b"X\n\0\0") || contents.starts_with(b"RDX") {
        fail!(BadFile, "The file is R data. Export it as CSV.");
    }
    Ok(contents)
}
