# Cyl's errors and notes, as conditions.

fail <- function(..., exit_code = NA_integer_, class = NULL) {
  stop(errorCondition(paste0(...), exit_code = exit_code, class = c(class, "cyl_error")))
}

# The code is also a class, so that a handler or suppressWarnings() can pick one kind of note.
warn <- function(text, code = "other", model = NA_character_) {
  message <- paste0(code, ": ", in_arguments(text))
  warning(warningCondition(message, code = code, model = model, class = c(paste0("cyl_", code), "cyl_warning")))
}

inform <- function(...) {
  condition <- simpleMessage(paste0(..., "\n"))
  class(condition) <- c("cyl_message", class(condition))
  message(condition)
}

`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value
