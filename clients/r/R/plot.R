# Quick figures of a fit. The report has many more.

grid_size <- c(angles = 73, values = 60)

# The value's axis leaves out so much of the model at each end.
tail_share <- 0.005

# Values crowd near zero, as steps do, if the axis is so many medians long. It is then logarithmic, and spans at most a factor of log_span.
crowded <- 8
log_span <- 1e4

value_axis <- function(fit) {
  ends <- describe(fit, quantiles = c(tail_share, 0.5, 1 - tail_share))$quantiles$value
  is_log <- ends[1] >= 0 && ends[3] > crowded * ends[2]
  spaced <- function(low, high) seq(low, high, length.out = grid_size[["values"]] + 1)[-1]
  list(is_log = is_log, values = if (is_log) exp(spaced(log(max(ends[1], ends[3] / log_span)), log(ends[3]))) else spaced(ends[1], ends[3]))
}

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
  axis <- value_axis(fit)
  angles <- start + seq(0, 2 * pi, length.out = grid_size[["angles"]])
  heights <- outer(angles, axis$values, function(angle, value) density(fit, angle, value) * if (axis$is_log) value else 1)
  rows <- if (!is.null(origin_of(fit)$comparison)) residuals(fit, "table") else list(angle = numeric(), value = numeric())
  rows$value[axis$is_log & rows$value <= 0] <- NA
  usual <- list(
    x = shown((rows$angle - start) %% (2 * pi) + start), y = rows$value, xlim = shown(range(angles)),
    ylim = range(axis$values, rows$value, na.rm = TRUE), log = if (axis$is_log) "y" else "", pch = 20, col = "grey55",
    main = paste0(fit$name, if (nrow(fit$terms) > 0) "\nat the covariates' means"),
    xlab = sprintf("%s (%s)", paste(data$directionColumns, collapse = " and "), unit), ylab = data$valueColumn %||% "length"
  )
  do.call(graphics::plot, utils::modifyList(usual, settings))
  graphics::contour(shown(angles), axis$values, heights, add = TRUE, drawlabels = FALSE, col = "#0072B2")
}

plot_residuals <- function(fit, settings) {
  usual <- list(y = residuals(fit), pch = 20, main = fit$name, xlab = "Normal quantile", ylab = "Residual of the value, as a normal score")
  do.call(stats::qqnorm, utils::modifyList(usual, settings))
  graphics::abline(0, 1, col = "grey55")
}
