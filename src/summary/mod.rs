//! K, L, the pair correlation function and cluster-model fits.
