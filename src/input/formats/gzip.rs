//! Any file, compressed with gzip.

use std::io::Read;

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
    let most = UNZIPPED_MEGABYTES * 1_000_000;
    // The last four bytes give the size, unless the file is cut short, is in several parts, or lies.
    let stated = bytes.last_chunk().map_or(0, |&size| u32::from_le_bytes(size)) as usize;
    let mut contents = Vec::with_capacity(stated.min(most).min(bytes.len().saturating_mul(1_100)) + 1);
    MultiGzDecoder::new(bytes)
        .take(most as u64 + 1)
        .read_to_end(&mut contents)
        .map_err(damaged("gzip file"))?;
    let remedy = "Remove the columns or the area that you do not need.";
    limits::check_size(contents.len() as u64, UNZIPPED_MEGABYTES, "Unpacked, the file", remedy)?;
    if contents.starts_with(MARK) || contents.get(257..262) == Some(b"ustar") {
        fail!(BadFile, "The gzip file holds another archive. Unpack it first.");
    }
    if contents.starts_with(b"X\n\0\0") || contents.starts_with(b"RDX") {
        fail!(BadFile, "The file is R data. Export it as CSV.");
    }
    Ok(contents)
}
