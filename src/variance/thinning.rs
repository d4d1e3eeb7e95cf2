//! Thinning intervals for the overall intensity and for log-linear coefficients.

use nalgebra::DVector;

use crate::{
    geometry::Pattern,
    model::{Fit, Terms, estimator::likelihood},
    resample::thinning::{Resampled, Thinning},
    support::{
        Result, parallel,
        quantile::Level,
        sums::{dot, times},
    },
};

/// About how many passes over the nodes a refit makes.
const PASSES: usize = 10;

pub fn overall_intensity(pattern: &Pattern, thinning: &Thinning, level: Level) -> Result<Resampled> {
    let (count, area) = (pattern.points.len(), pattern.window.area());
    thinning.afford(4.0 * count as f64)?;
    let replicate = |index| thinning.weights(index, count).iter().sum::<f64>() / area;
    let replicates = parallel::map("Thinning", thinning.replicates, replicate);
    thinning.summarise(pattern.mean_intensity(), replicates.clone(), &replicates, level)
}

/// One result for each coefficient, in the user's units. Thinnings that cannot be fitted are left out.
///
/// The factor √(p/(1 − p)) is that of a linear statistic (Khalil's theorem 3). A refit is not linear, and its
/// remainder grows as fewer points are kept, so the error is from the linear part: the first Newton step.
pub fn coefficients(fit: &Fit, thinning: &Thinning, level: Level) -> Result<Vec<Resampled>> {
    let (design, count, terms) = (&fit.design, fit.pattern.points.len(), fit.estimate.beta.len());
    thinning.afford(terms as f64 * (4 * count + PASSES * terms * fit.node_intensity.len()) as f64)?;
    // With the fitted means as weights, the search starts at the estimate and finds the change from it.
    let nodes = Terms { z: design.nodes.z.clone(), offset: None };
    let means = times(&fit.node_intensity, &design.quadrature.areas);
    let point_z = fit.point_z();
    let replicates = parallel::map("Refitting thinned patterns", thinning.replicates, |index| {
        let weights = thinning.weights(index, count);
        let totals = DVector::from_iterator(terms, point_z.iter().map(|z| dot(z, &weights)));
        let step = &fit.estimate.bread * (&totals - fit.estimate.sensitivity.column(0));
        let refit = likelihood::maximise(&nodes, &means, &totals, design.coefficients()).ok();
        (
            &design.to_user_units * step,
            refit.map(|change| &design.to_user_units * (&fit.estimate.beta + change.beta)),
        )
    });
    let summarise = |(term, &estimate): (usize, &f64)| {
        let steps: Vec<f64> = replicates.iter().map(|(step, _)| step[term]).collect();
        let refits = replicates.iter().filter_map(|(_, beta)| Some(beta.as_ref()?[term])).collect();
        thinning.summarise(estimate, refits, &steps, level)
    };
    fit.estimate.values().iter().enumerate().map(summarise).collect()
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::{
        model::estimator::poisson,
        support::sums::gram,
        testing::{clumps, fit, holed_window},
    };

    #[test]
    fn replicates_are_fits_to_thinned_patterns_less_log_p() {
        let whole = fit(&clumps(300, &holed_window(), 1), "~ x + wave + offset(y)");
        let thinning = Thinning::new(Some(0.3), Some(20), Some(4)).unwrap();
        let literal = |index| {
            let weights = thinning.weights(index, whole.pattern.points.len());
            let kept = whole.pattern.points.iter().zip(weights).filter(|(_, weight)| *weight > 0.0);
            let kept: Vec<_> = kept.map(|(point, _)| *point).collect();
            let mut beta =
                poisson::fit(whole.design.clone(), crate::geometry::Pattern::new(kept, holed_window()))
                    .unwrap()
                    .estimate
                    .values();
            beta[0] -= 0.3_f64.ln();
            beta
        };
        for (term, fast) in coefficients(&whole, &thinning, Level::DEFAULT).unwrap().iter().enumerate() {
            let mut slow: Vec<f64> = (0..20).map(|index| literal(index)[term]).collect();
            slow.sort_by(f64::total_cmp);
            assert_relative_eq!(fast.replicates[..], slow[..], epsilon = 1e-7);
        }
    }

    #[test]
    fn the_error_of_the_overall_intensity_is_poisson_at_any_p() {
        let pattern = clumps(400, &holed_window(), 2);
        let poisson = (pattern.points.len() as f64).sqrt() / pattern.window.area();
        for keep in [0.1, 0.5, 0.9] {
            let thinning = Thinning::new(Some(keep), Some(4000), None).unwrap();
            let se = overall_intensity(&pattern, &thinning, Level::DEFAULT).unwrap().se;
            assert_relative_eq!(se, poisson, max_relative = 0.04);
        }
    }

    #[test]
    fn the_error_of_a_coefficient_is_the_sandwich_of_its_points_at_any_p() {
        let few = fit(&clumps(60, &holed_window(), 4), "~ x");
        let scatter = gram(&few.point_z(), &vec![1.0; few.pattern.points.len()]);
        let sandwich = few.estimate.in_user_units(&few.estimate.sandwich(&scatter))[(1, 1)].sqrt();
        for keep in [0.2, 0.5, 0.8] {
            let thinning = Thinning::new(Some(keep), Some(2000), None).unwrap();
            let se = coefficients(&few, &thinning, Level::DEFAULT).unwrap()[1].se;
            assert_relative_eq!(se, sandwich, max_relative = 0.05);
        }
    }

    #[test]
    fn digits_do_not_depend_on_the_threads() {
        let whole = fit(&clumps(200, &holed_window(), 3), "~ wave");
        let thinning = Thinning::new(None, Some(50), None).unwrap();
        let on = |threads| parallel::on_threads(threads, || coefficients(&whole, &thinning, Level::DEFAULT));
        assert_eq!(on(1), on(3));
    }
}
