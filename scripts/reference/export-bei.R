# Writes www/examples/bei from the spatstat.data package. Run from the top of the repository.
suppressMessages(library(spatstat))

folder <- "www/examples/bei"
write.csv(data.frame(x = bei$x, y = bei$y), file.path(folder, "trees.csv"), row.names = FALSE, quote = FALSE)
write.csv(as.data.frame(vertices(Window(bei))), file.path(folder, "window.csv"), row.names = FALSE, quote = FALSE)

for (name in names(bei.extra)) {
  image <- bei.extra[[name]]
  header <- paste(
    c("ncols", "nrows", "xllcorner", "yllcorner", "cellsize"),
    c(ncol(image), nrow(image), image$xrange[1], image$yrange[1], image$xstep)
  )
  north_first <- image$v[rev(seq_len(nrow(image))), ]
  writeLines(c(header, apply(north_first, 1, paste, collapse = " ")), file.path(folder, paste0(name, ".asc")))
}
