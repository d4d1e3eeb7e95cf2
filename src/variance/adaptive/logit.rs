//! The adaptive covariance of one type's log odds against a reference: S⁻¹(S + C)S⁻¹, where C sums products of
//! residuals over close pairs (Hessellund, Xu, Guan and Waagepetersen 2022).
//!
//! Given the places, the residuals y − p of two points have a covariance of about v₁v₂c(h), with v = p(1 − p).
//! Summed in cells, that is the model of counts with Σv for the mean and c for g − 1, so the same correlogram serves.

use nalgebra::{DMatrix, DVector};

use super::{
    LEAST_SHARE_OF_POISSON,
    bandwidth::{Ladder, taper},
    correlogram::Correlogram,
    counts::{WithinCells, cells_for, mean_terms},
    doubts::{FEW_DF, UNFINISHED_RISE},
    residuals::Residuals,
    rings::Rings,
    sandwich::greater,
};
use crate::{
    geometry::{Mesh, Point, Rect},
    model::{Estimate, Terms},
    support::sums::{Columns, combine, dot, gram, times},
    variance::{
        Covariance,
        images::{pair_integral, spectra},
    },
};

const LEAST_DF: f64 = 3.0;
/// The fit is never taken to have absorbed more than this share of a variance on account of the spectrum.
const MOST_ABSORBED: f64 = 0.6;

/// The points of the two types.
pub struct TwoTypes<'a> {
    pub points: &'a [Point],
    pub terms: &'a Terms,
    /// Whether each is of the type, and not of the reference.
    pub is_case: &'a [bool],
    pub bounds: Rect,
}

pub struct Dependence {
    pub covariance: Covariance,
    /// The distance past which it is ignored.
    pub bandwidth: f64,
    /// Whether it reaches further than the window can measure.
    pub is_unfinished: bool,
}

/// The residuals and their variances, summed on a lattice.
struct Lattice {
    rings: Rings,
    /// Σzv in each cell. The intercept's is Σv.
    gradient: Columns,
    within_cells: DMatrix<f64>,
    /// One over the variance of the mean, relative to that of independent points.
    weight: f64,
    correlogram: Correlogram,
}

pub fn estimate(data: &TwoTypes, estimate: &Estimate) -> Dependence {
    let odds = data.terms.intensity(estimate.beta.as_slice());
    let chances = odds.iter().map(|odds| 1.0 / (1.0 + odds.recip()));
    let (residuals, variances): (Vec<f64>, Vec<f64>) =
        chances.zip(data.is_case).map(|(p, &is_case)| (f64::from(is_case) - p, p * (1.0 - p))).unzip();
    let lattice = Lattice::new(data, &residuals, &variances);
    let Lattice { rings, correlogram, .. } = &lattice;
    let ladder = Ladder::new(correlogram);
    let bandwidth = ladder.choose();
    let taper = taper(bandwidth, rings.count);
    let kernel = rings.fourier.kernel_of(&rings.weighted(&correlogram.corrected(&taper), &taper));

    // Other types hardly bear on these odds, so dependence adds what it would in a logit of these two alone.
    let bread = gram(&data.terms.z, &variances)
        .cholesky()
        .map_or_else(|| estimate.bread.clone(), |factor| factor.inverse());
    let excess = pair_integral(&spectra(&lattice.gradient, &rings.fourier), &kernel, &rings.fourier)
        + &lattice.within_cells;
    let overall = ladder.variance(bandwidth) / correlogram.terms[0].poisson;
    let floor = (overall.min(1.0) / 2.0).max(LEAST_SHARE_OF_POISSON);
    let matrix = greater(&(&estimate.bread * floor), &(&estimate.bread + &bread * excess * &bread));

    let spectrum = lattice.spectrum(&rings.fourier.pair_weights(&kernel));
    let (influences, independent) =
        (&estimate.to_user_units * &bread, estimate.in_user_units(&bread).diagonal());
    let precision = |j: usize| {
        let influence = combine(&lattice.gradient, influences.row(j).iter().copied());
        lattice.precision(&influence, independent[j], &taper, &spectrum)
    };
    let (df, stretches): (Vec<f64>, Vec<f64>) = (0..independent.len()).map(precision).unzip();
    let is_unfinished = ladder.rise(bandwidth) > UNFINISHED_RISE || df[1..].iter().any(|&df| df < FEW_DF);
    let matrix = stretched(&matrix, &stretches, &estimate.to_user_units);
    Dependence { covariance: Covariance { matrix, df }, bandwidth: bandwidth * rings.width, is_unfinished }
}

impl Lattice {
    fn new(data: &TwoTypes, residuals: &[f64], variances: &[f64]) -> Self {
        let mesh = Mesh::with_about(cells_for(data.points.len()), &data.bounds);
        let tally = |values: &[f64]| mesh.tally(data.points.iter().copied().zip(values.iter().copied()));
        let gradient: Columns = data.terms.z.iter().map(|z| tally(&times(z, variances))).collect();
        let (rings, terms) = (Rings::new(&mesh), mean_terms(&gradient));
        let mut within = WithinCells::new(&terms);
        within.add(
            &data.points.iter().map(|&point| mesh.locate(point)).collect::<Vec<_>>(),
            &data.terms.z,
            residuals,
        );
        let (sums, squares) = (tally(residuals), tally(&times(residuals, residuals)));
        // Crowded cells count in full: they are the purest if the types cluster apart, and the fit follows them.
        let with_weight = |weight: f64| {
            Correlogram::new(
                &squares,
                &Residuals::evenly_weighted(&sums, &terms, &gradient[0], weight),
                &rings,
            )
        };
        let pilot = with_weight(1.0);
        let ladder = Ladder::new(&pilot);
        let weight = ladder.variance(ladder.start()).max(1.0).recip();
        Self { correlogram: with_weight(weight), within_cells: within.pairs(), rings, gradient, weight }
    }

    /// What each part of a spectrum counts for in a sum over the frequencies.
    fn parts(&self) -> Vec<f64> {
        self.rings.fourier.pair_weights(&self.rings.fourier.kernel(|lag| f64::from(lag == [0, 0])))
    }

    /// The spectrum of the cells' residuals over Σv, from the pair weights of c.
    fn spectrum(&self, pair_weights: &[f64]) -> Vec<f64> {
        let white = self.gradient[0].iter().sum::<f64>() / dot(&self.gradient[0], &self.gradient[0]);
        pair_weights.iter().zip(self.parts()).map(|(weight, part)| (weight / part).max(0.0) + white).collect()
    }

    /// A coefficient's degrees of freedom, and the factor by which its error is short. The correlogram takes the
    /// residuals' spectrum to be flat. Where it is not, fewer frequencies count, and the fit absorbs more of them.
    fn precision(&self, influence: &[f64], independent: f64, taper: &[f64], spectrum: &[f64]) -> (f64, f64) {
        let (Self { rings, correlogram, .. }, parts) = (self, self.parts());
        let overlap = rings.fourier.autocorrelation(influence);
        let response = correlogram.response(&overlap, independent, independent / self.weight, rings);
        let window = rings.weighted(&times(&overlap, &correlogram.inverse_exposure), taper);
        let window = rings.fourier.pair_weights(&rings.fourier.kernel_of(&window));
        let frequencies = |heights: &[f64]| {
            let heights: Vec<f64> =
                window.iter().zip(&parts).zip(heights).map(|((w, part), h)| h * w.max(0.0) / part).collect();
            dot(&heights, &parts).powi(2) / dot(&times(&heights, &heights), &parts)
        };
        let narrowing = (frequencies(spectrum) / frequencies(&vec![1.0; parts.len()])).min(1.0);
        let df = (response.df(taper) * narrowing.sqrt()).max(LEAST_DF);

        let transform = rings.fourier.spectrum(influence).parts();
        let power = times(&transform, &transform);
        let coloured = times(&power, spectrum);
        let tilt =
            dot(&coloured, &window) * dot(&power, &parts) / (dot(&coloured, &parts) * dot(&power, &window));
        let share = response.absorbed_share(taper).clamp(0.0, MOST_ABSORBED);
        let true_share = (share * (2.0 * tilt.max(1.0) - 1.0)).min(MOST_ABSORBED);
        (df, ((1.0 - share) / (1.0 - true_share)).sqrt())
    }
}

/// `matrix`, with each coefficient's error in the user's units multiplied by its stretch.
fn stretched(matrix: &DMatrix<f64>, stretches: &[f64], to_user_units: &DMatrix<f64>) -> DMatrix<f64> {
    // The intercept in the user's units may lie far off, where it is all but a multiple of the slopes. Stretching
    // it apart from them would give every place a false variance, so it is the standardised one that is stretched.
    let mut to_slopes = to_user_units.clone();
    to_slopes.row_mut(0).fill(0.0);
    to_slopes[(0, 0)] = 1.0;
    let stretch = DMatrix::from_diagonal(&DVector::from_column_slice(stretches)) * &to_slopes;
    let stretch =
        to_slopes.lu().solve(&stretch).unwrap_or_else(|| DMatrix::identity(matrix.nrows(), matrix.nrows()));
    &stretch * matrix * stretch.transpose()
}
