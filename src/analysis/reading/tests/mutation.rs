//! The damage that the fuzzer does to a sample.

use rand::{RngExt, seq::IndexedRandom};

use crate::support::random::Rng;

const TOKENS: [&str; 40] = [
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\"",
    "#",
    "NA",
    "-",
    ".",
    "0",
    "1e308",
    "1e-320",
    "4000",
    "99999999999",
    "nan",
    "x",
    "y",
    "lon",
    "lat",
    "id",
    "°",
    "µ",
    "\u{feff}",
    "\0",
    "(",
    ")",
    "[",
    "]",
    "`",
    "*",
    ":",
    "^",
    "+",
    "I(",
    "180",
    "-9999",
    "factor(",
    "1,234",
];

pub fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    // The structure of a long file is at its start.
    let reach = if rng.random() { bytes.len() } else { bytes.len().min(400) };
    let start = rng.random_range(0..=reach);
    let end = bytes.len().min(start + rng.random_range(0..12));
    let next = bytes.len().min(start + 1);
    let (span, with) = match rng.random_range(0..8) {
        0 => (start..end, Vec::new()),
        1 => (start..start, bytes[start..end].repeat(1 << rng.random_range(0..7))),
        2 => (start..next, vec![rng.random()]),
        3 => (start..next, vec![*[0, 1, 127, 128, 255].choose(rng).unwrap()]),
        4 => (start..next, vec![rng.random_range(b'0'..=b'9')]),
        5 => (start..next, TOKENS.choose(rng).unwrap().as_bytes().to_vec()),
        _ => (start..start, TOKENS.choose(rng).unwrap().as_bytes().to_vec()),
    };
    bytes.splice(span, with);
}

pub fn overwrite(bytes: &mut [u8], rng: &mut Rng) {
    let at = rng.random_range(0..bytes.len());
    match rng.random_range(0..4) {
        0 => bytes[at] = rng.random(),
        1 => bytes[at] ^= 1 << rng.random_range(0..8),
        2 => bytes[at] = *[0, 1, 127, 128, 255].choose(rng).unwrap(),
        _ => bytes[at..].iter_mut().take(rng.random_range(2..9)).for_each(|byte| *byte = 255),
    }
}
