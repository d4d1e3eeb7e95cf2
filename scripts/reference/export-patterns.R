# Writes the named patterns of the spatstat.data package into a folder, for the studies of planted effects:
# `Rscript export-patterns.R folder bei lansing.hickory`. Each gets its points, and its window's rings.
suppressMessages(library(spatstat.geom))

arguments <- commandArgs(trailingOnly = TRUE)
dir.create(arguments[1], showWarnings = FALSE, recursive = TRUE)
for (name in arguments[-1]) {
  parts <- strsplit(name, ".", fixed = TRUE)[[1]]
  pattern <- getExportedValue("spatstat.data", parts[1])
  if (length(parts) > 1) pattern <- split(pattern)[[parts[2]]]
  pairs <- function(x, y) paste0("[", paste0("[", x, ",", y, "]", collapse = ","), "]")
  rings <- sapply(as.polygonal(Window(pattern))$bdry, function(ring) pairs(ring$x, ring$y))
  json <- paste0("[", pairs(pattern$x, pattern$y), ",[", paste(rings, collapse = ","), "]]")
  writeLines(json, file.path(arguments[1], paste0(name, ".json")))
}
