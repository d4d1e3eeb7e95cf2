//! A long list of numbers, as it crosses into and out of requests and reports.

#[cfg(feature = "js")]
pub mod typed_arrays;

use std::{fmt, ops::Deref, sync::Arc};

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{SeqAccess, Visitor},
};

use super::limits;

/// What a deserialiser knows a list by, if it has a quicker way than number by number.
pub const NAME: &str = "Numbers";

/// A list of numbers that is cheap to clone. `NaN` is missing, and is `null` in JSON.
#[derive(Debug, Clone, Default)]
pub struct Numbers(Arc<Values>);

#[cfg(not(feature = "page"))]
type Values = Vec<f64>;
#[cfg(feature = "page")]
type Values = typed_arrays::OnDemand;

impl Deref for Numbers {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl From<Vec<f64>> for Numbers {
    fn from(values: Vec<f64>) -> Self {
        Self(Arc::new(Values::from_iter(values)))
    }
}

impl FromIterator<f64> for Numbers {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

/// Missing values equal each other, so that a raster with holes equals itself.
impl PartialEq for Numbers {
    fn eq(&self, other: &Self) -> bool {
        let same = |(a, b): (&f64, &f64)| a == b || (a.is_nan() && b.is_nan());
        Arc::ptr_eq(&self.0, &other.0)
            || (self.len() == other.len() && self.iter().zip(other.iter()).all(same))
    }
}

impl Serialize for Numbers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[cfg(feature = "js")]
        if let Some(array) = typed_arrays::outgoing(self) {
            return serde_wasm_bindgen::preserve::serialize(&array, serializer);
        }
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Numbers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(NAME, NumbersVisitor)
    }
}

struct NumbersVisitor;

impl<'de> Visitor<'de> for NumbersVisitor {
    type Value = Numbers;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of numbers")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Numbers, D::Error> {
        #[cfg(feature = "js")]
        if let Some(numbers) = typed_arrays::incoming() {
            return Ok(numbers);
        }
        deserializer.deserialize_seq(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Numbers, A::Error> {
        let mut values = Vec::with_capacity(list.size_hint().unwrap_or(0).min(limits::RASTER_CELLS));
        while let Some(value) = list.next_element::<Option<f64>>()? {
            values.push(value.unwrap_or(f64::NAN));
        }
        Ok(values.into())
    }
}
