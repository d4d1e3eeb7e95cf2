//! Layers may carry any other field, which is ignored. So one that Stipple adds must not refuse what it finds.

use serde::{Deserialize, Deserializer, de::IgnoredAny};

#[derive(Deserialize)]
#[serde(untagged)]
enum Found<T> {
    Ours(T),
    Other(IgnoredAny),
}

/// For `deserialize_with`: the value, or the default if it has another shape.
pub fn or_default<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: Deserialize<'de> + Default,
    D: Deserializer<'de>,
{
    Ok(match Found::deserialize(deserializer)? {
        Found::Ours(value) => value,
        Found::Other(_) => T::default(),
    })
}
