# Prints the figures of `a_spline_gives_the_curve_that_r_does`: ~ s(elev, 4) + grad on bei, as a Poisson regression
# of the counts in the rasters' cells. A tree on a line belongs to the cell to its north or east.
suppressMessages(library(spatstat.geom))
bei <- spatstat.data::bei
cells <- with(spatstat.data::bei.extra, data.frame(as.data.frame(elev), grad = as.data.frame(grad)$value))
cells$area <- 25 / (1 + cells$x %in% c(0, 1000)) / (1 + cells$y %in% c(0, 500))
own <- match(paste(5 * floor(bei$x / 5 + 0.5), 5 * floor(bei$y / 5 + 0.5)), paste(cells$x, cells$y))
cells$count <- tabulate(own, nrow(cells))
knots <- sort(cells$value[own])[1 + floor(seq(0.01, 0.99, length.out = 5) * (length(own) - 1) + 0.5)]
model <- glm(count ~ splines::ns(value, knots = knots[2:4], Boundary.knots = knots[c(1, 5)]) + grad,
             poisson, cells, offset = log(area))
heights <- predict(model, data.frame(value = c(140, 125, 135, 150, 155), grad = 0, area = 1))
cat(sprintf("%.6f", heights[-1] - heights[1]), sep = ", ")
