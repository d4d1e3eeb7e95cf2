# Writes www/examples/lansing and www/examples/chorley from the spatstat.data package. Run from the top of the repository.
suppressMessages(library(spatstat))

save <- function(table, path) write.csv(table, file.path("www/examples", path), row.names = FALSE, quote = FALSE)

feet <- rescale(lansing)
save(data.frame(x_ft = round(feet$x, 3), y_ft = round(feet$y, 3), species = marks(feet)), "lansing/trees.csv")
save(as.data.frame(vertices(Window(feet))), "lansing/window.csv")

save(data.frame(x_km = chorley$x, y_km = chorley$y, cancer = marks(chorley)), "chorley/cases.csv")
save(as.data.frame(vertices(Window(chorley))), "chorley/window.csv")
# Cell centres fall on the tenths of a kilometre to which the homes are rounded, so that none lies on an edge.
xs <- seq(343.3, 366.7, by = 0.3)
ys <- seq(410.3, 431.9, by = 0.3)
distance <- outer(rev(ys), xs, function(y, x) round(sqrt((x - chorley.extra$incin$x)^2 + (y - chorley.extra$incin$y)^2), 2))
header <- paste(c("ncols", "nrows", "xllcenter", "yllcenter", "cellsize"), c(length(xs), length(ys), xs[1], ys[1], 0.3))
writeLines(c(header, apply(distance, 1, paste, collapse = " ")), "www/examples/chorley/distance.asc")
