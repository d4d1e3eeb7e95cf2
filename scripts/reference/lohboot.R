# Prints the cover of spatstat's block bootstrap for K, as the row that docs/evidence/clustering.md sets beside ours.
# Usage: Rscript scripts/reference/lohboot.R [PATTERNS]
suppressMessages(library(spatstat))

patterns <- as.integer(c(commandArgs(TRUE), 100)[1])
set.seed(1)
steps <- seq(0, 0.14, by = 0.01)
r <- steps[-(1:2)]

soft_core <- function() {
  proposals <- rpoispp(500, win = owin(c(-0.05, 1.05), c(-0.05, 1.05)))
  radius <- 0.05 * sqrt(runif(npoints(proposals)))
  close <- closepairs(proposals, 0.05, what = "ijd")
  removed <- close$j[close$i < close$j & close$d < radius[close$i]]
  proposals[-removed][square(1)]
}

log_gaussian <- local({
  side <- 1 / 128
  lags <- pmin(0:255, 256 - 0:255) * side
  amplitude <- sqrt(pmax(Re(fft(exp(-sqrt(outer(lags^2, lags^2, "+")) / 0.05))), 0)) / 256
  function() {
    field <- Re(fft(amplitude * complex(real = rnorm(256^2), imaginary = rnorm(256^2))))[1:128, 1:128]
    rpoispp(as.im(250 * exp(field - 0.5), square(1)))
  }
})

k_of <- function(g) sapply(r, function(to) integrate(function(t) 2 * pi * t * g(t), 0, to)$value)
overlap <- function(radius, d) {
  z <- pmin(d / (2 * radius), 1)
  2 * radius^2 * (acos(z) - z * sqrt(1 - z^2))
}
soft_core_g <- Vectorize(function(d) {
  area <- pi * 0.05^2 / 2
  union <- 2 * area - integrate(function(radius) 800 * radius * overlap(radius, d), 0, 0.05)$value
  surviving <- function(a) (1 - exp(-500 * a)) / a
  2 * min((d / 0.05)^2, 1) * (surviving(area) - surviving(union)) / (union - area) / surviving(area)^2
})

processes <- list(
  list(function() rpoispp(250), pi * r^2),
  list(function() rMatClust(25, 0.1, 10), k_of(function(t) 1 + overlap(0.1, t) / (pi * 0.01)^2 / 25)),
  list(soft_core, k_of(soft_core_g)),
  list(function() rThomas(25, 0.03, 10), pi * r^2 + (1 - exp(-r^2 / (4 * 0.03^2))) / 25),
  list(log_gaussian, k_of(function(t) exp(exp(-t / 0.05))))
)

cells <- sapply(processes, function(process) {
  runs <- replicate(patterns, {
    pattern <- process[[1]]()
    capture.output(suppressWarnings(
      band <- lohboot(pattern, "Kest", block = TRUE, nsim = 199, rmax = 0.14, correction = "isotropic")
    ))
    sapply(c("iso", "lo", "hi"), function(column) approx(band$r, band[[column]], r, rule = 2)$y)
  })
  cover <- 100 * rowMeans(runs[, "lo", ] <= process[[2]] & process[[2]] <= runs[, "hi", ])
  width <- apply(runs[, "hi", ] - runs[, "lo", ], 1, median) / (2 * qnorm(0.975) * apply(runs[, "iso", ], 1, sd))
  sprintf("%.1f–%.1f (%.2f)", min(cover), max(cover), mean(width))
})
cat("| spatstat's `lohboot` |", paste(cells, collapse = " | "), "|\n")
