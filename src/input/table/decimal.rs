//! Which decimal mark a column uses.

use super::Table;
use crate::{
    input::{
        excerpt,
        number::{self, Evidence},
        options::Decimal,
    },
    support::{Notes, Result, Topic, error::fail},
};

impl Table<'_> {
    /// The mark that the column's own numbers show. A mark is never guessed to be grouping thousands.
    pub fn decimal_of(&self, column: usize, notes: &mut Notes) -> Result<Decimal> {
        // A reader wrote these itself, whatever mark the attributes have.
        if self.is_of_features() && column < 2 && self.names[0] == "x" {
            return Ok(Decimal::Point);
        }
        if let Some(given) = self.decimal {
            return Ok(given);
        }
        if !self.may_have_decimal_commas() {
            return Ok(Decimal::Point);
        }
        let (mut rows, mut unsure, mut has_whole) = (self.rows(), None, false);
        while let Some(row) = rows.next()? {
            match number::evidence(row.get(column)) {
                Some(Evidence::Sure(mark)) => {
                    if mark == Decimal::Comma {
                        notes.say(Topic::Reading, "Commas in numbers were read as decimal marks.");
                    }
                    return Ok(mark);
                }
                Some(Evidence::Unsure(mark)) if unsure.is_none() => unsure = Some((mark, row.clone())),
                Some(Evidence::Whole) => has_whole = true,
                _ => {}
            }
        }
        let Some((mark, row)) = unsure else { return Ok(Decimal::Point) };
        let (points, commas) = (self.shows(Decimal::Point), self.shows(Decimal::Comma));
        let is_european = commas || self.separator == b';';
        match mark {
            Decimal::Point if points || !is_european => return Ok(mark),
            Decimal::Point if !commas && !has_whole => {
                notes.say(Topic::Reading, "Points in numbers were read as decimal marks.")
            }
            Decimal::Comma if is_european && !points => {
                notes.say(Topic::Reading, "Commas in numbers were read as decimal marks.")
            }
            _ => fail!(
                AmbiguousFile,
                "Does `{}`, in column `{}` on {}, have a decimal mark or a thousands mark? Set [[decimal]] to \
                 the file's decimal mark, a point or a comma.",
                row.get(column),
                excerpt(&self.names[column]),
                self.place(&row)
            ),
        }
        Ok(mark)
    }

    /// Whether any of the first cells can only be read with this mark.
    pub fn shows(&self, mark: Decimal) -> bool {
        self.sample
            .iter()
            .flat_map(|row| row.cells())
            .any(|cell| number::evidence(cell) == Some(Evidence::Sure(mark)))
    }

    fn may_have_decimal_commas(&self) -> bool {
        match self.separator {
            b';' => true,
            b',' => self.text[self.body..].contains('"'),
            _ => self.text[self.body..].contains(','),
        }
    }
}
