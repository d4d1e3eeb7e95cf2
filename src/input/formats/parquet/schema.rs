//! The columns of a Parquet file, and how the values of each read as text.

use std::fmt::Write;

use super::thrift::Value;
use crate::input::formats::dates;

const DEEPEST: usize = 16;
/// The Julian day of 1 January 1970.
const EPOCH: i64 = 2_440_588;

#[derive(Clone, Copy)]
pub enum Storage {
    Bit,
    Fixed(usize),
    /// Each value follows its length.
    Prefixed,
}

#[derive(Clone, Copy)]
enum Meaning {
    Truth,
    Integer {
        is_signed: bool,
        decimals: usize,
    },
    /// Most significant byte first.
    LongDecimal {
        decimals: usize,
    },
    Real,
    Date,
    Time {
        per_second: i64,
        is_utc: bool,
    },
    /// Nanoseconds and a Julian day.
    OldTime,
    Bytes,
}

pub struct Column<'a> {
    /// With those of the structs round it.
    pub name: String,
    pub storage: Storage,
    /// How many of it and the structs round it may be null.
    pub nullable: u32,
    pub is_list: bool,
    /// Parquet's own type for geometry, if it has that.
    pub geometry: Option<&'a Value<'a>>,
    meaning: Meaning,
}

/// The leaves of the schema, which lists a tree depth first.
pub fn columns<'a>(schema: &'a [Value<'a>]) -> Option<Vec<Column<'a>>> {
    let (root, mut rest) = schema.split_first()?;
    let mut columns = Vec::new();
    (0..root.number(5)?).try_for_each(|_| descend(&mut rest, &[], &mut columns))?;
    Some(columns)
}

fn descend<'a>(
    rest: &mut &'a [Value<'a>],
    above: &[&'a Value<'a>],
    columns: &mut Vec<Column<'a>>,
) -> Option<()> {
    let node = rest.split_off_first().filter(|_| above.len() < DEEPEST)?;
    let path = [above, &[node]].concat();
    if let Some(children @ 1..) = node.number(5) {
        return (0..children).try_for_each(|_| descend(rest, &path, columns));
    }
    let names = path.iter().map(|node| node.text(4).filter(|name| name.len() < 1_000));
    let repetitions = |kind: usize| path.iter().filter(|node| node.number(3) == Some(kind)).count();
    let storage = match node.number(1)? {
        0 => Storage::Bit,
        1 | 4 => Storage::Fixed(4),
        2 | 5 => Storage::Fixed(8),
        3 => Storage::Fixed(12),
        6 => Storage::Prefixed,
        _ => Storage::Fixed(node.number(2).filter(|&width| width > 0)?),
    };
    columns.push(Column {
        name: names.collect::<Option<Vec<_>>>()?.join("."),
        storage,
        nullable: repetitions(1) as u32,
        is_list: repetitions(2) > 0,
        geometry: [17, 18].into_iter().find(|&id| node.field(10).has(id)).map(|id| node.field(10).field(id)),
        meaning: meaning(node)?,
    });
    Some(())
}

/// A type is stated in field 10 of a node, or in field 6 by older writers.
fn meaning(node: &Value) -> Option<Meaning> {
    let (logical, older) = (node.field(10), node.number(6));
    let decimals = logical.field(5).number(1).or(node.number(7).filter(|_| older == Some(5)));
    let time = logical.field(8);
    let unit = [1, 2, 3].into_iter().find(|&id| time.field(2).has(id));
    let unit = unit.or(older.filter(|older| [9, 10].contains(older)).map(|older| older as i64 - 8));
    Some(match (node.number(1)?, decimals, unit) {
        (0, ..) => Meaning::Truth,
        (3, ..) => Meaning::OldTime,
        (4 | 5, ..) => Meaning::Real,
        (1, ..) if logical.has(6) || older == Some(6) => Meaning::Date,
        (2, _, Some(unit)) => {
            Meaning::Time { per_second: 1_000_i64.pow(unit as u32), is_utc: time.number(1) != Some(0) }
        }
        (1 | 2, ..) => Meaning::Integer {
            is_signed: logical.field(10).number(2) != Some(0) && !matches!(older, Some(11..=14)),
            decimals: decimals.unwrap_or(0),
        },
        (_, Some(decimals), _) => Meaning::LongDecimal { decimals },
        _ => Meaning::Bytes,
    })
}

impl Column<'_> {
    /// Adds the value with these plain bytes to `text`. Bytes that are not text, such as WKB, are in hexadecimal.
    pub fn write(&self, bytes: &[u8], text: &mut String) -> Option<()> {
        let little = |bytes: &[u8], is_signed| integer(bytes.iter().rev(), is_signed);
        match self.meaning {
            Meaning::Truth => write!(text, "{}", bytes != [0]),
            Meaning::Integer { is_signed, decimals } => {
                write_scaled(little(bytes, is_signed)?, decimals, text)
            }
            Meaning::LongDecimal { decimals } => write_scaled(integer(bytes.iter(), true)?, decimals, text),
            Meaning::Real => match bytes.try_into() {
                Ok(single) => write!(text, "{:?}", f32::from_le_bytes(single)),
                Err(_) => write!(text, "{:?}", f64::from_le_bytes(bytes.try_into().ok()?)),
            },
            Meaning::Date => {
                text.write_str(&dates::write(EPOCH.checked_add(little(bytes, true)? as i64)?, None))
            }
            Meaning::Time { per_second, is_utc } => {
                let seconds = (little(bytes, true)? as i64).div_euclid(per_second);
                let written = dates::write(
                    EPOCH + seconds.div_euclid(dates::DAY),
                    Some(seconds.rem_euclid(dates::DAY)),
                );
                write!(text, "{written}{}", if is_utc && !written.is_empty() { "Z" } else { "" })
            }
            Meaning::OldTime => {
                let [nanoseconds, day] = [little(bytes.get(..8)?, true)?, little(bytes.get(8..)?, true)?];
                text.write_str(&dates::write(day as i64, Some((nanoseconds / 1_000_000_000) as i64)))
            }
            Meaning::Bytes => match str::from_utf8(bytes) {
                Ok(string) if bytes.iter().all(|&byte| byte > 8) => text.write_str(string),
                _ => bytes.iter().try_for_each(|byte| write!(text, "{byte:02x}")),
            },
        }
        .ok()
    }
}

/// From its most significant byte down.
fn integer<'a>(bytes: impl Iterator<Item = &'a u8>, is_signed: bool) -> Option<i128> {
    let mut bytes = bytes.copied();
    let first = bytes.next().map(|byte| if is_signed { i128::from(byte as i8) } else { byte.into() })?;
    bytes.try_fold(first, |number, byte| Some(number.checked_mul(256)? | i128::from(byte)))
}

fn write_scaled(number: i128, decimals: usize, text: &mut String) -> std::fmt::Result {
    match decimals {
        0 => write!(text, "{number}"),
        _ => write!(text, "{:?}", format!("{number}e-{decimals}").parse::<f64>().unwrap_or(f64::NAN)),
    }
}
