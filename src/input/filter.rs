//! Keeps the rows whose columns meet some conditions.

use indexmap::IndexSet;

use super::{
    excerpt,
    number::{self, Cell},
    options::{Condition, Decimal, ReadOptions},
    some_names,
    table::{Row, Table},
};
use crate::support::{Notes, Result, Topic, error::fail, text};

pub struct Filter<'a> {
    table: &'a Table<'a>,
    tests: Vec<(usize, Decimal, &'a Condition)>,
}

impl<'a> Filter<'a> {
    pub fn new(table: &'a Table<'a>, options: &'a ReadOptions, notes: &mut Notes) -> Result<Self> {
        let tests = options.filter.iter().map(|(name, condition)| {
            let column = table.column(name)?;
            let decimal =
                if condition.is_numeric() { table.decimal_of(column, notes)? } else { Decimal::Point };
            Ok((column, decimal, condition))
        });
        Ok(Self { table, tests: tests.collect::<Result<_>>()? })
    }

    pub fn keeps(&self, row: &Row) -> bool {
        self.tests.iter().all(|(column, decimal, condition)| condition.holds(row.get(*column), *decimal))
    }

    /// Notes how many rows were kept, and fails if none was.
    pub fn finish(&self, kept: usize, rows: usize, notes: &mut Notes) -> Result<()> {
        let Some((first, ..)) = self.tests.first() else { return Ok(()) };
        let name = |column: usize| excerpt(&self.table.names[column]);
        let conditions: Vec<String> = self
            .tests
            .iter()
            .map(|(column, _, test)| format!("`{}` is {}", name(*column), test.describe()))
            .collect();
        let conditions = conditions.join(" and ");
        if kept == 0 {
            let values: IndexSet<&str> = self.table.sample.iter().map(|row| row.get(*first)).collect();
            fail!(
                BadArgument,
                "There is no row where {conditions}. Change the filter: `{}` holds values such as {}.",
                name(*first),
                some_names(values)
            );
        }
        notes.say(
            Topic::LeftOut,
            format!(
                "The filter keeps {} of {}, where {conditions}.",
                text::count(kept),
                text::counted(rows, "row")
            ),
        );
        Ok(())
    }
}

impl Condition {
    fn holds(&self, cell: &str, decimal: Decimal) -> bool {
        match self {
            Self::Text(wanted) => cell == wanted.trim(),
            Self::Number(wanted) => number::read(cell, decimal) == Cell::Number(*wanted),
            Self::AnyOf(choices) => choices.iter().any(|choice| choice.holds(cell, decimal)),
            Self::Between { min, max } => matches!(number::read(cell, decimal),
                Cell::Number(value) if min.is_none_or(|min| value >= min) && max.is_none_or(|max| value <= max)),
        }
    }

    fn is_numeric(&self) -> bool {
        match self {
            Self::Text(_) => false,
            Self::AnyOf(choices) => choices.iter().any(Self::is_numeric),
            Self::Number(_) | Self::Between { .. } => true,
        }
    }

    pub(crate) fn describe(&self) -> String {
        match self {
            Self::Text(wanted) => format!("`{}`", excerpt(wanted)),
            Self::Number(wanted) => wanted.to_string(),
            Self::AnyOf(choices) if (1..=6).contains(&choices.len()) => {
                choices.iter().map(Self::describe).collect::<Vec<_>>().join(" or ")
            }
            Self::AnyOf(choices) => format!("one of {} values", choices.len()),
            Self::Between { min: Some(min), max: Some(max) } => format!("from {min} to {max}"),
            Self::Between { min: Some(min), .. } => format!("at least {min}"),
            Self::Between { max: Some(max), .. } => format!("at most {max}"),
            Self::Between { .. } => "a number".to_owned(),
        }
    }
}
