//! eˣ for a whole list, in a loop with no branch, which the compiler turns into SIMD.
//!
//! The reduction and the rational approximation are those of Sun's fdlibm, which WebAssembly's `exp` also uses. So
//! the digits are the same, as saved analyses need, and would not be with a crate's vector `exp`.

use std::f64::consts::LOG2_E;

/// Below this size, neither the result nor its power of two leaves the normal numbers.
const SAFE: f64 = 700.0;
/// Adding this leaves the nearest whole number in a float's low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// ln 2 in two parts, the first with so few digits that its multiples are exact.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
const SERIES: [f64; 5] = [
    0.166_666_666_666_666_02,
    -0.002_777_777_777_701_559_3,
    6.613_756_321_437_934e-5,
    -1.653_390_220_546_525_2e-6,
    4.138_136_797_057_238_5e-8,
];

pub fn exponentiate(values: &mut [f64]) {
    match values.iter().fold(true, |are_safe, value| are_safe & (value.abs() < SAFE)) {
        true => values.iter_mut().for_each(|value| *value = of_safe(*value)),
        false => values.iter_mut().for_each(|value| *value = value.exp()),
    }
}

#[inline]
fn of_safe(x: f64) -> f64 {
    let rounded = x * LOG2_E + ROUNDER;
    let doublings = rounded - ROUNDER;
    let (high, low) = (x - doublings * LN_2[0], doublings * LN_2[1]);
    let (rest, [a, b, c, d, e]) = (high - low, SERIES);
    let square = rest * rest;
    let bent = rest - square * (a + square * (b + square * (c + square * (d + square * e))));
    let power_of_two = f64::from_bits((rounded.to_bits() + 1023) << 52);
    (1.0 + (rest * bent / (2.0 - bent) - low + high)) * power_of_two
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_library_to_the_last_place() {
        let ordinary: Vec<f64> =
            (-9999..9999).flat_map(|i| [0.07, 1e-4].map(|step| f64::from(i) * step)).collect();
        for given in [ordinary, vec![1.0, -720.0, 710.0, f64::NEG_INFINITY, f64::NAN]] {
            let mut found = given.clone();
            exponentiate(&mut found);
            for (x, found) in given.into_iter().zip(found) {
                assert!(found.to_bits().abs_diff(x.exp().to_bits()) <= 1, "{x}");
            }
        }
    }
}
