//! Point processes, and their true intensity, K, g and count variance.
