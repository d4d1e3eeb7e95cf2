//! The rows of a table, one at a time.

use csv::{Reader, ReaderBuilder, StringRecord};

use crate::{
    input::{limits, number},
    support::{Result, error::fail},
};

const SAMPLE_ROWS: usize = 1_000;
const SAMPLE_BYTES: usize = 1 << 18;
/// No row of a real table is this long, and the cells of one that is would not fit in memory.
const LONGEST_ROW: usize = 100 * limits::COLUMNS;

#[derive(Debug, Clone, Default)]
pub struct Row {
    cells: StringRecord,
    /// The bytes of the text that it takes up.
    pub start: usize,
    pub end: usize,
}

impl Row {
    /// A trimmed cell, which is empty past the end of the row.
    #[inline]
    pub fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", str::trim)
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(str::trim)
    }

    /// How many of its cells are numbers.
    pub fn numbers(&self) -> usize {
        self.cells().filter_map(number::loosely).count()
    }

    /// Whether it starts like a comment or a code fence.
    pub fn is_remark(&self) -> bool {
        ["#", "//", "%", "```"].iter().any(|mark| self.get(0).starts_with(mark))
            && !number::is_missing(self.get(0))
    }
}

/// Blank rows are passed over.
pub struct Rows<'a> {
    text: &'a str,
    from: usize,
    separator: u8,
    reader: Reader<&'a [u8]>,
    row: Row,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, from: usize, separator: u8) -> Self {
        Self { text, from, separator, reader: reader(&text[from..], separator), row: Row::default() }
    }

    pub fn next(&mut self) -> Result<Option<&Row>> {
        if !self.advance()? {
            return Ok(None);
        }
        if self.swallows_rows() {
            fail!(
                BadFile,
                "A quotation mark on line {} is not closed, and runs into the rows below. Remove it or close it.",
                line_at(self.text, self.row.start)
            );
        }
        Ok(Some(&self.row))
    }

    fn advance(&mut self) -> Result<bool> {
        loop {
            let after = self.position();
            let rest = &self.text.as_bytes()[after..];
            self.row.start = after + rest.iter().take_while(|byte| is_line_end(byte)).count();
            let ahead = self.text.as_bytes()[self.row.start..].get(..LONGEST_ROW);
            if ahead.is_some_and(|bytes| !bytes.iter().any(is_line_end)) {
                fail!(
                    TooLarge,
                    "Line {} is too long for a table. Check the file.",
                    line_at(self.text, self.row.start)
                );
            }
            // The text is valid and in memory, and rows may differ in length, so reading cannot fail.
            if !self.reader.read_record(&mut self.row.cells).unwrap_or(false) {
                return Ok(false);
            }
            self.row.end = self.position();
            self.unwrap_quoted_row();
            if self.separator == b' ' && self.row.cells.iter().any(str::is_empty) {
                self.row.cells = self.row.cells.iter().filter(|cell| !cell.is_empty()).collect();
            }
            if self.row.cells().any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
    }

    fn position(&self) -> usize {
        self.from + self.reader.position().byte() as usize
    }

    /// A spreadsheet that did not split a row saves all of it as one quoted cell.
    fn unwrap_quoted_row(&mut self) {
        let cells = &mut self.row.cells;
        let is_wrapped = cells.len() == 1 && cells[0].len() < LONGEST_ROW && !cells[0].contains(['\n', '\r']);
        if is_wrapped && cells[0].contains(char::from(self.separator)) {
            let line = cells[0].to_owned();
            if !line.contains('"') {
                *cells = line.split(char::from(self.separator)).collect();
            } else if let Some(Ok(inner)) = reader(&line, self.separator).into_records().next() {
                *cells = inner;
            }
        }
    }

    /// A cell may span lines, but not if its quote is never closed or a line inside it looks like a row.
    fn swallows_rows(&self) -> bool {
        if !self.row.cells.as_slice().as_bytes().iter().any(is_line_end) {
            return false;
        }
        let quotes = self.text.as_bytes()[self.row.start..self.row.end].iter().filter(|&&byte| byte == b'"');
        let is_row =
            |line: &str| line.split(char::from(self.separator)).filter_map(number::loosely).nth(1).is_some();
        quotes.count() % 2 == 1 || self.row.cells().any(|cell| cell.split(['\n', '\r']).skip(1).any(is_row))
    }
}

fn reader(text: &str, separator: u8) -> Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The first rows from byte `from` on.
pub fn sample(text: &str, from: usize, separator: u8) -> Vec<Row> {
    let (mut rows, mut sample) = (Rows::new(text, from, separator), Vec::new());
    while sample.len() < SAMPLE_ROWS && rows.advance() == Ok(true) {
        // A clone would copy the whole of the reader's buffer.
        sample.push(Row { cells: rows.row.cells.iter().collect(), ..rows.row });
        if rows.row.end - from > SAMPLE_BYTES * if sample.len() < 20 { 8 } else { 1 } {
            break;
        }
    }
    sample
}

/// The number of the line that holds byte `offset`, with any kind of line end.
pub fn line_at(text: &str, offset: usize) -> usize {
    let bytes = text.as_bytes();
    let ends_line = |&i: &usize| bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'));
    1 + (0..offset).filter(ends_line).count()
}
