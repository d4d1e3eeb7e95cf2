//! Estimators of the covariance of fitted coefficients.
