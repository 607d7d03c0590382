# The tables that have a row for each row of the data: states and residuals.

# These say how to fit, and mean nothing when a saved fit is scored.
fitting_flags <- c("bootstrap", "cv", "models", "covariates", "fix", "profile", "level", "order_states", "rank_by", "effort", "from")

states <- function(x, ...) UseMethod("states")

states.cyl_result <- function(x, newdata = NULL, ...) {
  kept <- origin_of(x)$kept$states
  if (is.null(newdata) && !is.null(kept)) return(lines_frame(kept, origin_of(x)$comparison$source))
  with_states <- Filter(function(fit) !is.null(fit$regimes), unclass(x))
  if (length(with_states) == 0) fail("No mixture or hidden Markov model is ranked, so there are no states.")
  states(with_states[[1]], newdata, ...)
}

states.cyl_fit <- function(x, newdata = NULL, ...) fit_lines(x, "states", newdata, list(...))

states.cyl_batch <- function(x, ...) batch_lines(x, "states")

residuals.cyl_batch <- function(object, ...) batch_lines(object, "residuals")

batch_lines <- function(batch, name) {
  attr(batch, name) %||% fail("Run the batch with ", name, " = TRUE. With the same out folder, it fits nothing anew.")
}

residuals.cyl_fit <- function(object, type = c("score", "value", "angle", "response", "table"), newdata = NULL, ...) {
  table <- fit_lines(object, "residuals", newdata, list(...))
  figures <- switch(match.arg(type),
    table = return(table),
    score = table$value_score, value = table$value_residual, angle = table$angle_residual, response = table$value - table$fitted_mean
  )
  stats::setNames(figures, row.names(table))
}

fitted.cyl_fit <- function(object, type = c("value", "angle"), ...) {
  table <- residuals(object, "table", ...)
  stats::setNames(if (match.arg(type) == "value") table$fitted_mean else table$fitted_direction, row.names(table))
}

# The saved fit is scored, so nothing is fitted again.
fit_lines <- function(fit, name, newdata, flags) {
  shared <- attr(fit, "shared")
  if (is.null(newdata)) {
    scoring <- own_rows(fit, name)
    scoring$source$flags[fitting_flags] <- NULL
  } else {
    scoring <- list(source = data_source(newdata, flags), folder = getwd())
    require_same_circle(scoring$source$circle, shared$circle)
  }
  outputs <- c(given(shared$plugins), list(from = attached("result.json", shared$text), models = fit$name))
  outcome <- run_comparison(scoring, c(outputs, stats::setNames(list(TRUE), name)))
  scored <- jsonlite::parse_json(checked(outcome, scoring$source$hint))
  if (is.null(newdata)) require_unchanged(scored$data$sha256, shared$json$data$sha256)
  lines_frame(outcome$kept[[name]], scoring$source)
}

lines_frame <- function(text, source) {
  table <- read_csv_text(text)
  if (!is.null(table[["state"]])) table$state <- as.integer(table$state)
  if (is.character(table$time)) {
    table$time <- as.POSIXct(table$time, tz = "UTC", tryFormats = time_formats)
    zones <- unique(lapply(Filter(function(column) inherits(column, "POSIXct"), source$columns), attr, "tzone"))
    if (length(zones) == 1) attr(table$time, "tzone") <- zones[[1]]
  }
  if (is.null(source$columns)) table else by_row(table, source)
}

# A table with the column line, in the order and with the names of the data frame's rows, so that it can be bound to them.
by_row <- function(table, source) {
  rows <- seq_along(source$columns[[1]])
  table <- table[match(rows, table$line - first_line + 1), names(table) != "line", drop = FALSE]
  row.names(table) <- source$row_names
  table
}

time_formats <- c("%Y-%m-%dT%H:%M:%OS", "%Y-%m-%d")
