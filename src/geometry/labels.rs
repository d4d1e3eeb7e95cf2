//! A label for each point, such as its species.

use std::fmt;

use indexmap::IndexSet;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{IgnoredAny, MapAccess, SeqAccess, Visitor},
    ser::SerializeStruct,
};

use crate::support::Numbers;

/// As data it is a list with a label for each point, or compactly `{ names, codes }`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Labels {
    pub names: Vec<String>,
    /// Each point's place in `names`, from 0. `NaN` is missing.
    pub codes: Numbers,
    /// Whether it is written as `{ names, codes }`.
    pub is_compact: bool,
}

impl Labels {
    /// The label of a point, unless it is missing.
    ///
    /// ```
    /// let species: stipple::Labels = ["oak", "", "ash"].into_iter().collect();
    /// assert_eq!([species.get(0), species.get(1)], [Some("oak"), None]);
    /// ```
    pub fn get(&self, point: usize) -> Option<&str> {
        let code = self.codes.get(point).filter(|code| **code >= 0.0)?;
        self.names.get(*code as usize).map(String::as_str)
    }
}

/// An empty label is missing.
impl<T: AsRef<str>> FromIterator<T> for Labels {
    fn from_iter<I: IntoIterator<Item = T>>(labels: I) -> Self {
        let mut coder = Coder::default();
        let codes = labels.into_iter().map(|label| coder.code(label.as_ref())).collect();
        coder.labels(codes)
    }
}

/// Numbers labels as they come.
#[derive(Default)]
pub struct Coder(IndexSet<String>);

impl Coder {
    pub fn code(&mut self, label: &str) -> f64 {
        match self.0.get_index_of(label) {
            Some(code) => code as f64,
            None if label.is_empty() => f64::NAN,
            None => self.0.insert_full(label.to_owned()).0 as f64,
        }
    }

    pub fn labels(self, codes: Vec<f64>) -> Labels {
        Labels { names: self.0.into_iter().collect(), codes: codes.into(), is_compact: false }
    }
}

impl Serialize for Labels {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !self.is_compact {
            return serializer
                .collect_seq((0..self.codes.len()).map(|point| self.get(point).unwrap_or_default()));
        }
        let mut fields = serializer.serialize_struct("Labels", 2)?;
        fields.serialize_field("names", &self.names)?;
        fields.serialize_field("codes", &self.codes)?;
        fields.end()
    }
}

/// For `deserialize_with`. Anything else than labels is none, as only some operations look at them.
pub fn if_any<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Labels>, D::Error> {
    Ok(match Found::deserialize(deserializer)? {
        Found::Many(labels) => Some(labels),
        _ => None,
    })
}

/// For `deserialize_with`: one label, which may be written as a number.
pub fn one<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    match Found::deserialize(deserializer)? {
        Found::One(label) => Ok(Some(label).filter(|label| !label.is_empty())),
        _ => Err(serde::de::Error::custom("it must be one label")),
    }
}

enum Found {
    One(String),
    Many(Labels),
    Other,
}

impl<'de> Deserialize<'de> for Found {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Finder)
    }
}

struct Finder;

impl<'de> Visitor<'de> for Finder {
    type Value = Found;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("labels")
    }

    fn visit_unit<E>(self) -> Result<Found, E> {
        Ok(Found::One(String::new()))
    }

    fn visit_str<E>(self, label: &str) -> Result<Found, E> {
        Ok(Found::One(label.to_owned()))
    }

    fn visit_bool<E>(self, label: bool) -> Result<Found, E> {
        Ok(Found::One(label.to_string()))
    }

    fn visit_i64<E>(self, label: i64) -> Result<Found, E> {
        Ok(Found::One(label.to_string()))
    }

    fn visit_u64<E>(self, label: u64) -> Result<Found, E> {
        Ok(Found::One(label.to_string()))
    }

    fn visit_f64<E>(self, label: f64) -> Result<Found, E> {
        Ok(Found::One(if label.is_nan() { String::new() } else { (label + 0.0).to_string() }))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Found, A::Error> {
        let (mut coder, mut codes, mut are_labels) = (Coder::default(), Vec::new(), true);
        while let Some(item) = list.next_element()? {
            match item {
                Found::One(label) => codes.push(coder.code(&label)),
                _ => are_labels = false,
            }
        }
        Ok(if are_labels { Found::Many(coder.labels(codes)) } else { Found::Other })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Found, A::Error> {
        let (mut names, mut codes) = (None, None);
        while let Some(key) = fields.next_key::<String>()? {
            match key.as_str() {
                "names" => names = fields.next_value().ok(),
                "codes" => codes = fields.next_value().ok(),
                _ => _ = fields.next_value::<IgnoredAny>()?,
            }
        }
        Ok(names
            .zip(codes)
            .map_or(Found::Other, |(names, codes)| Found::Many(Labels { names, codes, is_compact: true })))
    }
}
