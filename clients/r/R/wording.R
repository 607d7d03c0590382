# The tool's messages name its flags. Here they name arguments.

switch_flags <- c("auto", "profile", "zero-mass", "full", "skip-bad-rows", "update")
list_flags <- c("track", "track-lonlat", "vector", "models", "by", "time", "rounded")

# What follows a flag is its value if it is one of these, or is no plain word. After a column's flag it is any word but those of prose.
choice_words <- strsplit("auto deg rad hours point comma none dmy mdy ymd aic aicc bic clic clbic series independent law all", " ")[[1]]
prose_words <- strsplit("a and are as cannot chooses column for go goes if is names needs one or says takes the to with", " ")[[1]]

flag_pattern <- "(?<![\\w'-])--[a-z][a-z-]*(?: (?!--)(?:\"[^\"]*\"|'[^']*'|[\\w+-](?:[^\\s;]*[\\w\\])])?))?"
unknown_pattern <- "There is no flag '--([\\w-]+)[^']*'\\.(?: Did you mean '?(--[\\w-]+)'?\\?)? See '[^']*'\\."

# So "pass --unit rad" becomes 'pass unit = "rad"'.
in_arguments <- function(text) {
  unknown <- regmatches(text, regexec(unknown_pattern, text, perl = TRUE))[[1]]
  if (length(unknown) > 0) {
    hint <- if (nzchar(unknown[3])) sprintf(" Did you mean %s?", argument_name(unknown[3])) else ""
    return(sprintf("There is no argument %s, as the tool has no flag '--%s'.%s", argument_name(unknown[2]), unknown[2], hint))
  }
  found <- gregexpr(flag_pattern, text, perl = TRUE)
  regmatches(text, found) <- list(vapply(regmatches(text, found)[[1]], as_argument, ""))
  text
}

argument_name <- function(flag) chartr("-", "_", sub("^--", "", flag))

is_value_of <- function(word, flag) {
  is_column <- flag %in% c(one_column_flags, "time", "by") && !word %in% prose_words
  nzchar(word) && (word %in% choice_words || grepl("[^a-z]", word) || is_column)
}

as_argument <- function(words) {
  flag <- sub("^--([^ ]*).*", "\\1", words)
  word <- sub("^[^ ]* ?", "", words)
  if (flag %in% switch_flags || !is_value_of(word, flag)) {
    return(trimws(paste(argument_name(flag), "=", if (flag %in% switch_flags) "TRUE" else "...", word)))
  }
  entries <- trimws(if (flag %in% list_flags) strsplit(word, ",", fixed = TRUE)[[1]] else word, whitespace = "['\"]")
  entries <- ifelse(grepl("^-?[0-9.]+$", entries), entries, sprintf("\"%s\"", entries))
  paste(argument_name(flag), "=", if (length(entries) == 1) entries else sprintf("c(%s)", toString(entries)))
}
