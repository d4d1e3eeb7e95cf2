//! The global envelope test by extreme rank length (Myllymäki, Mrkvička, Grabarnik, Seijo and Hahn 2017).

use super::limits::across;
use crate::support::{order::order, quantile::Level};

pub struct Envelope {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The mean of the simulated curves.
    pub mean: Vec<f64>,
    pub p_value: f64,
}

impl Envelope {
    /// The first curve is the data's, and the rest are simulated. Ties apart, the data leave the envelope exactly
    /// when the p-value is at most one less the level.
    pub fn new(curves: &[Vec<f64>], level: Level) -> Self {
        let (count, places) = (curves.len(), 0..curves[0].len());
        // A curve is the more extreme the lower its lowest rank from either end, then its next lowest, and so on.
        let mut ranks = vec![Vec::with_capacity(places.len()); count];
        for place in places.clone() {
            ranks
                .iter_mut()
                .zip(ranks_from_either_end(&across(curves, place)))
                .for_each(|(ranks, rank)| ranks.push(rank));
        }
        ranks.iter_mut().for_each(|ranks| ranks.sort_unstable());
        let sorted = order(count, &|a, b| ranks[a].cmp(&ranks[b]));
        let p_value = |curve: usize| {
            sorted.partition_point(|&other| ranks[other] <= ranks[curve]) as f64 / count as f64
        };

        let typical: Vec<&Vec<f64>> = (0..count)
            .filter(|&curve| p_value(curve) > 1.0 - level.get() + 1e-12)
            .map(|curve| &curves[curve])
            .collect();
        let bound = |pick: fn(f64, f64) -> f64| {
            places
                .clone()
                .map(|place| typical.iter().map(|curve| curve[place]).fold(f64::NAN, pick))
                .collect()
        };
        let mean =
            places.clone().map(|place| across(&curves[1..], place).iter().sum::<f64>() / (count - 1) as f64);
        Self { lower: bound(f64::min), upper: bound(f64::max), mean: mean.collect(), p_value: p_value(0) }
    }
}

/// Twice each value's rank from the nearer end. Values that tie, to rounding, share their mean rank.
fn ranks_from_either_end(values: &[f64]) -> Vec<u32> {
    let order = order(values.len(), &|a, b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut below) = (vec![0; values.len()], 0);
    for tied in order.chunk_by(|&a, &b| values[b] - values[a] <= 1e-12 * values[b].abs()) {
        let above = values.len() - below - tied.len();
        tied.iter().for_each(|&i| ranks[i] = (2 * below.min(above) + tied.len() + 1) as u32);
        below += tied.len();
    }
    ranks
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::support::random;

    #[test]
    fn exactly_the_level_of_exchangeable_curves_is_rejected_and_leaves_the_envelope() {
        let mut rng = random::stream(1, 0);
        let mut curves: Vec<Vec<f64>> = (0..100).map(|_| (0..30).map(|_| rng.random()).collect()).collect();
        let mut rejected = 0;
        for _ in 0..100 {
            curves.rotate_left(1);
            let Envelope { lower, upper, p_value, .. } = Envelope::new(&curves, Level::DEFAULT);
            let leaves = (0..30).any(|i| !(lower[i]..=upper[i]).contains(&curves[0][i]));
            assert_eq!(leaves, p_value <= 0.05);
            rejected += usize::from(leaves);
        }
        assert_eq!(rejected, 5);
    }

    #[test]
    fn ties_share_a_rank() {
        assert_eq!(ranks_from_either_end(&[0.0, 5.0, 0.0, 3.0, 4.0]), [3, 2, 3, 6, 4]);
    }
}
