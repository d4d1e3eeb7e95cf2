//! Excel workbooks. A sheet is set out as text with tabs, and then read like any other table.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};

use super::{UNZIPPED_MEGABYTES, archive::put_first, damaged};
use crate::{
    input::{
        excerpt, limits,
        options::{Decimal, ReadOptions},
        pairs, some_names,
        source::{Content, Source},
        table::Table,
    },
    support::{Notes, Result, Topic, error::fail},
};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

const SHEETS_SEARCHED: usize = 20;

pub fn open(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged("workbook"))?;
    let mut sheets = workbook.sheet_names();
    let names_coordinates = |sheet: &&String| {
        table(&mut workbook, sheet, options, &mut Notes::default())
            .is_ok_and(|table| !pairs::offered(&table).is_empty())
    };
    let is_open = sheets.len() > 1 && options.sheet.is_none();
    let likeliest =
        is_open.then(|| sheets.iter().take(SHEETS_SEARCHED).find(names_coordinates).cloned()).flatten();
    put_first(&mut sheets, options.sheet.as_deref().or(likeliest.as_deref()))?;
    let Some(sheet) = sheets.first() else {
        fail!(BadFile, "The workbook has no sheets. Save it again, or as CSV.")
    };
    if is_open {
        notes.say(
            Topic::Reading,
            format!(
                "Read sheet `{}`. The workbook also has {}: choose with [[sheet]].",
                excerpt(sheet),
                some_names(&sheets[1..])
            ),
        );
    }
    let table = table(&mut workbook, sheet, options, notes)?;
    Ok(Source { sheets, ..Source::new(Content::Table(table), "Excel workbook") })
}

fn table(
    workbook: &mut Workbook,
    sheet: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Table<'static>> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged("workbook"))?;
    let (mut text, mut at, mut width, mut has_typed_commas) = (String::new(), (0, 0), 1, false);
    let check =
        |size: u64| limits::check_size(size, UNZIPPED_MEGABYTES / 3, "As text, the sheet", "Save it as CSV.");
    while let Some(cell) = cells.next_cell().map_err(damaged("workbook"))? {
        let (value, (row, column)) = (write(cell.get_value().clone().into()), cell.get_position());
        if value.is_empty() {
            continue;
        }
        if (row, column) < at {
            return Err(damaged("workbook")("its cells are out of order"));
        }
        let gap = (row - at.0, if row > at.0 { column } else { column - at.1 });
        check((text.len() + value.len()) as u64 + u64::from(gap.0) + u64::from(gap.1))?;
        text.extend(
            std::iter::repeat_n('\n', gap.0 as usize).chain(std::iter::repeat_n('\t', gap.1 as usize)),
        );
        text.push_str(&value);
        has_typed_commas |= value.contains(',');
        (at, width) = ((row, column), width.max(column as usize + 1));
    }
    let mut padded = String::new();
    for line in text.lines() {
        let gaps = if line.is_empty() { 0 } else { width - 1 - line.matches('\t').count() };
        check((padded.len() + gaps) as u64)?;
        padded.extend([line, &"\t".repeat(gaps), "\n"]);
    }
    // A CSV that the spreadsheet did not split lies whole in the first column.
    let mut table = Table::sniff(padded.into(), (width > 1).then_some('\t'), options, notes)?;
    table.row_noun = "row";
    table.decimal = table.decimal.or((!has_typed_commas).then_some(Decimal::Point));
    Ok(table)
}

fn write(value: Data) -> String {
    match value {
        // A fourth decimal keeps a number such as 1.234 from looking as if it had a thousands mark.
        Data::Float(number)
            if number.to_string().split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3) =>
        {
            format!("{number}0")
        }
        Data::DateTime(time) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => match other.to_string().replace(['\t', '\n', '\r'], " ") {
            text if text.contains('"') => format!("\"{}\"", text.replace('"', "\"\"")),
            text => text,
        },
    }
}
