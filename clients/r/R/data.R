# A file, a data frame or vectors, as the tool reads them.

one_column_flags <- c("angle", "value", "u", "v", "longitude", "latitude", "weight", "id")
some_columns_flags <- c("vector", "track", "track_lonlat", "time", "by")

# The tool takes these for missing values, so a header such as "N,NA" would pass for a row.
missing_words <- "^(m|na)$"

# The header is line 1.
first_line <- 2L

# A file's path or a frame, and the flags, which name columns as the tool will know them.
data_source <- function(data, flags) {
  flags <- given(flags)
  vectors <- Filter(function(name) is_vector_of_rows(name, flags[[name]], data), names(flags))
  if (is.character(data) && is.null(dim(data))) {
    if (length(vectors) > 0) fail("With a file, ", vectors[1], " names a column. Vectors go with a data frame, or alone.")
    return(list(files = data, flags = flags, hint = ""))
  }
  frame_source(data, flags, vectors)
}

frame_source <- function(data, flags, vectors) {
  if (!is.null(data) && !is.list(data) && is.null(dim(data))) {
    fail("The data must be a data frame or a file's path. For vectors, write angle = directions, value = speeds.")
  }
  if (!identical(flags[["decimal"]] %||% "point", "point")) {
    fail("decimal is for files. In a data frame, turn text with decimal commas into numbers first.")
  }
  flags[["decimal"]] <- "point"
  frame <- if (!is.null(data)) as.data.frame(data, optional = TRUE)
  columns <- columns_of(frame)
  for (name in vectors) {
    columns <- c(columns, stats::setNames(list(flags[[name]]), name))
    flags[[name]] <- length(columns)
  }
  require_equal_lengths(columns)
  flags <- with_circular_flags(flags, columns)
  list(
    files = "-", columns = columns, flags = with_headers(flags, names(columns)), row_names = attr(frame, "row.names"),
    circle = circle_of(column_for(flags[["angle"]], columns)), hint = sprintf(" (Line %d is the data frame's first row.)", first_line)
  )
}

# The times may also be several columns, by name or position: at most the six from year to second.
is_vector_of_rows <- function(name, value, data) {
  if (name == "by") return(length(value) > 1 && is_grouping(value, data))
  if (name == "time") return(is.object(value) || length(value) > 6)
  name %in% one_column_flags && length(value) > 1
}

# Several entries name columns, unless there is one for each row.
is_grouping <- function(by, data) {
  if (is.data.frame(data)) length(by) == nrow(data) && !all(by %in% names(data)) else !is.character(data)
}

# Every column goes to the tool, which may guess among them, and whose newer flags may name any. Lists and matrices keep their places.
columns_of <- function(frame) {
  columns <- lapply(frame, function(column) {
    if (inherits(column, "POSIXlt") || (is.atomic(column) && NCOL(column) == 1)) column else rep(NA, nrow(frame))
  })
  stats::setNames(columns, as_utf8(names(frame) %||% character(length(columns))))
}

require_equal_lengths <- function(columns) {
  if (length(columns) == 0) fail("Give a data frame or a file's path, or vectors as in angle = directions, value = speeds.")
  sizes <- vapply(columns, length, 0)
  odd <- which(sizes != sizes[1])[1]
  if (!is.na(odd)) fail(names(columns)[odd], " has ", sizes[odd], " rows, and the other columns have ", sizes[1], ".")
}

position_of <- function(column, names) {
  if (is.numeric(column)) return(if (column %in% seq_along(names)) column else NA)
  found <- which(names == as_utf8(as.character(column)))
  if (length(found) > 1) fail("The data frame has several columns named ", column, ". Give the position of one.")
  found[1]
}

column_for <- function(column, columns) {
  position <- if (length(column) == 1) position_of(column, names(columns)) else NA
  if (!is.na(position)) columns[[position]]
}

# What is no column's name is left to the tool, which knows looser names and lists the columns when it fails.
with_headers <- function(flags, names) {
  headers <- headers_for(names)
  for (flag in intersect(names(flags), c(one_column_flags, some_columns_flags))) {
    flags[[flag]] <- vapply(flags[[flag]], function(column) {
      position <- position_of(column, names)
      if (is.na(position)) return(as.character(column))
      if (flag %in% some_columns_flags && grepl(",", headers[position], fixed = TRUE)) as.character(position) else headers[position]
    }, "", USE.NAMES = FALSE)
  }
  flags
}

# Names that the tool reads as they stand, and cannot take for numbers, positions or each other.
headers_for <- function(names) {
  tidy <- trimws(gsub("[\\h\\v]+", " ", names, perl = TRUE), whitespace = "['\" ]")
  wordless <- !grepl("^(?![0-9]).*\\p{L}", tidy, perl = TRUE)
  tidy[wordless] <- trimws(paste("column", tidy[wordless]))
  Reduce(function(taken, name) {
    while (name %in% taken || grepl(missing_words, name, ignore.case = TRUE, perl = TRUE)) name <- paste0(name, "_")
    c(taken, name)
  }, tidy, character())
}

source_csv <- function(source) {
  if (is.null(source$columns)) return("")
  rows <- do.call(paste, c(unname(lapply(source$columns, cells)), sep = ","))
  paste0(c(paste(quoted(headers_for(names(source$columns))), collapse = ","), rows), "\n")
}

# One line a row, so that a line's number gives the row.
quoted <- function(text) sprintf("\"%s\"", gsub("[\r\n]", " ", gsub("\"", "\"\"", as_utf8(text), fixed = TRUE)))

cells <- function(column) {
  is_number <- !is.factor(column) && !inherits(column, c("POSIXt", "Date", "hms", "integer64")) && is.numeric(unclass(column))
  text <- if (is_number) {
    format_numbers(unclass(column))
  } else if (inherits(column, "POSIXt")) {
    timestamps(column)
  } else if (is.logical(column)) {
    tolower(column)
  } else {
    quoted(as.character(column))
  }
  replace(text, is.na(column), if (is_number) "NA" else "")
}

# The local clock with its offset serves both as a time and as an angle. format() alone would cut 0.1 s to 0.099999.
timestamps <- function(times) {
  times <- as.POSIXct(times)
  microseconds <- round(as.numeric(times) * 1e6)
  whole <- .POSIXct(microseconds %/% 1e6, attr(times, "tzone")[1])
  fraction <- sub("\\.?0+$", "", sprintf(".%06.0f", microseconds %% 1e6))
  paste0(format(whole, "%Y-%m-%dT%H:%M:%S"), fraction, sub("(..)$", ":\\1", format(whole, "%z")))
}
