//! Thrift's compact protocol, in which Parquet describes itself.

const DEEPEST: usize = 16;

/// Whatever is absent or of another type reads as nothing.
pub enum Value<'a> {
    Nothing,
    Integer(i64),
    Bytes(&'a [u8]),
    List(Vec<Value<'a>>),
    Fields(Vec<(i64, Value<'a>)>),
}

impl<'a> Value<'a> {
    /// Reads a struct off the front of `bytes`.
    pub fn read(bytes: &mut &'a [u8]) -> Option<Self> {
        read(bytes, 12, 0)
    }

    pub fn field(&self, id: i64) -> &Self {
        let Self::Fields(fields) = self else { return &Self::Nothing };
        fields.iter().find(|field| field.0 == id).map_or(&Self::Nothing, |field| &field.1)
    }

    pub fn has(&self, id: i64) -> bool {
        !matches!(self.field(id), Self::Nothing)
    }

    /// A field that is a count, a code or a truth.
    pub fn number(&self, id: i64) -> Option<usize> {
        if let Self::Integer(number) = self.field(id) { usize::try_from(*number).ok() } else { None }
    }

    pub fn text(&self, id: i64) -> Option<&'a str> {
        if let Self::Bytes(bytes) = self.field(id) { str::from_utf8(bytes).ok() } else { None }
    }

    pub fn list(&self, id: i64) -> &[Self] {
        if let Self::List(items) = self.field(id) { items } else { &[] }
    }
}

/// Every value takes a byte or more, so a false count soon runs out of them.
fn read<'a>(bytes: &mut &'a [u8], kind: u8, depth: usize) -> Option<Value<'a>> {
    Some(match kind {
        _ if depth > DEEPEST => return None,
        1..=3 => Value::Integer((*bytes.split_off_first()?).into()),
        4..=6 => Value::Integer(zigzag(bytes)?),
        7 => Value::Bytes(bytes.split_off(..8)?),
        8 => {
            let length = usize::try_from(varint(bytes)?).ok()?;
            Value::Bytes(bytes.split_off(..length)?)
        }
        9 | 10 => {
            let head = *bytes.split_off_first()?;
            let count = if head >> 4 == 15 { varint(bytes)? } else { (head >> 4).into() };
            Value::List((0..count).map(|_| read(bytes, head & 15, depth + 1)).collect::<Option<_>>()?)
        }
        12 => {
            let (mut fields, mut id) = (Vec::new(), 0_i64);
            while let head @ 1.. = *bytes.split_off_first()? {
                id = if head >> 4 == 0 { zigzag(bytes)? } else { id.checked_add((head >> 4).into())? };
                // A field that is true or false is so by its type.
                let value = match head & 15 {
                    truth @ (1 | 2) => Value::Integer((truth == 1).into()),
                    kind => read(bytes, kind, depth + 1)?,
                };
                fields.push((id, value));
            }
            fields.shrink_to_fit();
            Value::Fields(fields)
        }
        _ => return None,
    })
}

pub fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0;
    for shift in (0..64).step_by(7) {
        let byte = bytes.split_off_first()?;
        value |= u64::from(byte & 127) << shift;
        if byte & 128 == 0 {
            return Some(value);
        }
    }
    None
}

pub fn zigzag(bytes: &mut &[u8]) -> Option<i64> {
    varint(bytes).map(|value| (value >> 1) as i64 ^ -((value & 1) as i64))
}
