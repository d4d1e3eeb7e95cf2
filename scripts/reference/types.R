# Writes tests/reference/types.json: spatstat's cross-type K, and R's logits. Run from the top of the repository.
suppressMessages({ library(spatstat); library(nnet) })

trees <- read.csv("www/examples/lansing/trees.csv")
trees <- setNames(trees, c("x", "y", "species"))
notch <- owin(poly = list(x = c(0, 924, 924, 500.5, 500.5, 0), y = c(0, 0, 924, 924, 600.5, 800.5)))
r <- c(20.5, 50.5, 110.5)
numbers <- function(values) paste0("[", paste(format(values, digits = 12), collapse = ", "), "]")

# Stipple scales a fitted intensity so that the sum of its inverse over the points is the area.
weights <- function(pattern) {
  window <- Window(pattern)
  mass <- as.im(function(x, y) x, window, dimyx = 1500)$v
  mass <- mass[!is.na(mass)]
  slope <- uniroot(function(b) weighted.mean(mass, exp(b * mass)) - mean(pattern$x), c(-0.02, 0.02), tol = 1e-14)$root
  intensity <- exp(slope * pattern$x)
  intensity * sum(1 / intensity) / area(window)
}
cross <- function(name, window) {
  X <- suppressWarnings(ppp(trees$x, trees$y, window = window, marks = factor(trees$species)))
  # The border correction rounds distances from the edge to this grid, so it is a fine one.
  grid <- (0:22100) / 200
  at <- function(K, column) numbers(K[[column]][match(r, grid)])
  K <- Kcross(X, "maple", "hickory", r = grid, correction = c("isotropic", "border"))
  from <- unmark(split(X)$maple); to <- unmark(split(X)$hickory)
  inhomogeneous <- Kcross.inhom(X, "maple", "hickory", weights(from), weights(to), r = grid, correction = "isotropic")
  # In a polygon `Kcross` takes the translation weights from pixels, so the exact ones are asked for here.
  close <- crosspairs(from, to, max(r))
  shifted <- edge.Trans(from[close$i], to[close$j], paired = TRUE, exact = TRUE)
  translation <- sapply(r, function(r) sum(shifted[close$d <= r])) * area(window) / (from$n * to$n)
  sprintf('"%s": {"isotropic": %s, "translation": %s, "border": %s, "inhomogeneous": %s}',
    name, at(K, "iso"), numbers(translation), at(K, "border"), at(inhomogeneous, "iso"))
}

cases <- setNames(read.csv("www/examples/chorley/cases.csv"), c("x", "y", "cancer"))
logit <- glm(cancer == "larynx" ~ I(x - 354.5) + I(y - 413.6), binomial, cases, control = list(epsilon = 1e-14))
trees$species <- relevel(factor(trees$species), "hickory")
many <- multinom(species ~ I(x / 924) + I(y / 924), trees, reltol = 1e-16, abstol = 0, maxit = 2000, trace = FALSE)

writeLines(c("{", paste0(c(
  sprintf('"r": %s', numbers(r)), cross("square", square(924)), cross("notch", notch),
  sprintf('"glm": {"estimate": %s, "se": %s}', numbers(coef(logit)), numbers(sqrt(diag(vcov(logit)))))), ","),
  sprintf('"multinom": {"estimate": %s, "se": %s}', numbers(c(t(coef(many)))), numbers(sqrt(diag(vcov(many))))), "}"
), "tests/reference/types.json")
