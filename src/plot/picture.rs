//! The bitmap under a map. A million cells or points are far quicker to set as pixels than to draw as shapes.

use plotters::style::RGBColor;

use super::{Frame, Pixel, surface::Surface};
use crate::geometry::Point;

/// Red, green, blue and alpha, row by row from the top. It is opaque, and fills a frame.
pub struct Picture {
    pub size: [usize; 2],
    pub pixels: Vec<[u8; 4]>,
    /// From data to this picture's pixels.
    frame: Frame,
}

fn opaque(RGBColor(red, green, blue): RGBColor) -> [u8; 4] {
    [red, green, blue, 255]
}

impl Picture {
    pub(super) fn new(frame: &Frame, density: f64, background: RGBColor) -> Self {
        let [from, to] = frame.corners();
        let [width, height] = [0, 1].map(|axis| ((to[axis] - from[axis]) * density).round().max(1.0));
        let frame = Frame { x: frame.x.onto([0.0, width]), y: frame.y.onto([height, 0.0]) };
        let size = [width as usize, height as usize];
        Self { size, pixels: vec![opaque(background); size[0] * size[1]], frame }
    }

    /// Fills the inside of `rings`, or all of the picture if there are none, with `surface` or else `ground`.
    pub(super) fn fill(&mut self, rings: &[Vec<Point>], surface: Option<&Surface>, ground: RGBColor) {
        let [width, _] = self.size;
        let (mut shades, mut shaded_row) = (vec![opaque(ground); width], None);
        for (row, crossings) in self.crossings(rings).into_iter().enumerate() {
            if let Some(surface) = surface {
                let raster = &surface.raster;
                let y = self.frame.y.value(row as f64 + 0.5);
                let cell_row = Some(((y - raster.y0) / raster.dy).floor());
                if std::mem::replace(&mut shaded_row, cell_row) != cell_row {
                    self.shade(&mut shades, surface, y, ground);
                }
            }
            for &[from, to] in crossings.as_chunks().0 {
                self.pixels[row * width..][from..to].copy_from_slice(&shades[from..to]);
            }
        }
    }

    fn shade(&self, shades: &mut [[u8; 4]], surface: &Surface, y: f64, ground: RGBColor) {
        let mut last = (f64::NAN, ground);
        for (column, shade) in shades.iter_mut().enumerate() {
            let value = surface.raster.at([self.frame.x.value(column as f64 + 0.5), y]);
            if value != last.0 {
                last = (value, surface.colour(value).unwrap_or(ground));
            }
            *shade = opaque(last.1);
        }
    }

    /// For each row of pixels, the columns at which it enters and leaves the rings.
    fn crossings(&self, rings: &[Vec<Point>]) -> Vec<Vec<usize>> {
        let [width, height] = self.size;
        let mut rows = vec![if rings.is_empty() { vec![0, width] } else { Vec::new() }; height];
        for ring in rings {
            for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let (a, b) = (self.frame.pixel(a), self.frame.pixel(b));
                let [first, end] = [a[1].min(b[1]), a[1].max(b[1])].map(|y| (y.round() as usize).min(height));
                for (row, crossings) in rows.iter_mut().enumerate().take(end).skip(first) {
                    let x = a[0] + (row as f64 + 0.5 - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
                    crossings.push((x.round() as usize).min(width));
                }
            }
        }
        rows.iter_mut().for_each(|crossings| crossings.sort_unstable());
        rows
    }

    /// Stamps a disc of `radius` pixels at each location.
    pub(super) fn stamp(
        &mut self,
        locations: impl Iterator<Item = Point>,
        radius: f64,
        colour: RGBColor,
        opacity: f64,
    ) {
        let reach = (radius - 0.5).ceil() as i32;
        let offsets = (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |across| (across, down)));
        let disc: Vec<(i32, i32, u32)> = offsets
            .map(|(across, down)| {
                let cover = (radius + 0.5 - f64::from(across).hypot(down.into())).clamp(0.0, 1.0);
                (across, down, (256.0 * cover * opacity) as u32)
            })
            .filter(|part| part.2 > 0)
            .collect();
        let ([width, height], colour) = (self.size.map(|side| side as u32), opaque(colour));
        let frame = self.frame;
        for [x, y] in
            locations.map(|location| frame.pixel(location)).filter(|&pixel: &Pixel| frame.holds(pixel))
        {
            for &(across, down, weight) in &disc {
                let (column, row) = ((x as i32 + across) as u32, (y as i32 + down) as u32);
                if column < width && row < height {
                    for (old, new) in self.pixels[(row * width + column) as usize].iter_mut().zip(colour) {
                        *old = ((u32::from(*old) * (256 - weight) + u32::from(new) * weight) >> 8) as u8;
                    }
                }
            }
        }
    }
}
