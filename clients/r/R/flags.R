# Named arguments as the tool's flags. The tool decides which flags exist, so a new one needs no new client.

# A comma is no separator in these, so a vector repeats the flag.
repeated_flags <- c("plugins", "sbatch", "at", "over", "covariates", "where")

path_flags <- c("plugins", "report", "figures", "states", "residuals", "out", "from")

# With underscores in their names, and without those that are left at their defaults.
given <- function(flags) {
  flags <- Filter(function(value) !is.null(value) && !isFALSE(value), flags)
  if (length(flags) > 0 && (is.null(names(flags)) || !all(nzchar(names(flags))))) {
    fail("Each further argument needs the name of a flag, as in rank_by = \"bic\".")
  }
  stats::setNames(flags, gsub("[.-]", "_", names(flags)))
}

# Each value is joined to its flag by "=", so that none can pass for another flag.
flag_words <- function(flags) {
  flags <- given(flags)
  words <- Map(function(name, value) {
    flag <- if (name == "n") "-n" else paste0("--", chartr("_", "-", name))
    if (isTRUE(value)) return(if (name == "rounded") "--rounded=auto" else flag)
    if (name == "covariates") value <- vapply(as_formulas(value), formula_text, "")
    entries <- flag_entries(value, keyed = name %in% keyed_flags)
    if (name %in% path_flags) entries <- path.expand(as_system_text(entries))
    paste0(flag, "=", if (name %in% repeated_flags) entries else paste(entries, collapse = ","))
  }, names(flags), flags)
  unlist(words, use.names = FALSE)
}

# Names that a vector has by accident, as from quantile(), mean nothing. So they count in lists, and in these flags.
keyed_flags <- c("fix", "missing", "parameters", "over", "where", "given")

# Each is ranked by itself. Several that belong together are a list within the list.
as_formulas <- function(covariates) if (inherits(covariates, "formula")) list(covariates) else as.list(covariates)

formula_text <- function(formula) {
  if (is.list(formula)) return(paste(vapply(formula, formula_text, ""), collapse = "; "))
  if (is.character(formula)) return(formula)
  if (length(formula) != 3) fail("A formula needs its target on the left, as in value ~ temp.")
  deparse1(formula)
}

flag_entries <- function(value, keyed) {
  keys <- as_utf8((if (keyed || is.list(value)) names(value)) %||% character(length(value)))
  if (!is.list(value) && !any(nzchar(keys))) return(entry_text(value))
  entries <- Map(function(key, item) {
    joint <- if (is.null(names(item))) "=" else "."
    paste0(key, if (nzchar(key)) joint, flag_entries(item, keyed = TRUE))
  }, keys, as.list(value))
  unlist(entries, use.names = FALSE)
}

entry_text <- function(value) if (is.numeric(value)) format_numbers(value) else as_utf8(as.character(value))

# What later calls need to find the same models, from any working directory.
plugin_flags <- function(flags) {
  list(plugins = if (!is.null(flags[["plugins"]])) absolute(flags[["plugins"]]), timeout = flags[["timeout"]])
}

# The later flags replace the earlier ones of the same name.
with_flags <- function(flags, later) {
  later <- given(later)
  c(flags[!names(flags) %in% names(later)], later)
}
