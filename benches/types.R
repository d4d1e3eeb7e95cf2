# The spatstat half of benches/types.js. Prints the fits' seconds, their slopes, and the envelopes' seconds.
suppressMessages(library(spatstat))

given <- commandArgs(trailingOnly = TRUE)
read <- function(name) read.table(file.path(given[1], paste0(name, ".txt")))
frame <- with(read("corners"), owin(range(V1), range(V2)))
all <- suppressWarnings(with(read("points"), ppp(V1, V2, frame, marks = factor(V3))))
grid <- scan(file.path(given[1], "grid.txt"), quiet = TRUE)
centres <- function(axis) grid[axis] + grid[2 + axis] * (seq_len(grid[4 + axis]) - 0.5)
z <- im(matrix(grid[-(1:6)], grid[6], grid[5], byrow = TRUE), centres(1), centres(2))
pairs <- lapply(read("pairs"), as.character)
seconds <- function(job) system.time(suppressWarnings(job))[["elapsed"]]

slopes <- c()
fits <- sapply(as.character(read("types")$V1), function(name) {
  one <- unmark(all[marks(all) == name])
  seconds({
    model <- kppm(one ~ z)
    vcov(model)
    slopes <<- c(slopes, coef(model)[[2]])
  })
})
envelopes <- mapply(function(from, to) {
  two <- all[marks(all) %in% c(from, to), drop = TRUE]
  seconds(envelope(two, Kcross, i = from, j = to, rmax = as.numeric(given[2]), correction = "isotropic", nsim = 99,
                   simulate = expression(rshift(two, which = to)), verbose = FALSE))
}, pairs$V1, pairs$V2)
for (line in list(fits, slopes, envelopes)) cat(line, "\n")
