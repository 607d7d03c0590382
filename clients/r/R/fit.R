# One model's fit, and the methods that read it.

fit_figures <- c("rank", "parameterCount", "logLikelihood", "aic", "aicc", "bic", "clic", "clbic", "akaikeWeight")

new_fit <- function(model, shared) {
  figures <- stats::setNames(lapply(fit_figures, function(name) as.double(model[[name]] %||% NA)), snake(fit_figures))
  estimates <- records_frame(model$parameters, estimate_columns)
  row.names(estimates) <- names(model$parameters)
  states <- model[["regimes"]][["states"]]
  fields <- list(
    is_series = is_series(shared$json), estimates = estimates, regimes = regimes_frame(states), transitions = transition_matrix(states),
    terms = records_frame(term_records(model), term_columns), effects = records_frame(effect_records(model), effect_columns), raw = model
  )
  standing <- list(name = model$name, status = model$status, cause = model[["cause"]] %||% NA_character_)
  structure(c(standing, figures, fields), shared = shared, class = "cyl_fit")
}

regimes_frame <- function(states) {
  if (is.null(states)) return(NULL)
  rows <- Map(function(place, state) {
    transitions <- stats::setNames(as.list(state$transitions), sprintf("to%d", seq_along(state$transitions)))
    quantities <- Filter(Negate(is.null), c(state$parameters, list(share = state$share, mean_dwell = state$meanDwell), transitions))
    means <- Filter(Negate(is.null), list(mean = state[["mean"]], mean_direction = state[["meanDirection"]]))
    quantities <- c(quantities, lapply(means, function(mean) list(estimate = mean)))
    Map(function(name, estimate) c(state = place, quantity = name, estimate), names(quantities), quantities)
  }, seq_along(states), states)
  records_frame(do.call(c, rows), c("state", "quantity", estimate_columns))
}

transition_matrix <- function(states) {
  probabilities <- unlist(lapply(states, function(state) lapply(state$transitions, `[[`, "estimate")))
  places <- seq_along(states)
  if (!is.null(probabilities)) matrix(as.double(probabilities), length(states), byrow = TRUE, dimnames = list(from = places, to = places))
}

coef.cyl_fit <- function(object, ...) stats::setNames(object$estimates$estimate, row.names(object$estimates))

nobs.cyl_fit <- function(object, ...) attr(object, "shared")$json$data$used

logLik.cyl_fit <- function(object, ...) {
  structure(object$log_likelihood, df = object$parameter_count, nobs = nobs(object), class = "logLik")
}

vcov.cyl_fit <- function(object, robust = object$is_series, ...) {
  names <- unlist(object$raw[["parameterNames"]]) %||% names(coef(object))
  rows <- object$raw[[if (robust) "robustCovariance" else "covariance"]]
  entries <- unlist(lapply(rows, lapply, `%||%`, NA)) %||% rep(NA, length(names)^2)
  labelled(matrix(as.double(entries), length(names), length(names), byrow = TRUE, dimnames = list(names, names)), object, robust)
}

confint.cyl_fit <- function(object, parm, level = 0.95, robust = object$is_series, ...) {
  if (!isTRUE(all.equal(level, object$raw[["level"]] %||% 0.95))) object <- at_level(object, level)
  ends <- as.matrix(object$estimates[paste0(if (robust) "robust_", c("lower", "upper"))])
  colnames(ends) <- end_names(level)
  labelled(if (missing(parm)) ends else ends[parm, , drop = FALSE], object, robust)
}

end_names <- function(level) paste(format(50 * (1 + c(-1, 1) * level), trim = TRUE, digits = 3), "%")

# The comparison runs once more for each level.
at_level <- function(fit, level) {
  origin <- origin_of(fit)
  key <- paste("level", level)
  if (is.null(origin$kept[[key]])) {
    comparison <- own_rows(fit, "intervals of another level")
    comparison$source$flags[c("bootstrap", "cv")] <- NULL
    result <- new_result(checked(run_comparison(comparison, list(level = level))))
    require_unchanged(result$data$sha256, attr(fit, "shared")$json$data$sha256)
    origin$kept[[key]] <- result
  }
  origin$kept[[key]][[fit$name]]
}

# On a series there are two kinds of figures, so each says which it is.
labelled <- function(figures, fit, robust) {
  if (robust && !fit$is_series) fail("The rows were taken as independent. For robust figures, compare with rows = \"series\".")
  if (fit$is_series) attr(figures, "type") <- if (robust) "robust" else "independent rows"
  figures
}

print.cyl_fit <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  cat(heading(x))
  if (!is.na(x$rank)) print(coef(x), digits = digits, ...)
  invisible(x)
}

heading <- function(fit) {
  standing <- paste0(fit$name, ": ", fit$status, if (!is.na(fit$cause)) paste0(" (", fit$cause, ")"))
  criteria <- if (is.na(fit$aic)) "" else sprintf(", AIC %.2f, BIC %.2f", fit$aic, fit$bic)
  figures <- sprintf(", rank %.0f, log-likelihood %.2f%s", fit$rank, fit$log_likelihood, criteria)
  paste0(standing, if (!is.na(fit$rank)) figures, "\n")
}

summary.cyl_fit <- function(object, ...) {
  columns <- c("estimate", paste0(if (object$is_series) "robust_", c("standard_error", "lower", "upper")))
  coefficients <- as.matrix(object$estimates[columns])
  level <- object$raw[["level"]] %||% 0.95
  colnames(coefficients) <- c("Estimate", if (object$is_series) "Robust SE" else "Std. Error", end_names(level))
  notes <- result_parts$notes(attr(object, "shared")$json)
  notes <- notes[is.na(notes$model) | notes$model == object$name, ]
  structure(list(fit = object, coefficients = coefficients, notes = notes), class = "summary.cyl_fit")
}

print.summary.cyl_fit <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  fit <- x$fit
  cat(heading(fit))
  if (!is.na(fit$rank)) {
    rows <- if (fit$is_series) "taken as a series: the errors and intervals are robust" else "taken as independent"
    cat(sprintf("%.0f rows, %s.\n\n", nobs(fit), rows))
    print(x$coefficients, digits = digits, na.print = "", ...)
    cat("\nAngles are in radians. An angle's interval runs upward, and may pass the end of the circle.\n")
    list_parameters("Held", fit$estimates, "fixed")
    list_parameters("On an edge", fit$estimates, "at_bound")
  }
  if (nrow(fit$terms) > 0 && !is.na(fit$aic)) {
    cat("\n")
    print(anova(fit), digits = digits)
  }
  if (!is.null(fit$transitions)) {
    cat("\nTransitions\n")
    print(fit$transitions, digits = digits)
  }
  if (nrow(x$notes) > 0) writeLines(c("", "Notes", strwrap(paste("-", x$notes$text), exdent = 2)))
  invisible(x)
}

list_parameters <- function(label, estimates, column) {
  if (any(estimates[[column]])) cat(label, ": ", toString(row.names(estimates)[estimates[[column]]]), "\n", sep = "")
}
