# The page of tables and figures: in a file, a viewer or a notebook.

report <- function(x, file = NULL, ...) UseMethod("report")

report.cyl_result <- function(x, file = NULL, ...) new_report(report_of(x, given(list(...))), file)

report.cyl_batch <- function(x, file = NULL, ...) {
  drawn <- tempfile("cyl", fileext = ".html")
  on.exit(unlink(drawn))
  outcome <- call_tool("merge", list(report = drawn, ...), batch_folder(x))
  if (!has_summary(outcome)) checked(outcome)
  new_report(read_text(drawn), file)
}

new_report <- function(html, file) {
  page <- structure(html, class = "cyl_report")
  if (is.null(file)) return(page)
  save_text(html, file, "html?")
  invisible(page)
}

print.cyl_report <- function(x, ...) {
  if (interactive()) {
    path <- tempfile("cyl", fileext = ".html")
    write_text(unclass(x), path)
    getOption("viewer", utils::browseURL)(path)
  } else {
    cat("A report of Cyl. Save it with report(x, \"report.html\").\n")
  }
  invisible(x)
}

# A frame keeps the page's styles and ids apart from the notebook's. On one line, Markdown leaves it alone.
framed <- function(page) {
  # Without a base, its links would load the notebook into the frame.
  page <- sub("<head>", "<head><base href=\"about:srcdoc\">", page, fixed = TRUE)
  escapes <- c("&" = "&amp;", "\"" = "&quot;", "<" = "&lt;", ">" = "&gt;", "\n" = "&#10;")
  text <- Reduce(function(text, mark) gsub(mark, escapes[[mark]], text, fixed = TRUE), names(escapes), unclass(page))
  paste0("<iframe title=\"Cyl report\" style=\"width: 100%; height: 40em; border: 0; background: white\" srcdoc=\"", text, "\"></iframe>")
}

knit_print.cyl_report <- function(x, ...) knitr::asis_output(framed(x)) # nolint: object_name_linter.

repr_html.cyl_report <- function(obj, ...) framed(obj) # nolint: object_name_linter.
