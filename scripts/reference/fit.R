# Writes tests/reference/fit.json: spatstat's fits to bei, for Stipple's tests to compare with.
# Run from the top of the repository.
suppressMessages(library(spatstat))

rings <- list(
  list(x = c(40, 930, 990, 610, 130), y = c(30, 10, 380, 495, 440)),
  list(x = c(380, 350, 520, 590), y = c(150, 300, 330, 170))
)
covariates <- c(bei.extra, list(zone = eval.im(floor(elev / 15) - 7, bei.extra)))
# A tree on the line between two cells belongs to either, and spatstat and Stipple choose differently.
off_lines <- bei[bei$x %% 5 != 2.5 & bei$y %% 5 != 2.5]
# Tiles of 1.25 m nest in the rasters' cells, which keeps the dummy points off those lines too.
spatstat.options(npixel = c(1520, 776))
fine <- quadscheme(off_lines[owin(poly = rings)], nd = c(760, 388))
reset.spatstat.options()

numbers <- function(values) paste0("[", paste(signif(values, 8), collapse = ", "), "]")
in_polygon <- function(formula) {
  fit <- ppm(fine, as.formula(formula), covariates = covariates)
  sprintf(
    '{"formula": "%s", "terms": [%s], "estimate": %s, "se": %s}',
    formula, paste0('"', names(coef(fit)), '"', collapse = ", "), numbers(coef(fit)), numbers(sqrt(diag(vcov(fit))))
  )
}
plug_in <- function(clusters) {
  fit <- kppm(bei ~ elev + grad, clusters = clusters, data = bei.extra)
  sprintf('"%s": {"parameters": %s, "se": %s}', clusters, numbers(fit$clustpar), numbers(sqrt(diag(vcov(fit)))))
}

formulas <- c("~ elev + grad", "~ elev * grad + I(elev^2) + x", "~ factor(zone) + log(grad) + offset(y / 500)")
vertices <- sapply(rings, function(ring) paste0("[", paste0("[", ring$x, ", ", ring$y, "]", collapse = ", "), "]"))
writeLines(c(
  "{",
  sprintf('"spatstat": "%s",', packageVersion("spatstat")),
  sprintf('"rings": [%s],', paste(vertices, collapse = ", ")),
  sprintf('"polygon": [\n%s\n],', paste(sapply(formulas, in_polygon), collapse = ",\n")),
  sprintf('"plugin": {\n%s\n}', paste(sapply(c("Thomas", "MatClust"), plug_in), collapse = ",\n")),
  "}"
), "tests/reference/fit.json")
