# Text and numbers that cross to the tool and back unchanged, whatever the locale.

as_utf8 <- function(text) {
  # In the C locale, R keeps UTF-8 bytes without saying what they are.
  unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(unmarked)) Encoding(text[unmarked]) <- "UTF-8"
  enc2utf8(text)
}

# R must not translate these into a locale that lacks their letters.
as_system_text <- function(text) {
  text <- as_utf8(text)
  if (.Platform$OS.type != "windows") Encoding(text) <- "unknown"
  text
}

read_text <- function(path) {
  path <- as_system_text(path)
  text <- rawToChar(readBin(path, "raw", file.size(path)))
  Encoding(text) <- "UTF-8"
  sub("^\ufeff", "", text)
}

write_text <- function(text, path) {
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(as_utf8(text), connection, sep = "", useBytes = TRUE)
}

# Writes the file whole or not at all. The ending keeps it off a file of data.
save_text <- function(text, file, ending) {
  if (!grepl(paste0("\\.", ending, "$"), file, ignore.case = TRUE)) {
    fail("The file's name must end in .", sub("?", "", ending, fixed = TRUE), ", unlike ", file, ".")
  }
  target <- absolute(file)
  draft <- tempfile("cyl", dirname(target))
  on.exit(unlink(draft))
  # On a full disk R only warns, so the size tells whether everything was written.
  tryCatch(suppressWarnings(write_text(text, draft)), error = function(error) NULL)
  is_whole <- isTRUE(file.size(draft) >= nchar(enc2utf8(text), type = "bytes"))
  if (!is_whole || !file.rename(draft, target)) fail(file, " could not be written.")
}

# as.numeric() can miss the nearest double by one place. The JSON parser does not.
parse_numbers <- function(text) {
  numbers <- suppressWarnings(as.numeric(text))
  finite <- is.finite(numbers)
  numbers[finite] <- unlist(jsonlite::parse_json(paste0("[", paste(text[finite], collapse = ","), "]")))
  numbers
}

# Fifteen digits where they give the same number again, and otherwise seventeen, which always do.
format_numbers <- function(numbers) {
  numbers <- as.double(numbers)
  distinct <- unique(numbers)
  short <- which(signif(distinct, 15) == distinct)
  short <- short[parse_numbers(sprintf("%.15g", distinct[short])) == distinct[short]]
  sprintf(replace(rep("%.17g", length(distinct)), short, "%.15g"), distinct)[match(numbers, distinct)]
}

absolute <- function(paths) {
  paths <- as_system_text(path.expand(as_system_text(paths)))
  as_system_text(ifelse(grepl("^([/\\\\]|[A-Za-z]:)", paths), paths, file.path(getwd(), paths)))
}
