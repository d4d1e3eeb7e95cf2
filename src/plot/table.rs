//! Columns of text and numbers: rounded for the eye, and exact in CSV.

use crate::{Numbers, support::text};

/// `value` as tables and read-outs show it: to four significant digits, with a true minus sign.
pub fn number(value: f64) -> String {
    trimmed(value, 4)
}

pub(super) fn trimmed(value: f64, digits: usize) -> String {
    let plain = match value {
        _ if value.is_nan() => return "–".into(),
        f64::INFINITY => "∞".into(),
        f64::NEG_INFINITY => "-∞".into(),
        _ => text::significant(value, digits),
    };
    let short = match plain.split_once('e') {
        Some((mantissa, power)) if mantissa.contains('.') => {
            format!("{}e{power}", mantissa.trim_end_matches('0').trim_end_matches('.'))
        }
        _ => plain,
    };
    short.replace('-', "−")
}

/// `value` to `digits` significant digits, with its trailing zeros, so that a column looks even.
fn decimals(value: f64, digits: usize) -> String {
    if !(1e-4..1e3).contains(&value.abs()) {
        return trimmed(value, digits);
    }
    let places = (digits as f64 - 1.0 - value.abs().log10().floor()).max(0.0) as usize;
    format!("{value:.places$}").replace('-', "−")
}

#[derive(Debug, Clone)]
enum Cells {
    Text(Vec<String>),
    Numbers(Numbers, fn(f64) -> String),
}

#[derive(Debug, Clone, Default)]
pub struct Table {
    columns: Vec<(String, Cells)>,
}

impl Table {
    pub fn text(mut self, name: &str, cells: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.columns.push((name.into(), Cells::Text(cells.into_iter().map(Into::into).collect())));
        self
    }

    pub fn numbers(self, name: &str, values: &[f64]) -> Self {
        self.formatted(
            name,
            values,
            |value| if value.fract() == 0.0 { number(value) } else { decimals(value, 4) },
        )
    }

    /// Numbers that `show` writes for the eye.
    pub fn formatted(mut self, name: &str, values: &[f64], show: fn(f64) -> String) -> Self {
        self.columns.push((name.into(), Cells::Numbers(values.to_vec().into(), show)));
        self
    }

    pub fn p_values(self, name: &str, values: &[f64]) -> Self {
        self.formatted(name, values, |p| if p < 1e-4 { "< 0.0001".into() } else { decimals(p, 2) })
    }

    /// Each column's name, and whether it holds numbers.
    pub fn head(&self) -> impl Iterator<Item = (&str, bool)> {
        self.columns.iter().map(|(name, cells)| (name.as_str(), matches!(cells, Cells::Numbers(..))))
    }

    pub fn row_count(&self) -> usize {
        let length = |cells: &Cells| match cells {
            Cells::Text(texts) => texts.len(),
            Cells::Numbers(values, _) => values.len(),
        };
        self.columns.iter().map(|column| length(&column.1)).max().unwrap_or(0)
    }

    /// A row as it is shown.
    pub fn row(&self, index: usize) -> impl Iterator<Item = String> {
        self.columns.iter().map(move |column| match &column.1 {
            Cells::Text(texts) => texts.get(index).cloned().unwrap_or_default(),
            Cells::Numbers(values, show) => values.get(index).map_or(String::new(), |&value| show(value)),
        })
    }

    pub fn csv(&self) -> String {
        let mut lines = self.head().map(|column| csv_text(column.0)).collect::<Vec<_>>().join(",") + "\n";
        for row in 0..self.row_count() {
            let cells = self.columns.iter().map(|column| match &column.1 {
                Cells::Text(texts) => texts.get(row).map(|text| csv_text(text)),
                Cells::Numbers(values, _) => {
                    values.get(row).filter(|value| !value.is_nan()).map(|&value| exact(value))
                }
            });
            lines += &cells.map(Option::unwrap_or_default).collect::<Vec<_>>().join(",");
            lines.push('\n');
        }
        lines
    }
}

/// The shortest text that reads back as `value`.
pub(super) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

fn csv_text(text: &str) -> String {
    // A spreadsheet would run text that starts like a formula.
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}
