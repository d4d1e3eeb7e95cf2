//! Cross-correlation of images by FFT, zero-padded so that nothing wraps round.

use rustfft::num_complex::Complex64;

use super::torus::{Torus, fast_length, wrap};

/// Transforms for `nx` by `ny` images, stored row by row.
pub struct Fourier {
    size: [usize; 2],
    reach: [usize; 2],
    torus: Torus,
}

/// The transform of one image.
#[derive(Clone)]
pub struct Spectrum(Vec<Complex64>);

impl Spectrum {
    /// The transform of the image convolved with a kernel.
    pub fn through(&self, kernel: &Self) -> Self {
        Self(self.0.iter().zip(&kernel.0).map(|(image, kernel)| image * kernel).collect())
    }

    /// The real and imaginary parts in turn, for [`Fourier::pair_weights`].
    pub fn parts(&self) -> Vec<f64> {
        self.0.iter().map(|value| [value.re, value.im]).collect::<Vec<_>>().into_flattened()
    }
}

impl Fourier {
    /// Plans correlations that are exact for lags up to `reach` cells along each axis.
    pub fn new(size: [usize; 2], reach: [usize; 2]) -> Self {
        Self { size, reach, torus: Torus::new([0, 1].map(|axis| fast_length(size[axis] + reach[axis]))) }
    }

    /// The lags `[dx, dy]` in the order that [`Self::correlate`] gives them: x fastest, both from `-reach`.
    pub fn lags(&self) -> impl Iterator<Item = [isize; 2]> + use<> {
        let [rx, ry] = self.reach.map(|reach| reach as isize);
        (-ry..=ry).flat_map(move |dy| (-rx..=rx).map(move |dx| [dx, dy]))
    }

    pub fn spectrum(&self, image: &[f64]) -> Spectrum {
        Spectrum(self.torus.transform(image, self.size[0]))
    }

    /// Σₛ image(s + h) image(s) at each lag h of [`Self::lags`].
    pub fn autocorrelation(&self, image: &[f64]) -> Vec<f64> {
        let spectrum = self.spectrum(image);
        self.correlate(&spectrum, &spectrum)
    }

    /// The first half of [`Self::autocorrelation`], which ends at lag zero, from the parts of the image's spectrum.
    pub fn half_autocorrelation(&self, parts: &[f64]) -> Vec<f64> {
        let powers: Vec<f64> = parts.as_chunks().0.iter().map(|[re, im]| re * re + im * im).collect();
        let [rx, ry] = self.reach.map(|reach| reach as isize);
        let mut half = self.torus.invert_real(&powers, -rx..rx + 1, -ry..1);
        half.truncate(half.len() - self.reach[0]);
        half
    }

    /// Σₛ a(s + h) b(s) at each lag h of [`Self::lags`].
    pub fn correlate(&self, a: &Spectrum, b: &Spectrum) -> Vec<f64> {
        let product = a.0.iter().zip(&b.0).map(|(a, b)| a * b.conj()).collect();
        let [rx, ry] = self.reach.map(|reach| reach as isize);
        self.torus.invert(product, -rx..rx + 1, -ry..ry + 1)
    }

    /// The transform of a kernel, given as a function of the lag and taken as zero past the reach.
    pub fn kernel(&self, weight: impl Fn([isize; 2]) -> f64) -> Spectrum {
        self.kernel_of(&self.lags().map(weight).collect::<Vec<_>>())
    }

    /// The transform of a kernel, given by its value at each of [`Self::lags`].
    pub fn kernel_of(&self, weights: &[f64]) -> Spectrum {
        let [width, height] = self.torus.shape();
        let mut image = vec![0.0; width * height];
        let [rx, ry] = self.reach.map(|reach| reach as isize);
        for (dy, weights) in (-ry..=ry).zip(weights.chunks(2 * self.reach[0] + 1)) {
            let row = &mut image[wrap(dy, height) * width..][..width];
            (-rx..).zip(weights).for_each(|(dx, weight)| row[wrap(dx, width)] += weight);
        }
        Spectrum(self.torus.transform(&image, width))
    }

    /// The weights under which the products of two spectra's parts add up to Σₛ Σₕ a(s) b(s + h) kernel(h), by
    /// Parseval's theorem. The kernel must be symmetric about zero.
    pub fn pair_weights(&self, kernel: &Spectrum) -> Vec<f64> {
        let [width, height] = self.torus.shape();
        let mut weights = Vec::with_capacity(kernel.0.len());
        for (x, column) in kernel.0.chunks_exact(height).enumerate() {
            let copies = if x == 0 || 2 * x == width { 1.0 } else { 2.0 };
            let scale = copies / (width * height) as f64;
            weights.extend(column.iter().map(|value| [scale * value.re; 2]));
        }
        weights.into_flattened()
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;
    use crate::support::sums::{dot, times};

    #[test]
    fn correlations_and_pair_sums_equal_the_direct_sums() {
        for (nx, ny) in (1..30).map(|nx: isize| (nx, 1 + nx * 5 % 14)) {
            let image = |phase: f64| (0..nx * ny).map(|i| (phase * (i * i) as f64).sin()).collect::<Vec<_>>();
            let shifted = |image: &[f64], i: isize, [dx, dy]: [isize; 2]| {
                let (x, y) = (i % nx + dx, i / nx + dy);
                if (0..nx).contains(&x) && (0..ny).contains(&y) { image[(y * nx + x) as usize] } else { 0.0 }
            };
            let (a, b) = (image(0.3), image(1.7));
            let fourier = Fourier::new([nx as usize, ny as usize], [nx as usize / 2, ny as usize - 1]);
            let (of_a, of_b) = (fourier.spectrum(&a), fourier.spectrum(&b));
            let correlation = |h| (0..nx * ny).map(|i| shifted(&a, i, h) * b[i as usize]).sum::<f64>();
            let fast = fourier.correlate(&of_a, &of_b);
            assert_eq!(fast.len(), fourier.lags().count());
            fourier
                .lags()
                .zip(fast)
                .for_each(|(h, fast)| assert_abs_diff_eq!(fast, correlation(h), epsilon = 1e-10));

            let even = |[dx, dy]: [isize; 2]| (1 + dx * dy).pow(2) as f64 / 100.0;
            let fast =
                dot(&times(&of_a.parts(), &of_b.parts()), &fourier.pair_weights(&fourier.kernel(even)));
            assert_abs_diff_eq!(
                fast,
                fourier.lags().map(|h| correlation(h) * even(h)).sum::<f64>(),
                epsilon = 1e-6
            );
        }
    }
}
