//! Lists cross to and from JavaScript whole, as `Float64Array`s. One that crosses again and again is paired
//! with its array, and so is copied only once. Nobody may change a paired array.

use std::{
    cell::{Cell, RefCell},
    sync::{Arc, Weak},
};

use js_sys::{Float64Array, Object};
use wasm_bindgen::prelude::*;

use super::{Numbers, Values};

/// The page sends the same data with every request. An engine pairs only what it is told to keep.
const PAIRS_ALL: bool = cfg!(feature = "page");

struct Pair {
    array: Float64Array,
    values: Weak<Values>,
    /// Holds the values while nothing else does.
    kept: Option<Numbers>,
}

/// The page's list, which is copied from its array when it is first read. Most covariates are only passed on.
#[cfg(feature = "page")]
#[derive(Debug, Default)]
pub struct OnDemand(std::sync::OnceLock<Vec<f64>>);

#[cfg(feature = "page")]
impl FromIterator<f64> for OnDemand {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self(Vec::from_iter(values).into())
    }
}

#[cfg(feature = "page")]
impl std::ops::Deref for OnDemand {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        let is_own = |pair: &&Pair| std::ptr::eq(pair.values.as_ptr(), self);
        let copy = |pairs: &Vec<Pair>| pairs.iter().find(is_own).map(|pair| pair.array.to_vec());
        self.0.get_or_init(|| PAIRS.with_borrow(copy).unwrap_or_default())
    }
}

thread_local! {
    static PAIRS: RefCell<Vec<Pair>> = const { RefCell::new(Vec::new()) };
    // Serde has no way to pass either of these between a type and its format.
    static WANTED: Cell<bool> = const { Cell::new(false) };
    static OFFERED: Cell<Option<Numbers>> = const { Cell::new(None) };
}

/// Runs a serde-wasm-bindgen serialiser, to which each list is a `Float64Array`.
pub fn during<T>(serialize: impl FnOnce() -> T) -> T {
    let outer = WANTED.replace(true);
    let result = serialize();
    WANTED.set(outer);
    result
}

pub(super) fn outgoing(numbers: &Numbers) -> Option<Float64Array> {
    if !WANTED.get() {
        return None;
    }
    let is_pair = |pair: &&Pair| pair.values.as_ptr() == Arc::as_ptr(&numbers.0);
    PAIRS.with_borrow(|pairs| pairs.iter().find(is_pair).map(|pair| pair.array.clone())).or_else(|| {
        let array = Float64Array::from(&**numbers);
        if PAIRS_ALL {
            pair(&array, numbers, None);
        }
        Some(array)
    })
}

/// Makes `array` the next list that is deserialised.
pub fn offer(array: &Float64Array) {
    let numbers = paired_with(array).unwrap_or_else(|| {
        if !PAIRS_ALL {
            return array.to_vec().into();
        }
        let unread = Numbers::default();
        pair(array, &unread, None);
        unread
    });
    OFFERED.set(Some(numbers));
}

pub(super) fn incoming() -> Option<Numbers> {
    OFFERED.take()
}

/// Copies `array` in now. Until it is released it stands for that copy, even if its buffer is given up.
#[wasm_bindgen(js_name = keepList, skip_typescript)]
pub fn keep(array: &Float64Array) {
    let numbers = paired_with(array).unwrap_or_else(|| array.to_vec().into());
    pair(array, &numbers, Some(numbers.clone()));
}

#[wasm_bindgen(js_name = releaseList, skip_typescript)]
pub fn release(array: &Float64Array) {
    PAIRS.with_borrow_mut(|pairs| {
        pairs.iter_mut().filter(|pair| Object::is(&pair.array, array)).for_each(|pair| pair.kept = None);
        pairs.retain(|pair| pair.values.strong_count() > 0);
    });
}

fn paired_with(array: &Float64Array) -> Option<Numbers> {
    let values =
        |pairs: &Vec<Pair>| pairs.iter().find(|pair| Object::is(&pair.array, array))?.values.upgrade();
    PAIRS.with_borrow(values).map(Numbers)
}

fn pair(array: &Float64Array, numbers: &Numbers, kept: Option<Numbers>) {
    PAIRS.with_borrow_mut(|pairs| {
        pairs.retain(|pair| pair.values.strong_count() > 0 && !Object::is(&pair.array, array));
        pairs.push(Pair { array: array.clone(), values: Arc::downgrade(&numbers.0), kept });
    });
}
