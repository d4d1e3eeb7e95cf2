//! Reads JavaScript values strictly. serde-wasm-bindgen would pass over a mistyped option in silence,
//! would not say where a wrong value is, and would fetch a typed array one element at a time.

use js_sys::{Array, ArrayBuffer, Float64Array, Map, Object, Uint8Array};
use serde::{
    de::{
        self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, Unexpected, Visitor,
        value::MapAccessDeserializer,
    },
    forward_to_deserialize_any,
};
use wasm_bindgen::{JsCast, JsValue};

use super::mismatch::Mismatch;
use crate::support::Code;

type Result<T> = std::result::Result<T, Mismatch>;

/// Reads the argument called `name`. A failure names the field at fault.
pub fn from_js<T: DeserializeOwned>(name: &str, value: JsValue) -> crate::Result<T> {
    T::deserialize(Value::of(value))
        .map_err(|error| Code::BadArgument.because(error.in_field(name).to_string()))
}

enum Value {
    Nothing,
    Bool(bool),
    Number(f64),
    Text(String),
    /// Not yet looked into, as it may be an extra field that nobody reads.
    Object(JsValue),
}

impl Value {
    #[inline(never)]
    fn of(value: JsValue) -> Self {
        if let Some(number) = value.as_f64() {
            Self::Number(number)
        } else if value.is_null_or_undefined() {
            Self::Nothing
        } else if let Some(text) = value.as_string() {
            Self::Text(text)
        } else {
            value.as_bool().map_or(Self::Object(value), Self::Bool)
        }
    }
}

impl<'de> Deserializer<'de> for Value {
    type Error = Mismatch;

    #[inline(never)]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Nothing => visitor.visit_unit(),
            Self::Bool(flag) => visitor.visit_bool(flag),
            Self::Number(number) if is_whole(number) => visitor.visit_i64(number as i64),
            Self::Number(number) => visitor.visit_f64(number),
            Self::Text(text) => visitor.visit_string(text),
            Self::Object(object) => match List::of(&object) {
                Some(mut list) => visitor.visit_seq(&mut list).and_then(|read| list.end().map(|()| read)),
                None => visitor.visit_map(Fields::of(&object)?),
            },
        }
    }

    // Files and coordinates come through these two by the million.
    fn deserialize_u8<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Number(number) if f64::from(number as u8) == number => visitor.visit_u8(number as u8),
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Self::Number(number) = self {
            visitor.visit_f64(number)
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if matches!(self, Self::Nothing) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    #[inline(never)]
    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        // Serde would fill a struct's fields from a list, in order.
        match self {
            Self::Object(object) if !is_list(&object) => visitor.visit_map(Fields::of(&object)?),
            other => Err(de::Error::invalid_type(other.unexpected(), &visitor)),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, names: &[&str], visitor: V) -> Result<V::Value> {
        match self {
            Self::Text(name) => visitor.visit_enum(name.into_deserializer()),
            Self::Object(object) => visitor.visit_enum(MapAccessDeserializer::new(Fields::of(&object)?)),
            other => Err(de::Error::invalid_type(other.unexpected(), &names.join(" or ").as_str())),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u16 u32 u64 f32 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map identifier
    }
}

impl Value {
    fn unexpected(&self) -> Unexpected<'_> {
        match self {
            Self::Nothing => Unexpected::Unit,
            Self::Bool(flag) => Unexpected::Bool(*flag),
            Self::Number(number) => Unexpected::Float(*number),
            Self::Text(text) => Unexpected::Str(text),
            Self::Object(_) => Unexpected::Seq,
        }
    }
}

/// Whether `number` is an integer that a float holds exactly. Negative zero is not.
fn is_whole(number: f64) -> bool {
    number.abs() < 2f64.powi(53) && (number as i64 as f64).to_bits() == number.to_bits()
}

fn is_list(value: &JsValue) -> bool {
    Array::is_array(value) || ArrayBuffer::is_view(value) || value.is_instance_of::<ArrayBuffer>()
}

enum Items {
    Bytes(Vec<u8>),
    Numbers(Vec<f64>),
    Any(Array),
}

struct List {
    items: Items,
    unread: std::ops::Range<usize>,
}

impl List {
    #[inline(never)]
    fn of(value: &JsValue) -> Option<Self> {
        let (length, items) = if !is_list(value) {
            return None;
        } else if value.is_instance_of::<Uint8Array>() || value.is_instance_of::<ArrayBuffer>() {
            let bytes = value.dyn_ref().map_or_else(|| Uint8Array::new(value).to_vec(), Uint8Array::to_vec);
            (bytes.len(), Items::Bytes(bytes))
        } else if let Some(array) = value.dyn_ref::<Array>() {
            (array.length() as usize, Items::Any(array.clone()))
        } else {
            let numbers =
                value.dyn_ref().map_or_else(|| Float64Array::new(value).to_vec(), Float64Array::to_vec);
            (numbers.len(), Items::Numbers(numbers))
        };
        Some(Self { items, unread: 0..length })
    }

    #[inline(never)]
    fn end(self) -> Result<()> {
        if self.unread.is_empty() {
            return Ok(());
        }
        Err(de::Error::invalid_length(self.unread.end, &format!("one of {}", self.unread.start).as_str()))
    }
}

impl<'de> de::SeqAccess<'de> for List {
    type Error = Mismatch;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(index) = self.unread.next() else { return Ok(None) };
        let item = match &self.items {
            Items::Bytes(bytes) => Value::Number(bytes[index].into()),
            Items::Numbers(numbers) => Value::Number(numbers[index]),
            Items::Any(array) => Value::of(array.get(index as u32)),
        };
        seed.deserialize(item).map(Some).map_err(|error| error.at_index(index))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.unread.len())
    }
}

/// The entries of an object or a `Map`. Those that are `undefined` count as left out.
struct Fields {
    entries: std::vec::IntoIter<(String, JsValue)>,
    current: (String, JsValue),
}

impl Fields {
    #[inline(never)]
    fn of(value: &JsValue) -> Result<Self> {
        let pairs = match value.dyn_ref::<Map>() {
            Some(map) => Array::from(map),
            None if value.is_object() => Object::entries(value.unchecked_ref::<Object>()),
            None => return Err(de::Error::custom("only numbers, text, lists and plain objects are")),
        };
        let pairs = pairs.iter().map(Array::unchecked_from_js);
        let entries = pairs.map(|pair: Array| (pair.get(0).as_string().unwrap_or_default(), pair.get(1)));
        let entries: Vec<_> = entries.filter(|entry| !entry.1.is_undefined()).collect();
        Ok(Self { entries: entries.into_iter(), current: Default::default() })
    }
}

impl<'de> de::MapAccess<'de> for Fields {
    type Error = Mismatch;

    #[inline(never)]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(entry) = self.entries.next() else { return Ok(None) };
        self.current = entry;
        seed.deserialize(self.current.0.as_str().into_deserializer()).map(Some)
    }

    #[inline(never)]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let (name, value) = std::mem::take(&mut self.current);
        seed.deserialize(Value::of(value.clone())).map_err(|error| error.within(&value).in_field(&name))
    }
}
