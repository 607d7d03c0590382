# Finding and running the tool.

how_to_get <- paste(
  "Unpack the archive cyl-VERSION-PLATFORM, which needs no .NET, and put its folder on the PATH,",
  "or name the program with options(cyl.tool = path) or the environment variable CYL_TOOL.",
  "In a clone of Cyl, packaging/archives builds the archives."
)

# Long enough for the tool to save what a batch has finished. A plugin that hangs is then killed.
milliseconds_to_stop <- 3000

# processx takes over the signal by which parallel learns that a child has ended. It passes that on only if it loads under this setting.
.onLoad <- function(libname, pkgname) {
  if (nzchar(Sys.getenv("PROCESSX_NOTIFY_OLD_SIGCHLD"))) return(invisible())
  Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")
  on.exit(Sys.unsetenv("PROCESSX_NOTIFY_OLD_SIGCHLD"))
  loadNamespace("processx")
}

cyl_tool <- function() {
  named <- getOption("cyl.tool") %||% Sys.getenv("CYL_TOOL")
  if (!nzchar(named)) {
    found <- unname(Sys.which("cyl"))
    if (!nzchar(found)) fail("The cyl tool was not found. ", how_to_get, class = "cyl_tool_not_found")
    return(absolute(found))
  }
  path <- absolute(named)
  if (dir.exists(path)) path <- file.path(path, if (.Platform$OS.type == "windows") "cyl.exe" else "cyl")
  if (!utils::file_test("-x", path)) fail("There is no program to run at ", named, ". ", how_to_get, class = "cyl_tool_not_found")
  path
}

cyl_run <- function(command, files = character(), ...) {
  as_text(checked(call_tool(command, list(...), files)))
}

as_text <- function(text) structure(text, class = "cyl_text")

print.cyl_text <- function(x, ...) {
  cat(x)
  invisible(x)
}

# Runs the tool without a shell, and never leaves it running. Files stand in for pipes, which could fill up.
call_tool <- function(command, flags, files = character(), piped = "", folder = NULL) {
  scratch <- tempfile("cyl")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))
  flags <- given(flags)
  flags <- Map(function(name, value) written(as_attached(name, value), scratch), names(flags), flags)
  files <- sub("^-(.)", "./-\\1", path.expand(as_system_text(files)))
  words <- as_system_text(c(strsplit(command, " ", fixed = TRUE)[[1]], as_utf8(files), flag_words(flags)))
  streams <- file.path(scratch, c("input", "output", "messages"))
  write_text(piped, streams[1])
  process <- processx::process$new(cyl_tool(), words, stdin = streams[1], stdout = streams[2], stderr = streams[3], wd = folder)
  on.exit(stop_process(process), add = TRUE, after = FALSE)
  process$wait()
  messages <- gsub(paste0(scratch, "/"), "", read_text(streams[3]), fixed = TRUE)
  list(exit_code = process$get_exit_status(), output = read_text(streams[2]), messages = messages)
}

# A flag's file, which is written for one call.
attached <- function(name, text) structure(list(name = name, text = text), class = "cyl_attached")

# A result to score, or a data frame of covariates.
as_attached <- function(flag, value) {
  if (inherits(value, "cyl_result")) return(attached("result.json", attr(value, "shared")$text))
  if (flag == "given" && is.data.frame(value)) attached("given.csv", source_csv(data_source(value, list()))) else value
}

written <- function(value, folder) {
  if (!inherits(value, "cyl_attached")) return(value)
  write_text(value$text, file.path(folder, value$name))
  file.path(folder, value$name)
}

stop_process <- function(process) {
  on.exit(process$kill())
  if (process$is_alive()) {
    process$interrupt()
    process$wait(milliseconds_to_stop)
  }
}

# The output, after the warnings have been passed on and any error raised.
checked <- function(outcome, hint = "") {
  pass_warnings(outcome)
  if (outcome$exit_code != 0) {
    text <- error_text(outcome)
    fail(text, if (grepl("\\blines? [0-9]", text)) hint, exit_code = outcome$exit_code)
  }
  outcome$output
}

# A warning goes on over the indented lines below it.
pass_warnings <- function(outcome) {
  for (text in matches("(?m)^warning: \\K.*(\n[ \t].*)*", outcome$messages)) warn(text)
}

error_text <- function(outcome) {
  errors <- trimws(matches("(?m)^error: \\K.*(\n(?!warning: |error: ).*)*", outcome$messages))
  if (length(errors) > 0) return(paste(vapply(errors, in_arguments, ""), collapse = "\n"))
  trimws(paste0("The cyl tool ended with exit code ", outcome$exit_code, ". ", outcome$messages))
}

matches <- function(pattern, text) regmatches(text, gregexpr(pattern, text, perl = TRUE))[[1]]
