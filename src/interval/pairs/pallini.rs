//! Pallini's simultaneous band for g, from a bootstrap of subregions that lie two interaction radii apart.

use rand::seq::IndexedRandom;

use super::{Band, Job, SubregionOptions, Subregions, blocks, method};
use crate::{
    geometry::Window,
    summary::Smoother,
    support::{
        Notes, Result,
        error::{fail, positive},
        parallel, quantile, random,
        sums::combine,
        text,
    },
};

/// The default grid's pitch is at least this many radii, which leaves 40% of the window in subregions.
const LEAST_PITCH: f64 = 5.4;
const USUAL_MOST: usize = 36;
/// The radii that are tried, as shares of the largest that leaves room for four subregions.
const TRIAL_RADII: [f64; 6] = [0.2, 0.3, 0.4, 0.55, 0.75, 1.0];
/// A band is stable if it is this near to the median of those of larger radii, for the area that each uses.
const STABLE_WITHIN: f64 = 0.2;

/// One subregion's area, and its sum of kernel weights at each distance: its area times its estimate.
type Part = (f64, Vec<f64>);

impl SubregionOptions {
    /// The half-width of the kernel that estimates the bias, if that is wanted.
    pub(crate) fn pilot(&self, bandwidth: f64) -> Option<f64> {
        self.bias_corrected.unwrap_or(false).then_some(3.0 * bandwidth)
    }

    /// The job's statistic must have this method's [`Self::pilot`].
    pub(crate) fn band(&self, job: Job, bandwidth: f64, notes: &mut Notes) -> Result<(Band, Subregions)> {
        let (pairs, replicates) = (job.pairs, method::replicates(self.replicates)?);
        let (mut layouts, scale) = (self.layouts(pairs.window)?, pairs.scale() * pairs.window.area());
        let sums = sum_by_subregion(job, &layouts);
        let plain = Smoother::epanechnikov(&job.statistic.r, bandwidth, pairs.bins);
        let fit = |(layout, sums): (&Subregions, &Vec<Vec<f64>>)| {
            let smoothed = sums.iter().map(|sums| plain.apply(sums).iter().map(|sum| scale * sum).collect());
            let parts: Vec<Part> = layout.members.iter().map(|member| member.1).zip(smoothed).collect();
            (pooled(parts.iter()), self.critical_values(job, &parts, replicates))
        };
        let mut fits: Vec<_> = layouts.iter().zip(&sums).map(fit).collect();
        let widths: Vec<f64> =
            fits.iter().zip(&layouts).map(|((_, w), layout)| (w[0] + w[1]) * layout.area().sqrt()).collect();
        let chosen = first_stable(&widths);
        let (layout, (mean, [above, below])) = (layouts.swap_remove(chosen), fits.swap_remove(chosen));
        layout.describe(self.radius.is_none(), pairs.window, notes);

        // Equation 14 solves (ȳ − g)² = w²g for g, and equation 16 shifts the band by the bias.
        let total: Vec<f64> =
            (0..pairs.bins.len()).map(|bin| sums[chosen].iter().map(|sums| sums[bin]).sum()).collect();
        let corrected = job.statistic.of_sums(&total, scale / layout.area());
        let root = |y: f64, w: f64| y + w * w / 2.0 + w * (y + w * w / 4.0).sqrt();
        let limits = |i: usize, _| [-above, below].map(|w| root(mean[i], w) + corrected[i] - mean[i]);
        Ok((Band::new(corrected.iter().map(|g| g.max(0.0)).collect(), limits), layout))
    }

    fn layouts(&self, window: &Window) -> Result<Vec<Subregions>> {
        let bounds = window.bounds();
        let largest = (bounds.area().sqrt() / 2.0).min(bounds.shorter_side()) / LEAST_PITCH;
        let radii = match self.radius {
            Some(radius) => vec![positive("radius", radius)?],
            None => TRIAL_RADII.map(|share| 0.999 * share * largest).to_vec(),
        };
        let (shape, mut layouts) = (blocks::shape(self.blocks, USUAL_MOST, &bounds)?, Vec::new());
        for &radius in &radii {
            let room = |axis: usize| {
                ((bounds.size()[axis] / (LEAST_PITCH * radius) + 0.25) as usize)
                    .clamp(shape[axis].min(2), shape[axis])
            };
            layouts.extend(Subregions::new(window, radius, self.blocks.unwrap_or([room(0), room(1)])));
        }
        if layouts.is_empty() {
            fail!(
                WindowTooSmall,
                "The window cannot hold three subregions with an interaction radius of {}. Give a smaller `radius` or \
                 other `blocks`, or use the default band.",
                text::number(radii[0])
            );
        }
        Ok(layouts)
    }

    /// How far the mean may rise above the truth, and fall below it, in units of its own root (equation 13).
    fn critical_values(&self, job: Job, parts: &[Part], replicates: usize) -> [f64; 2] {
        let mean = pooled(parts.iter());
        let extremes = parallel::map("Resampling subregions", replicates, |index| {
            let mut rng = random::stream(job.seed, index);
            let resampled = pooled((0..parts.len()).filter_map(|_| parts.choose(&mut rng)));
            let gaps = resampled
                .iter()
                .zip(&mean)
                .filter(|(_, mean)| **mean > 0.0)
                .map(|(y, mean)| (y - mean) / mean.sqrt());
            gaps.fold([0.0; 2], |[above, below]: [f64; 2], gap| [above.max(gap), below.max(-gap)])
        });
        let count = parts.len() as f64;
        let widening = match self.small_sample.unwrap_or(true) {
            true => (count / (count - 1.0)).sqrt() * job.level.student(count - 1.0) / job.level.normal(),
            false => 1.0,
        };
        [0, 1].map(|side| {
            let mut sample: Vec<f64> = extremes.iter().map(|extreme| extreme[side]).collect();
            sample.sort_unstable_by(f64::total_cmp);
            widening * quantile::of_sorted(&sample, 1.0 - job.level.tail())
        })
    }
}

/// The sums of pairs in each bin, for each subregion of each layout, from one pass over the pairs.
fn sum_by_subregion(job: Job, layouts: &[Subregions]) -> Vec<Vec<Vec<f64>>> {
    let (pairs, bins) = (job.pairs, job.pairs.bins.len());
    let rows: usize = layouts.iter().map(|layout| layout.members.len()).sum();
    let table = pairs.sum_marks(rows * bins, |table, i, marks| {
        let mut first_row = 0;
        for layout in layouts {
            if let Some(member) = layout.locate(pairs.points()[i]) {
                table[(first_row + member) * bins..]
                    .iter_mut()
                    .zip(marks)
                    .for_each(|(sum, mark)| *sum += mark);
            }
            first_row += layout.members.len();
        }
    });
    let mut rows = table.chunks_exact(bins).map(<[f64]>::to_vec);
    layouts.iter().map(|layout| rows.by_ref().take(layout.members.len()).collect()).collect()
}

/// The mean of the subregions' estimates, weighted by area.
fn pooled<'a>(parts: impl Iterator<Item = &'a Part>) -> Vec<f64> {
    let (areas, curves): (Vec<f64>, Vec<&Vec<f64>>) = parts.map(|(area, curve)| (*area, curve)).unzip();
    combine(&curves, std::iter::repeat(areas.iter().sum::<f64>().recip()))
}

/// Section 4.2: the first of the widths that agrees with those after it, or else the last.
fn first_stable(widths: &[f64]) -> usize {
    let is_stable = |&i: &usize| {
        let mut later = widths[i + 1..].to_vec();
        later.sort_by(f64::total_cmp);
        let median = quantile::of_sorted(&later, 0.5);
        (widths[i] - median).abs() <= STABLE_WITHIN * median
    };
    (0..widths.len() - 1).find(is_stable).unwrap_or(widths.len() - 1)
}
