# A comparison, and its result: a list of fits in rank order, whose tables are reached by `$`.

format_version <- 1

# The files that a result keeps, by the flags that ask for them.
kept_files <- c(report = "report.html", states = "states.csv", residuals = "residuals.csv")

not_ranking <- c("name", "parameters", "parameterNames", "covariance", "robustCovariance", "regimes", "terms", "design")

# u and v are spelt out, since R would take v for a short form of value.
compare <- function(data = NULL, angle = NULL, value = NULL, ..., u = NULL, v = NULL) {
  flags <- given(list(angle = angle, value = value, u = u, v = v, ...))
  if ("format" %in% names(flags)) fail("compare returns data frames. For text, use summary(result, format = ...).")
  is_output <- names(flags) %in% c(names(kept_files), "figures")
  comparison <- list(source = data_source(data, flags[!is_output]), folder = getwd())
  comparison$arguments <- c(list(data = data), flags[!is_output])
  explain_circle(comparison$source$circle)
  outcome <- run_comparison(comparison, flags[is_output])
  if (outcome$exit_code == 1 && nzchar(outcome$output)) {
    unranked <- Filter(function(fit) is.na(fit$rank), unclass(new_result(outcome$output)))
    fail(error_text(outcome), paste0("\n", names(unranked), ": ", lapply(unranked, `[[`, "cause"), collapse = ""), exit_code = 1L)
  }
  announced(new_result(checked(outcome, comparison$source$hint), plugin_flags(flags), comparison, outcome$kept))
}

# Also gives the text of each kept file. TRUE asks for one without naming a path.
run_comparison <- function(comparison, outputs) {
  scratch <- tempfile("cyl")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))
  wanted <- intersect(names(kept_files), names(outputs))
  for (name in wanted) if (isTRUE(outputs[[name]])) outputs[[name]] <- file.path(scratch, kept_files[[name]])
  source <- comparison$source
  flags <- with_flags(with_flags(orientation_flag(source$circle), source$flags), c(outputs, format = "json"))
  outcome <- call_tool("compare", flags, source$files, source_csv(source), if (dir.exists(comparison$folder)) comparison$folder)
  outcome$kept <- if (outcome$exit_code == 0) lapply(outputs[wanted], function(path) read_text(absolute(path)))
  outcome
}

orientation_flag <- function(circle) if (!is.null(circle) && is_same_circle(circle, compass_circle)) list(orientation = "compass")

new_result <- function(text, plugins = list(), comparison = NULL, kept = NULL) {
  json <- jsonlite::parse_json(text)
  # An environment is saved once, however many fits refer to it.
  origin <- list2env(list(comparison = comparison, kept = as.list(kept)), parent = emptyenv())
  shared <- list(text = text, json = json, plugins = plugins, circle = comparison$source$circle, origin = origin)
  fits <- lapply(json$models, new_fit, shared)
  names(fits) <- vapply(fits, `[[`, "", "name")
  structure(fits, shared = shared, class = "cyl_result")
}

# A result that an earlier version saved has the same in its attributes.
origin_of <- function(x) {
  attr(x, "shared")$origin %||% list2env(list(comparison = attr(x, "comparison"), kept = as.list(attr(x, "kept"))))
}

own_rows <- function(x, purpose) {
  origin_of(x)$comparison %||% fail("A saved result does not hold the rows. For the ", purpose, ", give them, or compare them again.")
}

require_unchanged <- function(now, before) {
  if (!identical(now, before)) fail("The data, the plugins or the tool have changed since this result was computed. Compare again.")
}

announced <- function(result) {
  for (note in note_records(result$raw)) warn(note$text, note$code, note$model %||% NA_character_)
  result
}

is_series <- function(json) identical(json[["dependence"]][["rows"]], "series")

of_each_model <- function(json, records_of, columns) {
  rows <- lapply(json$models, function(model) lapply(records_of(model), function(record) c(model = model$name, record)))
  records_frame(do.call(c, rows), c("model", columns))
}

# Results of the earlier releases have no answers.
answer_of <- function(result, question) {
  laws <- Filter(function(fit) !is.na(fit$rank) && is.null(fit$transitions), unclass(result))
  name <- (result$raw[["answers"]] %||% list(law = names(laws)[1]))[[question]]
  if (!is.null(name)) .subset2(result, name)
}

result_parts <- list(
  ranking = function(json) {
    rows <- lapply(json$models, function(model) c(model = model$name, model[!names(model) %in% not_ranking]))
    records_frame(rows, c("model", "rank", "status", "parameter_count", "log_likelihood", "aic", "aicc", "bic", "akaike_weight"))
  },
  tests = function(json) {
    records_frame(json$tests, c("null", "alternative", "hypothesis", "statistic", "df", "p_value", "robust_p_value", "bootstrap_p_value"))
  },
  estimates = function(json) {
    rows <- lapply(json$models, function(model) {
      Map(function(name, estimate) c(model = model$name, parameter = name, estimate), names(model$parameters), model$parameters)
    })
    records_frame(do.call(c, rows), c("model", "parameter", estimate_columns))
  },
  terms = function(json) of_each_model(json, term_records, term_columns),
  effects = function(json) of_each_model(json, effect_records, effect_columns),
  notes = function(json) records_frame(note_records(json), c("code", "model", "text")),
  data = function(json) native(json$data),
  is_series = is_series,
  raw = identity
)

`$.cyl_result` <- function(x, name) {
  if (name %in% names(result_parts)) return(result_parts[[name]](attr(x, "shared")$json))
  if (name %in% c("law", "sequence")) return(answer_of(x, name))
  if (name != "best") return(.subset2(x, name))
  if (is.na(x[[1]]$rank)) fail("No model could be fitted.")
  x[[1]]
}

`[[.cyl_result` <- function(x, i, ...) {
  if (!is.character(i) || i %in% names(x)) return(.subset2(x, i))
  `$.cyl_result`(x, i) %||% fail("There is no model ", i, " in this result. It has ", toString(names(x)), ".")
}

.DollarNames.cyl_result <- function(x, pattern = "") { # nolint: object_name_linter.
  grep(pattern, c("best", "law", "sequence", names(result_parts), names(x)), value = TRUE)
}

as.data.frame.cyl_result <- function(x, ...) x$ranking

AIC.cyl_result <- function(object, ..., k = 2) criterion_frame(object, "AIC", function(fit) AIC(fit, k = k), ...)

BIC.cyl_result <- function(object, ...) criterion_frame(object, "BIC", BIC, ...)

criterion_frame <- function(result, name, criterion, ...) {
  if (...length() > 0) fail(name, " takes one result, or several fits.")
  stats::setNames(data.frame(result$ranking$parameter_count, vapply(result, criterion, 0), row.names = names(result)), c("df", name))
}

print.cyl_result <- function(x, ...) {
  criterion <- x$raw$options$rankBy
  series <- if (x$is_series) ", taken as a series" else ""
  is_scored <- !is.null(x$raw$options[["scoredFrom"]])
  order <- if (is_scored) "Saved fits, scored" else paste("Ranking by", toupper(criterion))
  cat(sprintf("%s: %.0f of %.0f rows used%s\n", order, x$data$used, x$data$rows, series))
  rounded <- c("log_likelihood", if (!is_scored) c(criterion, paste0("delta_", criterion)))
  table <- x$ranking[c("rank", "model", "status", "parameter_count", rounded)]
  table[rounded] <- lapply(table[rounded], function(figures) ifelse(is.na(figures), "", sprintf("%.2f", figures)))
  print(table, row.names = FALSE, ...)
  if (nrow(x$notes) > 0) cat("Notes (see $notes): ", toString(unique(x$notes$code)), "\n", sep = "")
  invisible(x)
}

summary.cyl_result <- function(object, format = "table", ..., full = TRUE) {
  as_text(checked(call_tool("show", list(format = format, full = full, ...), "-", attr(object, "shared")$text)))
}

write_result <- function(result, file) {
  save_text(attr(result, "shared")$text %||% fail("write_result takes the result of a comparison."), file, "json")
  invisible(result)
}

read_result <- function(file, plugins = NULL) announced(open_result(absolute(file), plugin_flags(list(plugins = plugins))))

open_result <- function(path, plugins) {
  if (!utils::file_test("-f", path)) fail("There is no file ", path, ".")
  json <- tryCatch(as.list(jsonlite::parse_json(read_text(path))), error = function(error) NULL)
  if (isTRUE(json[["formatVersion"]] > format_version)) {
    fail(path, " has format version ", json[["formatVersion"]], ", which needs a newer cyl package.")
  }
  if (!all(c("formatVersion", "data", "models") %in% names(json))) fail(path, " is not the JSON of a comparison.")
  new_result(read_text(path), plugins)
}

# The page, from a second run unless the first one kept it.
report_of <- function(result, flags) {
  origin <- origin_of(result)
  if (length(flags) == 0 && !is.null(origin$kept$report)) return(origin$kept$report)
  outcome <- run_comparison(own_rows(result, "report"), c(flags, report = TRUE))
  require_unchanged(checked(outcome), attr(result, "shared")$text)
  if (length(flags) == 0) origin$kept$report <- outcome$kept$report
  outcome$kept$report
}
