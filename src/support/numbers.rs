//! A long list of numbers, as it crosses into and out of requests and reports.

use std::{fmt, ops::Deref, sync::Arc};

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{SeqAccess, Visitor},
};

use super::limits;

/// A list of numbers that is cheap to clone. `NaN` is missing, and is `null` in JSON.
#[derive(Debug, Clone, Default)]
pub struct Numbers(Arc<Vec<f64>>);

impl Deref for Numbers {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl From<Vec<f64>> for Numbers {
    fn from(values: Vec<f64>) -> Self {
        Self(Arc::new(values))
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
        if let Some(array) = typed_arrays::of(&self.0) {
            return serde_wasm_bindgen::preserve::serialize(&array, serializer);
        }
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Numbers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(NumbersVisitor)
    }
}

struct NumbersVisitor;

impl<'de> Visitor<'de> for NumbersVisitor {
    type Value = Numbers;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of numbers")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Numbers, A::Error> {
        let mut values = Vec::with_capacity(list.size_hint().unwrap_or(0).min(limits::RASTER_CELLS));
        while let Some(value) = list.next_element::<Option<f64>>()? {
            values.push(value.unwrap_or(f64::NAN));
        }
        Ok(values.into())
    }
}

/// Lists on their way to JavaScript are copied whole, not number by number.
#[cfg(feature = "js")]
pub mod typed_arrays {
    use std::{
        cell::{Cell, RefCell},
        sync::{Arc, Weak},
    };

    use js_sys::Float64Array;

    thread_local! {
        static WANTED: Cell<bool> = const { Cell::new(false) };
        /// The page sends the same data with every request, so it copies each list once.
        static COPIES: RefCell<Vec<(Weak<Vec<f64>>, Float64Array)>> = const { RefCell::new(Vec::new()) };
    }

    /// Runs a serde-wasm-bindgen serialiser, to which each list is a `Float64Array`.
    pub fn during<T>(serialize: impl FnOnce() -> T) -> T {
        let outer = WANTED.replace(true);
        let result = serialize();
        WANTED.set(outer);
        result
    }

    pub(super) fn of(values: &Arc<Vec<f64>>) -> Option<Float64Array> {
        WANTED
            .get()
            .then(|| if cfg!(feature = "page") { shared_copy(values) } else { values.as_slice().into() })
    }

    fn shared_copy(values: &Arc<Vec<f64>>) -> Float64Array {
        COPIES.with_borrow_mut(|copies| {
            copies.retain(|copy| copy.0.strong_count() > 0);
            let known =
                copies.iter().find(|copy| copy.0.as_ptr() == Arc::as_ptr(values)).map(|copy| copy.1.clone());
            known.unwrap_or_else(|| {
                let array = Float64Array::from(values.as_slice());
                copies.push((Arc::downgrade(values), array.clone()));
                array
            })
        })
    }
}
