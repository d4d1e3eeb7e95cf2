# Writes tests/reference/density.json: spatstat's kernel intensity of the bei trees.
# Run from the top of the repository.
suppressMessages(library(spatstat))

numbers <- function(values) sprintf("[%s]", paste(sprintf("%.6g", values), collapse = ", "))
notched <- owin(poly = list(x = c(0, 1000, 1000, 600, 450, 0), y = c(0, 0, 300, 500, 260, 500)))

# spatstat moves each point to the centre of its pixel, so the pixels are small. Every 45th is the centre of
# a cell of a 20 by 10 map.
case <- function(window, bandwidth, correction) {
  pattern <- if (window == "notched") bei[notched] else bei
  image <- density(pattern, bandwidth, edge = correction != "none", diggle = correction == "diggle",
                   dimyx = c(450, 900))
  values <- t(image$v[seq(23, 450, by = 45), seq(23, 900, by = 45)])
  sprintf('{"window": "%s", "bandwidth": %g, "correction": "%s", "values": %s}',
          window, bandwidth, correction, gsub("NA", "null", numbers(values)))
}

cases <- expand.grid(window = c("plot", "notched"), bandwidth = c(30, 100),
                     correction = c("uniform", "diggle", "none"), stringsAsFactors = FALSE)
lines <- mapply(case, cases$window, cases$bandwidth, cases$correction)
writeLines(sprintf("[\n%s\n]", paste(lines, collapse = ",\n")), "tests/reference/density.json")
