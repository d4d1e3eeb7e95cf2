//! The pages that hold one column of a group of rows.

use std::{borrow::Cow, io::Read};

use flate2::read::MultiGzDecoder;
use ruzstd::decoding::StreamingDecoder;

use super::{
    broken,
    encodings::{self, DICTIONARY, PLAIN, RUNS},
    schema::Column,
    thrift::Value,
};
use crate::{
    input::{
        formats::{UNZIPPED_MEGABYTES, features::Features},
        limits,
    },
    support::{Result, error::fail},
};

/// Values as text, end to end.
#[derive(Default)]
pub struct Values {
    text: String,
    ends: Vec<u32>,
}

impl Values {
    pub fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)? as usize;
        Some(&self.text[index.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..end])
    }

    fn push(&mut self, value: &str) -> Result<()> {
        Features::check_size((self.size() + value.len()) as u64)?;
        self.text += value;
        self.ends.push(self.text.len() as u32);
        Ok(())
    }

    /// As cells of a table.
    pub fn size(&self) -> usize {
        self.text.len() + self.ends.len()
    }

    fn decode(bytes: &[u8], encoding: usize, count: usize, column: &Column) -> Result<Self> {
        let (mut values, mut text, mut fits) = (Self::default(), String::new(), Ok(()));
        let decoded = encodings::decode(bytes, encoding, column.storage, count, &mut |plain| {
            text.clear();
            column.write(plain, &mut text)?;
            fits = values.push(&text);
            fits.is_ok().then_some(())
        });
        fits.and(decoded.ok_or_else(broken)).map(|()| values)
    }
}

/// Reads columns, and keeps count of the bytes that they unpack to.
pub struct Reader<'a> {
    file: &'a [u8],
    unpacked: u64,
}

impl<'a> Reader<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        Self { file, unpacked: 0 }
    }

    /// `chunk` is the metadata of a column in a group of `rows`.
    pub fn read(&mut self, chunk: &Value, column: &Column, rows: usize) -> Result<Values> {
        let starts = [chunk.number(11), chunk.number(9)].into_iter().flatten().filter(|&start| start > 0);
        let mut rest = starts.min().and_then(|start| self.file.get(start..)).unwrap_or_default();
        let (mut values, mut dictionary) = (Values::default(), Values::default());
        while values.ends.len() < rows {
            let page = self.page(&mut rest, chunk.number(4), column)?;
            if page.is_dictionary && page.count <= rows.max(page.body.len()) {
                dictionary = Values::decode(&page.body, PLAIN, page.count, column)?;
            } else if page.count <= rows - values.ends.len() {
                page.add_to(&mut values, &dictionary, column)?;
            } else {
                return Err(broken());
            }
        }
        Ok(values)
    }

    fn page(&mut self, rest: &mut &'a [u8], codec: Option<usize>, column: &Column) -> Result<Page<'a>> {
        let mut opening = &rest[..rest.len().min(1 << 20)];
        let length = opening.len();
        let header = Value::read(&mut opening).ok_or_else(broken)?;
        *rest = &rest[length - opening.len()..];
        let size = header.number(2).ok_or_else(broken)?;
        let mut stored = header.number(3).and_then(|size| rest.split_off(..size)).ok_or_else(broken)?;
        self.unpacked += (length - opening.len()) as u64 + size.max(stored.len()) as u64;
        check_unpacked(self.unpacked)?;
        // Fields 5, 7 and 8 describe a page of data, a dictionary, and a page of data with its levels left unpacked.
        let id = [5, 7, 8].into_iter().find(|&id| header.has(id)).ok_or_else(broken)?;
        let about = header.field(id);
        let levels = if id == 8 { about.number(5).and_then(|size| stored.split_off(..size)) } else { None };
        let codec =
            if id == 8 && (about.number(7) == Some(0) || stored.is_empty()) { Some(0) } else { codec };
        let size = size.checked_sub(levels.map_or(0, <[u8]>::len)).ok_or_else(broken)?;
        let has_known_levels = id != 5 || column.nullable == 0 || about.number(3) == Some(RUNS);
        Ok(Page {
            is_dictionary: id == 7,
            count: about.number(1).filter(|_| has_known_levels).ok_or_else(broken)?,
            encoding: about.number(if id == 8 { 4 } else { 2 }).ok_or_else(broken)?,
            levels,
            body: unpack(stored, codec, size)?,
        })
    }
}

pub fn check_unpacked(bytes: u64) -> Result<()> {
    limits::check_size(
        bytes,
        UNZIPPED_MEGABYTES,
        "Unpacked, the file",
        "Remove the columns that you do not need.",
    )
}

fn unpack(stored: &[u8], codec: Option<usize>, size: usize) -> Result<Cow<'_, [u8]>> {
    let drain = |reader: &mut dyn Read| {
        let mut bytes = Vec::new();
        reader.take(size as u64 + 1).read_to_end(&mut bytes).ok().map(|_| bytes)
    };
    let bytes = match codec {
        Some(0) => return Ok(stored.into()),
        Some(1) if snap::raw::decompress_len(stored) != Ok(size) => None,
        Some(1) => snap::raw::Decoder::new().decompress_vec(stored).ok(),
        Some(2) => drain(&mut MultiGzDecoder::new(stored)),
        Some(6) => StreamingDecoder::new(stored).ok().and_then(|mut decoder| drain(&mut decoder)),
        _ => fail!(
            BadFile,
            "The Parquet file is compressed with Brotli, LZ4 or LZO. Save it with Snappy, gzip or Zstandard."
        ),
    };
    bytes.filter(|bytes| bytes.len() == size).map(Cow::from).ok_or_else(broken)
}

struct Page<'a> {
    is_dictionary: bool,
    /// With the nulls.
    count: usize,
    encoding: usize,
    /// They tell which values are null. If they are not here, they start the body.
    levels: Option<&'a [u8]>,
    body: Cow<'a, [u8]>,
}

impl Page<'_> {
    fn add_to(&self, values: &mut Values, dictionary: &Values, column: &Column) -> Result<()> {
        let mut body = &self.body[..];
        let levels = match column.nullable {
            0 => Some(vec![0; self.count]),
            most => (self.levels.or_else(|| encodings::prefixed(&mut body)))
                .and_then(|levels| encodings::runs(levels, most.ilog2() as usize + 1, self.count)),
        };
        let levels = levels.ok_or_else(broken)?;
        let present = levels.iter().filter(|&&level| level == column.nullable).count();
        let own;
        let (stock, indices) = if DICTIONARY.contains(&self.encoding) {
            let width = body.split_off_first().map_or(0, |&width| width.into());
            (dictionary, encodings::runs(body, width, present).ok_or_else(broken)?)
        } else {
            own = Values::decode(body, self.encoding, present, column)?;
            (&own, (0..present as u32).collect())
        };
        let mut found = indices.into_iter().map(|index| stock.get(index as usize));
        levels.into_iter().try_for_each(|level| {
            values.push(if level == column.nullable {
                found.next().flatten().ok_or_else(broken)?
            } else {
                ""
            })
        })
    }
}
