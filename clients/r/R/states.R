# Each row's state under a mixture or a chain.

states <- function(x, ...) UseMethod("states")

states.cyl_result <- function(x, ...) states_frame(kept_file(x, "states"), attr(x, "comparison")$source)

states.cyl_batch <- function(x, ...) {
  attr(x, "states") %||% fail("Run the batch with states = TRUE. With the same out folder, it fits nothing anew.")
}

# For a data frame's rows, it has their order and names, so that it can be bound to them.
states_frame <- function(text, source) {
  table <- read_csv_text(text)
  table$state <- as.integer(table$state)
  if (is.character(table$time)) table$time <- as.POSIXct(table$time, tz = "UTC", tryFormats = time_formats)
  if (is.null(source$columns)) return(table)
  rows <- seq_along(source$columns[[1]])
  table <- table[match(rows, table$line - first_line + 1), names(table) != "line"]
  row.names(table) <- source$row_names
  table
}

time_formats <- c("%Y-%m-%dT%H:%M:%OS", "%Y-%m-%d")
