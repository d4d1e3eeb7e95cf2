//! The discrete Fourier transform of real images that wrap round.
//!
//! It is put together from rustfft's algorithms. That crate's planner, which realfft needs, would add a tenth to
//! the engine's download.

use std::{ops::Range, sync::Arc};

use rustfft::{
    Fft, FftDirection, Length,
    algorithm::{BluesteinsAlgorithm, Dft, Radix4, butterflies::*},
    num_complex::Complex64,
};

/// Images are stored row by row, and spectra column by column. A spectrum's columns past the middle mirror the
/// others, and are left out.
pub struct Torus {
    /// Along rows, and along columns.
    forward: [Radix4<f64>; 2],
    inverse: [Radix4<f64>; 2],
}

impl Torus {
    pub fn new(shape: [usize; 2]) -> Self {
        let plans = |direction| shape.map(|length| plan(length, direction));
        Self { forward: plans(FftDirection::Forward), inverse: plans(FftDirection::Inverse) }
    }

    pub fn shape(&self) -> [usize; 2] {
        self.forward.each_ref().map(Length::len)
    }

    /// The spectrum of an image that is zero beyond its own rows and columns.
    pub fn transform(&self, image: &[f64], row_length: usize) -> Vec<Complex64> {
        let [width, height] = self.shape();
        let (mut row, mut scratch) = (vec![Complex64::ZERO; width], scratch_for(&self.forward[0]));
        let mut spectrum = vec![Complex64::ZERO; (width / 2 + 1) * height];
        // Rows go two at a time, as the real and imaginary parts of one.
        for (y, rows) in (0..).step_by(2).zip(image.chunks(2 * row_length)) {
            let (first, second) = rows.split_at(row_length);
            row.fill(Complex64::ZERO);
            row.iter_mut().zip(first).for_each(|(both, value)| both.re = *value);
            row.iter_mut().zip(second).for_each(|(both, value)| both.im = *value);
            self.forward[0].process_with_scratch(&mut row, &mut scratch);
            for (x, column) in spectrum.chunks_exact_mut(height).enumerate() {
                let (own, mirror) = (0.5 * row[x], 0.5 * row[wrap(-(x as isize), width)]);
                column[y] = Complex64::new(own.re + mirror.re, own.im - mirror.im);
                if !second.is_empty() {
                    column[y + 1] = Complex64::new(own.im + mirror.im, mirror.re - own.re);
                }
            }
        }
        self.forward[1].process(&mut spectrum);
        spectrum
    }

    /// The part of the image at these columns and rows, which may be negative. Of a frequency that is its own mirror
    /// image along the rows, only the real part counts.
    pub fn invert(&self, mut spectrum: Vec<Complex64>, xs: Range<isize>, ys: Range<isize>) -> Vec<f64> {
        let height = self.shape()[1];
        self.inverse[1].process(&mut spectrum);
        self.invert_rows(|x, y| spectrum[x * height + y], xs, ys)
    }

    /// The same for a real spectrum, which is that of a symmetric image. Its columns go two at a time.
    pub fn invert_real(&self, spectrum: &[f64], xs: Range<isize>, ys: Range<isize>) -> Vec<f64> {
        let height = self.shape()[1];
        let mut pairs = vec![Complex64::ZERO; spectrum.len().div_ceil(2 * height) * height];
        for (pair, columns) in pairs.chunks_exact_mut(height).zip(spectrum.chunks(2 * height)) {
            pair.iter_mut().zip(columns).for_each(|(both, value)| both.re = 0.5 * value);
            pair.iter_mut().zip(&columns[height..]).for_each(|(both, value)| both.im = 0.5 * value);
        }
        self.inverse[1].process(&mut pairs);
        let parted = |x: usize, y: usize| {
            let [own, mirror] = [y, wrap(-(y as isize), height)].map(|y| pairs[x / 2 * height + y]);
            match x % 2 {
                0 => Complex64::new(own.re + mirror.re, own.im - mirror.im),
                _ => Complex64::new(own.im + mirror.im, mirror.re - own.re),
            }
        };
        self.invert_rows(parted, xs, ys)
    }

    /// `at(x, y)` is the spectrum, already inverted along its columns.
    fn invert_rows(
        &self,
        at: impl Fn(usize, usize) -> Complex64,
        xs: Range<isize>,
        ys: Range<isize>,
    ) -> Vec<f64> {
        let [width, height] = self.shape();
        let (mut row, mut scratch) = (vec![Complex64::ZERO; width], scratch_for(&self.inverse[0]));
        let scale = 1.0 / (width * height) as f64;
        let mut image = Vec::with_capacity(xs.len() * (ys.len() + 1));
        for first in ys.clone().step_by(2).map(|y| wrap(y, height)) {
            let second = (first + 1) % height;
            for x in 0..=width / 2 {
                let (a, b, mirror) =
                    (scale * at(x, first), scale * at(x, second), wrap(-(x as isize), width));
                row[mirror] = Complex64::new(a.re + b.im, b.re - a.im);
                row[x] = if x == mirror {
                    Complex64::new(a.re, b.re)
                } else {
                    Complex64::new(a.re - b.im, b.re + a.im)
                };
            }
            self.inverse[0].process_with_scratch(&mut row, &mut scratch);
            image.extend(xs.clone().map(|x| row[wrap(x, width)].re));
            image.extend(xs.clone().map(|x| row[wrap(x, width)].im));
        }
        image.truncate(xs.len() * ys.len());
        image
    }
}

/// The place of an index from `-length` to `length - 1` on a circle.
pub fn wrap(index: isize, length: usize) -> usize {
    if index < 0 { length - index.unsigned_abs() } else { index as usize }
}

/// The least length from `least` up that is a power of 4 times the length of one of [`plan`]'s butterflies.
pub fn fast_length(least: usize) -> usize {
    let lengths = (0..).flat_map(|passes| [5, 6, 8, 9, 12, 16].map(|base: usize| base << (2 * passes)));
    lengths.into_iter().find(|&length| length >= least).unwrap_or(least)
}

fn plan(length: usize, direction: FftDirection) -> Radix4<f64> {
    let (mut rest, mut passes) = (length, 0);
    while rest > 16 && rest.is_multiple_of(4) {
        (rest, passes) = (rest / 4, passes + 1);
    }
    let base: Arc<dyn Fft<f64>> = match rest {
        5 => Arc::new(Butterfly5::new(direction)),
        6 => Arc::new(Butterfly6::new(direction)),
        8 => Arc::new(Butterfly8::new(direction)),
        9 => Arc::new(Butterfly9::new(direction)),
        12 => Arc::new(Butterfly12::new(direction)),
        16 => Arc::new(Butterfly16::new(direction)),
        ..16 => Arc::new(Dft::new(rest, direction)),
        _ => Arc::new(BluesteinsAlgorithm::new(rest, Arc::new(plan(fast_length(2 * rest), direction)))),
    };
    Radix4::new_with_base(passes, base)
}

fn scratch_for(plan: &Radix4<f64>) -> Vec<Complex64> {
    vec![Complex64::ZERO; plan.get_inplace_scratch_len()]
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn any_shape_agrees_with_the_definition_and_comes_back() {
        for [width, height] in (1..40).chain([76, 112, 304]).map(|width| [width, 1 + width * 5 % 23]) {
            let image: Vec<f64> = (0..width * height).map(|i| (0.3 * (i * i) as f64).sin()).collect();
            let torus = Torus::new([width, height]);
            let spectrum = torus.transform(&image, width);
            for (place, found) in spectrum.iter().enumerate().step_by(7) {
                let turns = |i: usize| {
                    (i % width * (place / height)) as f64 / width as f64
                        + (i / width * (place % height)) as f64 / height as f64
                };
                let terms =
                    image.iter().enumerate().map(|(i, &value)| Complex64::from_polar(value, -TAU * turns(i)));
                assert!((found - terms.sum::<Complex64>()).norm() < 1e-8, "{width} by {height}");
            }
            let (xs, ys) = (0..width as isize, 1 - height as isize..1);
            let powers: Vec<f64> = spectrum.iter().map(Complex64::norm_sqr).collect();
            let general = torus.invert(powers.iter().map(Complex64::from).collect(), xs.clone(), ys.clone());
            let real = torus.invert_real(&powers, xs, ys);
            assert!(
                real.len() == general.len() && real.iter().zip(general).all(|(a, b)| (a - b).abs() < 1e-9)
            );
            let back = torus.invert(spectrum, 0..width as isize, 0..height as isize);
            assert!(back.len() == image.len() && back.iter().zip(&image).all(|(a, b)| (a - b).abs() < 1e-12));
        }
    }
}
