//! OpenDocument spreadsheets. calamine would not tell which cells are merged, and would expand repeated ones to
//! gigabytes before refusing them.

use indexmap::{IndexMap, IndexSet};

use super::{
    damaged,
    sheet::{self, Merge, Sheet},
    xml::{self, Element},
};
use crate::support::Result;

/// Each sheet by its name, and whether it is hidden. `content` is the archive's `content.xml`.
pub fn sheets(content: &[u8]) -> Result<IndexMap<String, (Sheet, bool)>> {
    let content = str::from_utf8(content).map_err(damaged("workbook"))?;
    let (mut sheets, mut hiding_styles) = (IndexMap::new(), IndexSet::new());
    let (mut sheet, mut row, mut size) = (Sheet::default(), 0_u32, 0);
    xml::each(content, &["style", "table-row", "table"], &mut |element, _| {
        let name = element.attribute("name").unwrap_or_default().to_owned();
        match element.name.as_str() {
            "table-row" => {
                let rows = row..row.saturating_add(count(element, "number-rows-repeated"));
                row = rows.end;
                let cells = cells(element);
                for row in rows.take_while(|_| !cells.is_empty()) {
                    for Cell { columns, height, value } in &cells {
                        columns.clone().try_for_each(|column| sheet.put((row, column), value))?;
                        let rows = [row, row.saturating_add(height - 1)];
                        sheet.merges.extend((*height > 1).then_some(Merge { column: columns.start, rows }));
                    }
                    sheet::check_size((size + sheet.size()) as u64)?;
                }
            }
            "table" => {
                let is_hidden =
                    element.attribute("style-name").is_some_and(|style| hiding_styles.contains(style));
                (size, row) = (size + sheet.size() + 1_000, 0);
                sheet::check_size(size as u64)?;
                sheets.insert(name, (std::mem::take(&mut sheet), is_hidden));
            }
            _ if element.all("table-properties").any(|table| table.attribute("display") == Some("false")) => {
                hiding_styles.insert(name);
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(sheets)
}

struct Cell {
    columns: std::ops::Range<u32>,
    /// The rows that it is merged across.
    height: u32,
    value: String,
}

/// Those of a row that are not empty.
fn cells(row: &Element) -> Vec<Cell> {
    let mut next = 0_u32;
    let cell = |element: &Element| {
        let columns = next..next.saturating_add(count(element, "number-columns-repeated"));
        next = columns.end;
        Cell { columns, height: count(element, "number-rows-spanned"), value: value(element) }
    };
    row.children.iter().map(cell).filter(|cell| !(cell.value.is_empty() || cell.columns.is_empty())).collect()
}

/// What a cell holds, which its text may show rounded.
fn value(cell: &Element) -> String {
    let shown = || cell.all("p").map(|paragraph| paragraph.text.as_str()).collect::<Vec<_>>().join(" ");
    // A formula that failed has the value 0, and shows its error.
    let number =
        cell.attribute("value").and_then(|value| value.parse().ok()).filter(|_| !shown().starts_with('#'));
    number.map(sheet::number).or(cell.attribute("date-value").map(str::to_owned)).unwrap_or_else(shown)
}

fn count(element: &Element, name: &str) -> u32 {
    element.attribute(name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}
