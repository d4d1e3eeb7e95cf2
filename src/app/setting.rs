//! One setting: a value that a field edits and a request reads.

use std::rc::Rc;

use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use sycamore::prelude::*;

use super::state::{app, complain};

pub struct Setting<T: 'static> {
    value: ReadSignal<T>,
    write: Signal<Rc<dyn Fn(T)>>,
}

impl<T> Clone for Setting<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Setting<T> {}

impl<T: Clone + PartialEq> Setting<T> {
    /// A value that lives elsewhere, such as one field of a struct in a signal.
    pub fn new(read: impl Fn() -> T + 'static, write: impl Fn(T) + 'static) -> Self {
        Self { value: create_selector(read), write: create_signal(Rc::new(write)) }
    }

    /// A value that no link or reload remembers.
    pub fn local(value: T) -> Self {
        let value = create_signal(value);
        Self::new(move || value.get_clone(), move |new| value.set(new))
    }

    /// Whatever calls this runs again when the value changes.
    pub fn get(self) -> T {
        self.value.get_clone()
    }

    pub fn set(self, value: T) {
        self.write.get_clone_untracked()(value);
    }
}

/// A setting that links, saved analyses and reloads remember, and that an address or an embedded figure can
/// give. Its key is `view.name`. Key, type and default are part of those formats, and must not change.
pub fn setting<T>(key: &'static str, default: T) -> Setting<T>
where
    T: Clone + PartialEq + Serialize + DeserializeOwned,
{
    let (settings, fallback) = (app().settings, default.clone());
    let read = move || {
        let Some(stored) = settings.with(|settings| settings.get(key).cloned()) else {
            return fallback.clone();
        };
        // An address cannot tell the text "2010" from the number.
        T::deserialize(&stored)
            .or_else(|_| T::deserialize(&Value::String(stored.to_string())))
            .unwrap_or_else(|_| {
                complain(format!("The setting `{key}` cannot be `{stored}`, so it has its default."));
                fallback.clone()
            })
    };
    Setting::new(read, move |value| {
        let stored = serde_json::to_value(&value).ok().filter(|_| value != default);
        settings.update(|settings| match stored {
            Some(stored) => settings.insert(key.into(), stored),
            None => settings.remove(key),
        });
    })
}

/// The model that the views share. Without one, it has every covariate.
pub fn formula() -> Setting<Option<String>> {
    setting("formula", None)
}

pub fn level() -> Setting<f64> {
    setting("level", 0.95)
}

pub fn seed() -> Setting<Option<u64>> {
    setting("seed", None)
}
