# The tool's JSON and CSV as data frames. Its names become snake_case, and fields that it gains become columns.

estimate_columns <- c("estimate", "standard_error", "lower", "upper", "robust_standard_error", "robust_lower", "robust_upper")

term_columns <- c("target", "term", "link", "df", "statistic", "p_value", "robust_p_value")
effect_columns <- c("target", "term", "on", "change", "measure", estimate_columns)

# These stay text even where they look like numbers, as the station 007 does, or are all missing.
text_columns <- c(
  "item", "file", "group", "id", "model", "best", "null", "alternative", "parameter", "sha256", "cause", "cause_code", "set_aside",
  "code", "text", "result", "interval", "hypothesis", "target", "term", "link", "on", "change", "measure"
)

nested_fields <- c("robust", "versusBest", "goodnessOfFit", "crossValidation")

snake <- function(names) tolower(gsub("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", names, perl = TRUE))

# Nested fields under joined names. Parameters keep the names that their model gave them.
flat <- function(record, prefix = "") {
  fields <- Map(function(name, column, value) {
    if (is.null(value) && name %in% nested_fields) return(NULL)
    if (!is.list(value)) return(stats::setNames(list(value), column))
    if (is.null(names(value))) return(flat(stats::setNames(value, sprintf("%s%d", name, seq_along(value))), prefix))
    if (name == "parameters") value else flat(value, paste0(column, "_"))
  }, names(record), paste0(prefix, snake(names(record))), record)
  do.call(c, unname(fields))
}

# A row for each record. The first columns are there even if no record has them.
records_frame <- function(records, first = character()) {
  rows <- lapply(unname(records), flat)
  names <- unique(c(first, unlist(lapply(rows, names))))
  columns <- lapply(stats::setNames(nm = names), function(name) {
    cells <- lapply(rows, `[[`, name)
    column <- unlist(lapply(cells, `%||%`, NA))
    if (name %in% text_columns) as.character(column) else if (is.numeric(column) || all(is.na(column))) as.double(column) else column
  })
  list2DF(columns, length(rows))
}

# JSON with data frames for its lists of records, and NA for its nulls.
native <- function(value) {
  if (!is.list(value)) return(value %||% NA_real_)
  if (is.null(names(value))) return(if (length(value) > 0 && is.list(value[[1]])) records_frame(value) else unlist(value))
  fields <- Map(function(name, inner) if (name %in% c("parameters", "setAside")) unlist(inner) else native(inner), names(value), value)
  stats::setNames(fields, snake(names(value)))
}

term_records <- function(model) lapply(model[["terms"]], function(term) Filter(Negate(is.list), term))

effect_records <- function(model) {
  do.call(c, lapply(model[["terms"]], function(term) {
    lapply(term[["effects"]], function(effect) c(term[c("target", "term")], effect[c("on", "change", "measure")], effect$size))
  }))
}

# Results of version 0.1 have no codes.
note_records <- function(json) json[["noteDetails"]] %||% lapply(json[["notes"]], function(text) list(code = "other", text = text))

read_csv_text <- function(text) {
  connection <- rawConnection(charToRaw(text))
  on.exit(close(connection))
  read <- function(...) scan(connection, sep = ",", quote = "\"", na.strings = "", quiet = TRUE, encoding = "UTF-8", ...)
  names <- snake(read(what = "", nlines = 1))
  list2DF(Map(typed_column, names, read(what = rep(list(""), length(names)), multi.line = FALSE)))
}

typed_column <- function(name, cells) {
  known <- cells[!is.na(cells)]
  if (!name %in% text_columns) {
    if (all(grepl("^(-?[0-9.]+(E[-+]?[0-9]+)?|-?Infinity|NaN)$", known, perl = TRUE))) return(parse_numbers(cells))
    if (all(known %in% c("true", "false"))) return(cells == "true")
  }

  # The tool puts an apostrophe before text that a spreadsheet would run as a formula.
  sub("^'(?=\\s*[-=+@])", "", cells, perl = TRUE)
}
