# Many comparisons at once.

batch_tables <- c(
  standings = "summary.csv", ranking = "ranking.csv", estimates = "estimates.csv", tests = "tests.csv", items = "items.csv",
  regimes = "regimes.csv", effects = "effects.csv"
)

batch <- function(data = NULL, angle = NULL, value = NULL, ..., u = NULL, v = NULL, by = NULL, out = NULL) {
  source <- data_source(data, list(angle = angle, value = value, u = u, v = v, by = by, ...))
  explain_circle(source$circle)
  in_parts <- any(c("shard", "slurm") %in% names(source$flags))
  if (in_parts) check_parts(source, out)
  flags <- c(source$flags, out = absolute(out %||% tempfile("cyl")))

  scratch <- tempfile("cyl")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))
  wanted <- intersect(c("states", "residuals"), names(flags))
  for (name in wanted) if (isTRUE(flags[[name]])) flags[[name]] <- file.path(scratch, kept_files[[name]])
  outcome <- call_tool("batch", flags, batch_files(source, scratch))
  outcome$messages <- gsub(paste0(scratch, "/"), "", outcome$messages, fixed = TRUE)
  check_batch(outcome, source$hint)
  if (in_parts) return(as_text(outcome$output))
  done <- new_batch(flags[["out"]], outcome$output, plugin_flags(flags))
  for (name in wanted) attr(done, name) <- lines_frame(read_text(absolute(flags[[name]])), source)
  if (is.null(out)) attr(done, "contents") <- contents_of(done$folder)
  done
}

check_parts <- function(source, out) {
  if (is.null(out)) fail("Shards need a folder that lasts: give out.")
  if (!is.null(source$columns) && "slurm" %in% names(source$flags)) fail("A cluster reads files: save the data frame, and give its path.")
}

# A batch without out carries its files, since its folder ends with R's own.
contents_of <- function(folder) {
  names <- list.files(folder, recursive = TRUE)
  stats::setNames(lapply(file.path(folder, names), function(path) memCompress(readBin(path, "raw", file.size(path)))), names)
}

batch_folder <- function(batch) {
  contents <- attr(batch, "contents")
  if (is.null(contents)) return(batch$folder)
  folder <- file.path(tempdir(), basename(batch$folder))
  for (name in if (!dir.exists(folder)) names(contents)) {
    dir.create(dirname(file.path(folder, name)), showWarnings = FALSE, recursive = TRUE)
    writeBin(memDecompress(contents[[name]], "gzip"), file.path(folder, name))
  }
  folder
}

# A data frame's file has the same name each time, so that a later call can resume.
batch_files <- function(source, scratch) {
  if (is.null(source$columns)) return(source$files)
  path <- file.path(scratch, "frame.csv")
  write_text(source_csv(source), path)
  path
}

merge_batch <- function(folder, ..., plugins = NULL) {
  outcome <- call_tool("merge", list(...), absolute(folder))
  check_batch(outcome)
  new_batch(absolute(folder), outcome$output, plugin_flags(list(plugins = plugins)))
}

# The tool prints one, and then exits with 1, if only some items failed.
has_summary <- function(outcome) outcome$exit_code %in% 0:1 && nzchar(outcome$output)

check_batch <- function(outcome, hint = "") {
  if (outcome$exit_code != 1 || !has_summary(outcome)) return(checked(outcome, hint))
  pass_warnings(outcome)
  warn(sub("\n.*", "", error_text(outcome)), "itemsFailed")
}

new_batch <- function(folder, text, plugins) {
  tables <- lapply(batch_tables, function(name) read_csv_text(read_text(file.path(folder, name))))
  saved <- tables$items[!is.na(tables$items$result), ]
  notes <- Map(function(item, path) {
    lapply(note_records(jsonlite::parse_json(read_text(file.path(folder, path)))), function(note) c(item = item, note))
  }, saved$item, saved$result)
  tables$notes <- records_frame(do.call(c, unname(notes)), c("item", "code", "model", "text"))
  announce_batch(text, tables$notes, nrow(saved))
  structure(c(tables, folder = folder), text = text, plugins = plugins, class = "cyl_batch")
}

announce_batch <- function(summary, notes, items) {
  # Notes on the batch as a whole, such as that its files differ in their units, are only in the summary's last list.
  listed <- c(matches("(?s)\nNotes\n.*", summary), "")[1]
  for (text in matches("(?m)^- \\K.*(\n  .*)*", listed)) warn(gsub("\n  ", " ", text, fixed = TRUE))
  for (code in unique(notes$code)) {
    alike <- notes[notes$code == code, ]
    warn(sprintf("In %d of %d items. The first is %s: %s", length(unique(alike$item)), items, alike$item[1], alike$text[1]), code)
  }
}

`[[.cyl_batch` <- function(x, i, ...) {
  if (is.factor(i)) i <- as.character(i)
  row <- if (is.character(i)) match(as_utf8(i), x$items$item) else NA
  if (is.na(row)) return(.subset2(x, i) %||% fail("This batch has no item ", i, ". See its $items."))
  if (is.na(x$items$result[row])) fail(i, " failed: ", x$items$cause[row])
  open_result(file.path(batch_folder(x), x$items$result[row]), attr(x, "plugins"))
}

summary.cyl_batch <- function(object, ...) as_text(attr(object, "text"))

print.cyl_batch <- function(x, ...) {
  print(summary(x))
  invisible(x)
}
