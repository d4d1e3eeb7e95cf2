//! Workbooks from Excel and LibreOffice, and which of their sheets to read.

use std::io::Cursor;

use calamine::{Data, Dimensions, Reader, SheetVisible, Xls, XlsError, XlsOptions, Xlsx};
use indexmap::IndexMap;

use super::{
    biff, damaged, ods,
    sheet::{self, Merge, Sheet},
    sheets,
};
use crate::{
    input::{
        excerpt, limits,
        options::{Condition, ReadOptions},
        pairs,
        source::{Content, Source},
    },
    support::{Code, Notes, Result, Topic, error::fail},
};

const SHEETS_SEARCHED: usize = 20;
/// All the sheets of an `.xls` are held at once.
const XLS_MEGABYTES: usize = 50;
const XLS_CELLS: usize = 5_000_000;

enum Workbook<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Xls(Box<Xls<Cursor<&'a [u8]>>>),
    Ods(IndexMap<String, (Sheet, bool)>),
}

pub fn open_xlsx(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    let book = Xlsx::new(Cursor::new(bytes)).map_err(damaged("workbook"))?;
    Workbook::Xlsx(book.into()).open("Excel workbook", options, notes)
}

pub fn open_xls(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    limits::check_size(bytes.len() as u64, XLS_MEGABYTES, "The .xls workbook", "Save it as .xlsx or CSV.")?;
    let unreadable = || {
        Code::BadFile.because("The file is an Office document that is encrypted, damaged or no workbook. Save it as .xlsx or CSV.")
    };
    sheet::check_size(biff::shared_text(bytes).ok_or_else(unreadable)?)?;
    let mut bounded = XlsOptions::default();
    bounded.max_cells = XLS_CELLS;
    match Xls::new_with_options(Cursor::new(bytes), bounded) {
        Ok(book) => Workbook::Xls(book.into()).open("Excel 97 workbook", options, notes),
        Err(XlsError::CellLimitExceeded { .. }) => {
            fail!(
                TooLarge,
                "The workbook's sheets span more than the limit of 5,000,000 cells. Save one as CSV."
            )
        }
        Err(_) => Err(unreadable()),
    }
}

/// `content` is the archive's `content.xml`.
pub fn open_ods(content: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    Workbook::Ods(ods::sheets(content)?).open("OpenDocument workbook", options, notes)
}

impl Workbook<'_> {
    fn open(
        mut self,
        format: &'static str,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Source<'static>> {
        let (hidden, shown): (Vec<_>, Vec<_>) = self.names().into_iter().partition(|sheet| sheet.1);
        let [hidden, shown] =
            [hidden, shown].map(|sheets| Vec::from_iter(sheets.into_iter().map(|sheet| sheet.0)));
        let mut names = [&shown[..], &hidden].concat();
        if names.len() > 1 && options.sheet.is_none() {
            let mut first = |names: &[String], must_be_named: bool| {
                names
                    .iter()
                    .take(SHEETS_SEARCHED)
                    .position(|name| self.has_places(name, must_be_named, options))
            };
            // A hidden sheet is often an old copy, so it is read only if no other will do.
            let likeliest = first(&shown, true).or_else(|| {
                let hidden = first(&hidden, true)?;
                first(&shown, false).or(Some(shown.len() + hidden))
            });
            names[..=likeliest.unwrap_or(0)].rotate_right(1);
        }
        let names = sheets::choose(names, "sheet", options, notes)?;
        let Some(name) = names.first() else {
            fail!(BadFile, "The workbook has no sheets. Save it again, or as CSV.")
        };
        if hidden.contains(name) {
            notes.say(Topic::Reading, format!("Sheet `{}` is hidden in the workbook.", excerpt(name)));
        }
        let source = self.sheet(name, options)?.source(options, notes)?;
        Ok(Source { sheets: names, format, ..source })
    }

    /// Each sheet's name, and whether it is hidden.
    fn names(&self) -> Vec<(String, bool)> {
        let listed = match self {
            Self::Xlsx(book) => book.sheets_metadata(),
            Self::Xls(book) => book.sheets_metadata(),
            Self::Ods(sheets) => return sheets.iter().map(|(name, sheet)| (name.clone(), sheet.1)).collect(),
        };
        listed.iter().map(|sheet| (sheet.name.clone(), sheet.visible != SheetVisible::Visible)).collect()
    }

    fn has_places(&mut self, name: &str, must_be_named: bool, options: &ReadOptions) -> bool {
        let notes = &mut Notes::default();
        match self
            .sheet(name, options)
            .and_then(|sheet| sheet.source(options, notes))
            .map(|source| source.content)
        {
            Ok(Content::Table(table)) if must_be_named => !pairs::offered(&table).is_empty(),
            Ok(Content::Table(table)) => pairs::choose(&table, options, 2, notes).is_ok(),
            other => other.is_ok(),
        }
    }

    fn sheet(&mut self, name: &str, options: &ReadOptions) -> Result<Sheet> {
        // A filter on a day's text must match that day at any hour, so only a range of dates is shown the time.
        let mut conditions = options.filter.values().flat_map(Condition::choices);
        let with_times = conditions.any(|condition| matches!(condition, Condition::Dates { .. }));
        let mut sheet = Sheet::default();
        let merged = match self {
            Self::Xlsx(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(damaged("workbook"))?;
                while let Some(cell) = cells.next_cell().map_err(damaged("workbook"))? {
                    sheet.put(cell.get_position(), &write(&cell.get_value().clone().into(), with_times))?;
                }
                drop(cells);
                book.merge_cells_by_sheet_name(name).map_err(damaged("workbook"))?
            }
            Self::Xls(book) => {
                let cells = book.worksheet_range(name).map_err(damaged("workbook"))?;
                let (top, left) = cells.start().unwrap_or_default();
                for (row, column, value) in cells.used_cells() {
                    sheet.put((top + row as u32, left + column as u32), &write(value, with_times))?;
                }
                book.merge_cells_by_sheet_name(name).map_err(damaged("workbook"))?
            }
            Self::Ods(sheets) => return Ok(sheets[name].0.clone()),
        };
        let merge = |Dimensions { start, end }| Merge { column: start.1, rows: [start.0, end.0] };
        sheet.merges = merged.into_iter().map(merge).collect();
        Ok(sheet)
    }
}

fn write(value: &Data, with_times: bool) -> String {
    match value {
        Data::Float(number) => sheet::number(*number),
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, hour, minute, second, _) if with_times && [hour, minute, second] != [0; 3] => {
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
            (year, month, day, ..) => format!("{year}-{month:02}-{day:02}"),
        },
        other => other.to_string(),
    }
}
