//! Checks the records of an `.xls` workbook (MS-XLS) that calamine trusts. It panics if a list of merged cells or a
//! shared string is cut short, and copies a shared string into every cell that names it.

use std::io::{Cursor, Read};

const END: usize = 0x0a;
const CONTINUE: usize = 0x3c;
const SHEET: usize = 0x85;
const MERGED_CELLS: usize = 0xe5;
const SHARED_STRINGS: usize = 0xfc;
const STRING_CELL: usize = 0xfd;
const BEGIN: usize = 0x809;

/// The number of characters that the cells take from shared strings, unless the workbook is damaged.
pub fn shared_text(file: &[u8]) -> Option<u64> {
    let (mut container, mut stream) = (cfb::CompoundFile::open(Cursor::new(file)).ok()?, Vec::new());
    let book = container.open_stream("Workbook").or_else(|_| container.open_stream("Book")).ok()?;
    // A sound stream lies within its file, and its sheets do not overlap.
    book.take(file.len() as u64 + 1).read_to_end(&mut stream).ok().filter(|&size| size <= file.len())?;
    let (mut unread, mut sheets, mut lengths, mut total) = (stream.len(), Vec::new(), Vec::new(), 0);
    let mut globals = records(&stream).take_while(|record| record.0 != END).peekable();
    while let Some((kind, mut data)) = globals.next() {
        match kind {
            SHEET => sheets.push(take(&mut data, 4)?),
            SHARED_STRINGS => {
                let mut more = || globals.next_if(|record| record.0 == CONTINUE).map(|record| record.1);
                lengths = string_lengths(data.get(8..)?, &mut more)?;
            }
            _ => {}
        }
    }
    for start in sheets {
        let mut depth = 0;
        for (kind, mut data) in records(stream.get(start..)?) {
            unread = unread.checked_sub(4 + data.len())?;
            match kind {
                BEGIN => depth += 1,
                END if depth <= 1 => break,
                END => depth -= 1,
                MERGED_CELLS if 8 * take(&mut data, 2)? > data.len() => return None,
                STRING_CELL => {
                    total += lengths.get(take(&mut data.get(6..)?, 4)?).map_or(0, |&length| length as u64)
                }
                _ => {}
            }
        }
    }
    Some(total)
}

/// Each record's kind and data.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (take(&mut stream, 2)?, take(&mut stream, 2)?);
        Some((kind, stream.split_off(..length)?))
    })
}

/// A string's characters and formats may run on into `more` records, but its header may not.
fn string_lengths<'a>(mut data: &'a [u8], more: &mut dyn FnMut() -> Option<&'a [u8]>) -> Option<Vec<usize>> {
    let mut lengths = Vec::new();
    loop {
        while data.is_empty() {
            let Some(next) = more() else { return Some(lengths) };
            data = next;
        }
        let (mut left, mut flags) = (take(&mut data, 2)?, take(&mut data, 1)?);
        lengths.push(left);
        let runs = if flags & 8 == 0 { 0 } else { take(&mut data, 2)? };
        let mut formats = (4 * runs).checked_add(if flags & 4 == 0 { 0 } else { take(&mut data, 4)? })?;
        loop {
            let width = 1 + (flags & 1);
            let here = left.min(data.len() / width);
            (data, left) = (&data[here * width..], left - here);
            if left == 0 {
                break;
            }
            data = more()?;
            flags = take(&mut data, 1)?;
        }
        while formats > data.len() {
            (formats, data) = (formats - data.len(), more()?);
        }
        data = &data[formats..];
    }
}

/// An unsigned integer, least significant byte first.
fn take(bytes: &mut &[u8], width: usize) -> Option<usize> {
    Some(bytes.split_off(..width)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}
