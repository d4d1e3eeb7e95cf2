# Writes tests/reference/summary.json: spatstat's K, pair correlation and cluster fits.
# Run from the top of the repository.
suppressMessages(library(spatstat))

numbers <- function(values) sprintf("[%s]", paste(sprintf("%.10g", values), collapse = ", "))
object <- function(...) {
  fields <- c(...)
  sprintf("{\n%s\n}", paste(sprintf('"%s": %s', names(fields), fields), collapse = ",\n"))
}

# spatstat wants fine, even steps from zero. The distances kept avoid ties between pairs of trees.
steps <- seq(0, 100, by = 0.01)
kept <- c(2.05, 10.05, 50.05, 99.95)
at_kept <- function(values) numbers(values[round(kept / 0.01) + 1])

# Kest finds translation weights in a polygon from pixels, so the exact weights are summed here.
exact_translation <- function(pattern, mass = rep(1, npoints(pattern))) {
  close <- closepairs(pattern, max(kept), twice = FALSE)
  weight <- edge.Trans(pattern[close$i], pattern[close$j], paired = TRUE, exact = TRUE)
  sums <- sapply(kept, function(r) 2 * sum((weight * mass[close$i] * mass[close$j])[close$d <= r]))
  numbers(sums * area(pattern) / (sum(mass)^2 - sum(mass^2)))
}

summaries <- function(pattern) {
  k <- Kest(pattern, r = steps, correction = c("isotropic", "border"), nlarge = Inf)
  trend <- exp(pattern$x / 500)
  inhomogeneous <- Kinhom(pattern, trend, r = steps, correction = "isotropic", normpower = 2, nlarge = Inf)
  object(isotropic = at_kept(k$iso), border = at_kept(k$border), translation = exact_translation(pattern),
         inhomogeneous = at_kept(inhomogeneous$iso))
}

holed <- owin(poly = list(
  list(x = c(0, 1000, 1000, 600, 0), y = c(0, 0, 350, 500, 450)),
  list(x = c(300, 360, 480), y = c(150, 235, 170))
))
every_eighth <- bei[seq(1, npoints(bei), by = 8)]
g <- pcf(bei, r = seq(0, 125, by = 0.025), bw = 4 / sqrt(5), correction = "isotropic")
cluster <- function(model) numbers(kppm(bei ~ elev + grad, model, data = bei.extra)$par)

dir.create("tests/reference", recursive = TRUE, showWarnings = FALSE)
writeLines(object(
  r = numbers(kept), rectangle = summaries(bei), holed = summaries(every_eighth[holed]),
  g = numbers(g$iso[round(kept / 0.025) + 1]),
  thomas = cluster("Thomas"), maternCluster = cluster("MatClust"), logGaussian = cluster("LGCP")
), "tests/reference/summary.json")
