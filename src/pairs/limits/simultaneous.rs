//! The pointwise level at which a band holds at all its distances at once.

use std::f64::consts::TAU;

use statrs::distribution::{ContinuousCDF, Normal};

use crate::support::{quantile::Level, sums::dot};

/// The chance to leave in each tail at each distance, given draws of the error at neighbouring distances.
///
/// A band fails at its first distance, or where the error crosses out of it between two. The chance of a crossing
/// follows from the angle between the two distances' errors (Efron 1997, the length heuristic).
pub fn tail<'a>(errors: impl Iterator<Item = &'a [f64]>, level: Level) -> f64 {
    let errors: Vec<&[f64]> = errors.filter(|errors| dot(errors, errors) > 0.0).collect();
    let angle =
        |a: &[f64], b: &[f64]| (dot(a, b) / dot(a, a).sqrt() / dot(b, b).sqrt()).clamp(0.0, 1.0).acos();
    let angles: Vec<f64> = errors.windows(2).map(|pair| angle(pair[0], pair[1])).collect();
    let normal = Normal::standard();
    let crossings = |z: f64| angles.iter().map(|angle| normal.cdf(z * angle / 2.0) - 0.5).sum::<f64>();
    // The sum of the chances overstates that of any crossing. Taking crossings as a Poisson count mends most of that.
    let allowed = -level.get().ln() / 2.0;
    let mut tail = level.tail();
    for _ in 0..6 {
        let z = normal.inverse_cdf(1.0 - tail);
        let expected = tail + (-z * z / 2.0).exp() / TAU.sqrt() * crossings(z) * 2.0 / z;
        tail = (tail * allowed / expected).min(level.tail());
    }
    tail
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_distr::StandardNormal;

    use super::*;
    use crate::support::random;

    #[test]
    fn the_band_holds_a_moving_average_of_noise_at_its_level() {
        let weights =
            |centre: usize| (0..140).map(|i| (-((i as f64 - centre as f64) / 4.0).powi(2)).exp()).collect();
        let rows: Vec<Vec<f64>> = (20..120).map(weights).collect();
        let level = Level::new(Some(0.9)).unwrap();
        let z = Normal::standard().inverse_cdf(1.0 - tail(rows.iter().map(Vec::as_slice), level));
        let holds = |index: &usize| {
            let mut rng = random::stream(1, *index);
            let noise: Vec<f64> = (0..140).map(|_| rng.sample(StandardNormal)).collect();
            rows.iter().all(|row| dot(row, &noise).abs() < z * dot(row, row).sqrt())
        };
        let cover = (0..3000).filter(holds).count() as f64 / 3000.0;
        assert!((cover - 0.9).abs() < 0.02, "{cover}");
        assert_eq!(tail(rows[..1].iter().map(Vec::as_slice), level), level.tail());
    }
}
