# Quick figures of a fit. The report has many more.

grid_size <- c(angles = 73, values = 60)

# The value's axis leaves out so much of the model at each end.
tail_share <- 0.005

plot.cyl_fit <- function(x, which = c("density", "residuals"), ...) {
  if (!is.null(attr(x, "shared")$json$data$sphereDimension)) fail("A fit on the sphere is drawn by report().")
  if (match.arg(which) == "density") plot_density(x, list(...)) else plot_residuals(x, list(...))
  invisible(x)
}

plot_density <- function(fit, settings) {
  data <- attr(fit, "shared")$json$data
  unit <- if (isTRUE(data$isBearing)) "deg" else data$angleUnit
  start <- if (unit == "rad") -pi else 0
  shown <- function(radians) radians * half_turns[[unit]] / pi
  ends <- describe(fit, quantiles = c(tail_share, 1 - tail_share))$quantiles$value
  angles <- start + seq(0, 2 * pi, length.out = grid_size[["angles"]])
  values <- seq(ends[1], ends[2], length.out = grid_size[["values"]] + 1)[-1]
  heights <- outer(angles, values, function(angle, value) density(fit, angle, value))
  rows <- if (!is.null(origin_of(fit)$comparison)) residuals(fit, "table") else list(angle = numeric(), value = numeric())
  usual <- list(
    x = shown((rows$angle - start) %% (2 * pi) + start), y = rows$value, xlim = shown(range(angles)),
    ylim = range(ends, rows$value, na.rm = TRUE), pch = 20, col = "grey55", main = fit$name,
    xlab = sprintf("%s (%s)", paste(data$directionColumns, collapse = " and "), unit), ylab = data$valueColumn %||% "length"
  )
  do.call(graphics::plot, utils::modifyList(usual, settings))
  graphics::contour(shown(angles), values, heights, add = TRUE, drawlabels = FALSE, col = "#0072B2")
}

plot_residuals <- function(fit, settings) {
  usual <- list(y = residuals(fit), pch = 20, main = fit$name, xlab = "Normal quantile", ylab = "Residual of the value, as a normal score")
  do.call(stats::qqnorm, utils::modifyList(usual, settings))
  graphics::abline(0, 1, col = "grey55")
}
