//! What is said when a JavaScript value does not fit the Rust type that it is read into.

use std::fmt::Display;

use serde::de::{self, Expected, Unexpected};

use crate::support::text;

#[derive(Debug, thiserror::Error)]
#[error("`{}` {problem}", path.trim_start_matches('.'))]
pub struct Mismatch {
    /// The way to the value from the outside, as `.variance.size[0]`.
    path: String,
    problem: String,
}

impl Mismatch {
    fn new(problem: String) -> Self {
        Self { path: String::new(), problem }
    }

    pub fn in_field(self, name: &str) -> Self {
        Self { path: format!(".{name}{}", self.path), ..self }
    }

    pub fn at_index(self, index: usize) -> Self {
        Self { path: format!("[{index}]{}", self.path), ..self }
    }
}

impl de::Error for Mismatch {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(format!("is not valid: {message}."))
    }

    fn invalid_type(found: Unexpected, wanted: &dyn Expected) -> Self {
        Self::new(format!("has {} where it needs {}.", found_in_words(found), wanted_in_words(wanted)))
    }

    fn invalid_value(found: Unexpected, wanted: &dyn Expected) -> Self {
        Self::invalid_type(found, wanted)
    }

    fn invalid_length(length: usize, wanted: &dyn Expected) -> Self {
        Self::new(format!("has a list of {length} where it needs {}.", wanted_in_words(wanted)))
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(format!("cannot be \"{name}\". The choices are {}.", text::names(known)))
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(match known {
            [] => format!("has no option `{name}`, nor any other. Leave it out."),
            _ => format!("has no option `{name}`. Its options are {}.", text::names(known)),
        })
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(format!("has no `{name}`. Give one."))
    }
}

fn found_in_words(found: Unexpected) -> String {
    match found {
        Unexpected::Unit => "nothing".into(),
        Unexpected::Seq => "a list".into(),
        Unexpected::Map => "an object".into(),
        Unexpected::Str(text) => format!("the text \"{}\"", text.chars().take(40).collect::<String>()),
        Unexpected::Float(number) => number.to_string(),
        Unexpected::Signed(number) => number.to_string(),
        Unexpected::Unsigned(number) => number.to_string(),
        other => other.to_string(),
    }
}

/// Serde names Rust's types, which mean nothing to a JavaScript caller.
fn wanted_in_words(wanted: &dyn Expected) -> String {
    match wanted.to_string().as_str() {
        "f64" => "a number".into(),
        "u8" | "u16" | "u32" | "u64" | "usize" => "a whole number, neither negative nor huge".into(),
        "a sequence" => "a list".into(),
        "a map" => "an object".into(),
        other if other.starts_with("struct ") => "an object".into(),
        other if other.starts_with("internally tagged") => "an object that names its kind".into(),
        other => other.into(),
    }
}
