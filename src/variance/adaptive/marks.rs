//! The adaptive covariance of an estimate whose score is a sum of residuals at given places: S⁻¹(S + C)S⁻¹, where C sums
//! products of residuals over close pairs (Hessellund, Xu, Guan and Waagepetersen 2022).
//!
//! Two residuals with variances v₁ and v₂ have a covariance of about v₁v₂c(h). Summed in cells, that is the model of
//! counts with Σv for the mean and c for g − 1, so the same correlogram serves.

use nalgebra::DMatrix;

use super::{
    LEAST_SHARE_OF_POISSON,
    bandwidth::{Ladder, taper},
    correlogram::Correlogram,
    counts::{WithinCells, cells_for},
    doubts::{BROAD_DF, FEW_DF, UNFINISHED_RISE},
    rings::Rings,
    sandwich::greater,
};
use crate::{
    geometry::{Mesh, Point, Rect},
    model::{Estimate, Residuals, Terms, residuals::mean_terms},
    support::sums::{Columns, combine, gram, times},
    variance::{
        Covariance,
        images::{pair_integral, spectra},
    },
};

const LEAST_DF: f64 = 3.0;
/// Dependence that is still rising at the bandwidth goes on beyond it, where the fit absorbs it too. The errors grow by
/// this share for each standard error of that rise.
const BEYOND_THE_TAPER: f64 = 0.1;

/// A score, Σ z × residual.
pub struct Marks<'a> {
    pub points: &'a [Point],
    pub z: &'a Columns,
    pub residuals: Vec<f64>,
    /// Of the residuals, if they are independent. Σzzᵀv is also the slope of the score.
    pub variances: Vec<f64>,
    pub bounds: Rect,
}

pub struct Dependence {
    pub covariance: Covariance,
    /// The distance past which it is ignored.
    pub bandwidth: f64,
    /// Whether it reaches further than the window can measure, and a term varies as broadly.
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

impl<'a> Marks<'a> {
    /// Those of a logit with these coefficients.
    pub fn of_logit(
        points: &'a [Point],
        terms: &'a Terms,
        is_case: &[bool],
        beta: &[f64],
        bounds: Rect,
    ) -> Self {
        let odds = terms.intensity(beta);
        let chances = odds.iter().map(|odds| 1.0 / (1.0 + odds.recip()));
        let (residuals, variances) =
            chances.zip(is_case).map(|(p, &is_case)| (f64::from(is_case) - p, p * (1.0 - p))).unzip();
        Self { points, z: &terms.z, residuals, variances, bounds }
    }
}

/// The `estimate`'s bread is its covariance if the residuals are independent.
pub fn estimate(data: &Marks, estimate: &Estimate) -> Dependence {
    let lattice = Lattice::new(data);
    let Lattice { rings, correlogram, .. } = &lattice;
    let ladder = Ladder::new(correlogram);
    let bandwidth = ladder.choose();
    let taper = taper(bandwidth, rings.count);
    let kernel = rings.kernel(&correlogram.corrected(&taper), &taper);

    // Other types hardly bear on the odds of two, so dependence adds what it would with these places alone.
    let bread = gram(data.z, &data.variances)
        .cholesky()
        .map_or_else(|| estimate.bread.clone(), |factor| factor.inverse());
    let spectra = spectra(&lattice.gradient, &rings.fourier);
    let excess = pair_integral(&spectra, &kernel, &rings.fourier) + &lattice.within_cells;
    let overall = ladder.variance(bandwidth) / correlogram.terms[0].poisson;
    let floor = (overall.min(1.0) / 2.0).max(LEAST_SHARE_OF_POISSON);
    let matrix = greater(&(&estimate.bread * floor), &(&estimate.bread + &bread * excess * &bread));

    let (influences, independent) =
        (&estimate.to_user_units * &bread, estimate.in_user_units(&bread).diagonal());
    let df_of = |j: usize| {
        let overlap =
            rings.fourier.half_autocorrelation(&combine(&spectra, influences.row(j).iter().copied()));
        let response = correlogram.response(&overlap, independent[j], independent[j] / lattice.weight, rings);
        response.df(&taper).max(LEAST_DF)
    };
    let (df, rise): (Vec<f64>, _) = ((0..independent.len()).map(df_of).collect(), ladder.rise(bandwidth));
    let least = df[usize::from(df.len() > 1)..].iter().copied().fold(f64::INFINITY, f64::min);
    let is_unfinished = least < FEW_DF || (rise > UNFINISHED_RISE && least < BROAD_DF);
    let matrix = matrix * (1.0 + BEYOND_THE_TAPER * rise.max(0.0)).powi(2);
    Dependence { covariance: Covariance { matrix, df }, bandwidth: bandwidth * rings.width, is_unfinished }
}

impl Lattice {
    fn new(data: &Marks) -> Self {
        let Marks { residuals, variances, .. } = data;
        let mesh = Mesh::with_about(cells_for(data.points.len()), &data.bounds);
        let tally = |values: &[f64]| mesh.tally(data.points.iter().copied().zip(values.iter().copied()));
        let gradient: Columns = data.z.iter().map(|z| tally(&times(z, variances))).collect();
        let (rings, terms) = (Rings::new(&mesh), mean_terms(&gradient));
        let mut within = WithinCells::new(&terms);
        within.add(
            &data.points.iter().map(|&point| mesh.locate(point)).collect::<Vec<_>>(),
            data.z,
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
}
