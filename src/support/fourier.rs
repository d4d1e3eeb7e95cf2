//! Cross-correlation of images by FFT, zero-padded so that nothing wraps round.

use std::{cell::RefCell, sync::Arc};

use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::{Fft, FftPlanner, num_complex::Complex64};

thread_local! {
    // Planners remember their plans, which cost more to make than to run.
    static PLANNERS: RefCell<(RealFftPlanner<f64>, FftPlanner<f64>)> =
        RefCell::new((RealFftPlanner::new(), FftPlanner::new()));
}

/// Transforms for `nx` by `ny` images, stored row by row.
pub struct Fourier {
    size: [usize; 2],
    reach: [usize; 2],
    rows: (Arc<dyn RealToComplex<f64>>, Arc<dyn ComplexToReal<f64>>),
    columns: (Arc<dyn Fft<f64>>, Arc<dyn Fft<f64>>),
}

/// The transform of one image, stored column by column.
#[derive(Clone)]
pub struct Spectrum(Vec<Complex64>);

impl Fourier {
    /// Plans correlations that are exact for lags up to `reach` cells along each axis.
    pub fn new(size: [usize; 2], reach: [usize; 2]) -> Self {
        let [width, height] = [0, 1].map(|axis| fast_length(size[axis] + reach[axis]));
        PLANNERS.with_borrow_mut(|(real, complex)| Self {
            size,
            reach,
            rows: (real.plan_fft_forward(width), real.plan_fft_inverse(width)),
            columns: (complex.plan_fft_forward(height), complex.plan_fft_inverse(height)),
        })
    }

    /// The lags `[dx, dy]` in the order that [`Self::correlate`] gives them: x fastest, both from `-reach`.
    pub fn lags(&self) -> impl Iterator<Item = [isize; 2]> + use<> {
        let [rx, ry] = self.reach.map(|reach| reach as isize);
        (-ry..=ry).flat_map(move |dy| (-rx..=rx).map(move |dx| [dx, dy]))
    }

    pub fn spectrum(&self, image: &[f64]) -> Spectrum {
        let (transform, height) = (&self.rows.0, self.columns.0.len());
        let (mut row, mut row_spectrum) = (transform.make_input_vec(), transform.make_output_vec());
        let mut scratch = transform.make_scratch_vec();
        let mut spectrum = vec![Complex64::ZERO; row_spectrum.len() * height];
        for (y, values) in image.chunks_exact(self.size[0]).enumerate() {
            row[..values.len()].copy_from_slice(values);
            row[values.len()..].fill(0.0);
            transform
                .process_with_scratch(&mut row, &mut row_spectrum, &mut scratch)
                .expect("planned lengths");
            spectrum
                .chunks_exact_mut(height)
                .zip(&row_spectrum)
                .for_each(|(column, value)| column[y] = *value);
        }
        self.columns.0.process(&mut spectrum);
        Spectrum(spectrum)
    }

    /// Σₛ a(s + h) b(s) at each lag h of [`Self::lags`].
    pub fn correlate(&self, a: &Spectrum, b: &Spectrum) -> Vec<f64> {
        let product = a.0.iter().zip(&b.0).map(|(a, b)| a * b.conj()).collect();
        let [rx, ry] = self.reach.map(|reach| reach as isize);
        self.invert(product, -rx..rx + 1, -ry..ry + 1)
    }

    /// The transform of a kernel, given as a function of the lag and taken as zero past the reach.
    pub fn kernel(&self, weight: impl Fn([isize; 2]) -> f64) -> Spectrum {
        self.kernel_of(&self.lags().map(weight).collect::<Vec<_>>())
    }

    /// The transform of a kernel, given by its value at each of [`Self::lags`].
    pub fn kernel_of(&self, weights: &[f64]) -> Spectrum {
        let padded = [self.rows.0.len(), self.columns.0.len()];
        let mut image = vec![0.0; padded[0] * padded[1]];
        for (lag, weight) in self.lags().zip(weights) {
            image[wrap(lag[1], padded[1]) * padded[0] + wrap(lag[0], padded[0])] += weight;
        }
        Self { size: padded, reach: [0, 0], rows: self.rows.clone(), columns: self.columns.clone() }
            .spectrum(&image)
    }

    /// Σₕ image(s + h) kernel(h) at each cell s of the image.
    pub fn smooth(&self, image: &Spectrum, kernel: &Spectrum) -> Vec<f64> {
        let product = image.0.iter().zip(&kernel.0).map(|(a, b)| a * b.conj()).collect();
        self.invert(product, 0..self.size[0] as isize, 0..self.size[1] as isize)
    }

    fn invert(
        &self,
        mut spectrum: Vec<Complex64>,
        xs: std::ops::Range<isize>,
        ys: std::ops::Range<isize>,
    ) -> Vec<f64> {
        let (transform, height) = (&self.rows.1, self.columns.1.len());
        self.columns.1.process(&mut spectrum);
        let (mut row_spectrum, mut row) = (transform.make_input_vec(), transform.make_output_vec());
        let mut scratch = transform.make_scratch_vec();
        let scale = 1.0 / (row.len() * height) as f64;
        let mut image = Vec::with_capacity(xs.len() * ys.len());
        for y in ys.map(|y| wrap(y, height)) {
            row_spectrum
                .iter_mut()
                .zip(spectrum.chunks_exact(height))
                .for_each(|(value, column)| *value = column[y]);
            // Both ends are real but for rounding, and realfft insists on it.
            row_spectrum[0].im = 0.0;
            row_spectrum[row.len() / 2].im = 0.0;
            transform
                .process_with_scratch(&mut row_spectrum, &mut row, &mut scratch)
                .expect("planned lengths");
            image.extend(xs.clone().map(|x| scale * row[wrap(x, row.len())]));
        }
        image
    }
}

/// The place of an index from `-length` to `length - 1` on a circle.
fn wrap(index: isize, length: usize) -> usize {
    if index < 0 { length - index.unsigned_abs() } else { index as usize }
}

/// The least even length from `least` up that has no prime factor above 5.
fn fast_length(least: usize) -> usize {
    let strip = |mut n: usize, prime: usize| {
        while n.is_multiple_of(prime) {
            n /= prime;
        }
        n
    };
    (least.max(1).next_multiple_of(2)..)
        .step_by(2)
        .find(|&n| [2, 3, 5].into_iter().fold(n, strip) == 1)
        .unwrap_or(least)
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    fn image(phase: f64) -> Vec<f64> {
        (0..35).map(|i| (phase * f64::from(i * i)).sin()).collect()
    }

    fn at(image: &[f64], x: isize, y: isize) -> f64 {
        if (0..7).contains(&x) && (0..5).contains(&y) { image[(y * 7 + x) as usize] } else { 0.0 }
    }

    #[test]
    fn correlation_and_smoothing_equal_the_direct_sums() {
        let (a, b) = (image(0.3), image(1.7));
        let fourier = Fourier::new([7, 5], [6, 2]);
        let fast = fourier.correlate(&fourier.spectrum(&a), &fourier.spectrum(&b));
        for ([dx, dy], fast) in fourier.lags().zip(fast) {
            let direct: f64 = (0..35).map(|i| at(&a, i % 7 + dx, i / 7 + dy) * b[i as usize]).sum();
            assert_abs_diff_eq!(fast, direct, epsilon = 1e-12);
        }
        let weight = |[dx, dy]: [isize; 2]| (dx + 3 * dy * dy) as f64;
        for (i, fast) in (0..).zip(fourier.smooth(&fourier.spectrum(&a), &fourier.kernel(weight))) {
            let direct: f64 = fourier.lags().map(|h| at(&a, i % 7 + h[0], i / 7 + h[1]) * weight(h)).sum();
            assert_abs_diff_eq!(fast, direct, epsilon = 1e-11);
        }
    }
}
