# The methods of the broom package, under its usual names. On a series, the errors and intervals are the robust ones.

# nolint start: object_name_linter.

tidy.cyl_fit <- function(x, conf.int = FALSE, conf.level = 0.95, ...) {
  errors <- x$estimates[[if (x$is_series) "robust_standard_error" else "standard_error"]]
  table <- data.frame(term = row.names(x$estimates), estimate = x$estimates$estimate, std.error = errors)
  if (conf.int) table[c("conf.low", "conf.high")] <- as.data.frame(confint(x, level = conf.level))
  table
}

tidy.cyl_result <- function(x, ...) of_each_fit(x, tidy.cyl_fit, ...)

tidy.cyl_batch <- function(x, ...) x$estimates

glance.cyl_fit <- function(x, ...) {
  data.frame(
    logLik = x$log_likelihood, AIC = x$aic, BIC = x$bic, CLIC = x$clic, df = x$parameter_count, nobs = nobs(x), status = x$status
  )
}

glance.cyl_result <- function(x, ...) of_each_fit(x, glance.cyl_fit)

glance.cyl_batch <- function(x, ...) x$ranking

augment.cyl_fit <- function(x, data = NULL, newdata = NULL, ...) {
  rows <- newdata %||% data
  table <- residuals(x, "table", rows, ...)
  added <- data.frame(
    .fitted = table$fitted_mean, .fitted_direction = table$fitted_direction, .resid = table$value - table$fitted_mean,
    .std.resid = table$value_score, .log_density = table$log_density
  )
  if (!is.null(x$regimes)) added$.state <- states(x, rows, ...)$state
  rows <- rows %||% own_rows(x, "rows")$arguments[["data"]]
  cbind(if (is.data.frame(rows)) rows else table[intersect(c("line", "id", "time", "angle", "value"), names(table))], added)
}

augment.cyl_result <- function(x, ...) augment.cyl_fit(x$best, ...)

# nolint end

of_each_fit <- function(result, table_of, ...) {
  ranked <- Filter(function(fit) !is.na(fit$rank), unclass(result))
  do.call(rbind, lapply(unname(ranked), function(fit) cbind(model = fit$name, table_of(fit, ...))))
}
