# What R's other models offer: update() and anova(), and a result's methods, which are those of its best fit.

update.cyl_result <- function(object, formula = NULL, ...) {
  changes <- list(...)
  names(changes) <- gsub("[.-]", "_", names(changes))
  arguments <- own_rows(object, "update")$arguments
  arguments[names(changes)] <- changes
  if (!is.null(formula)) arguments$covariates <- c(as_formulas(arguments[["covariates"]]), list(formula))
  do.call(compare, arguments)
}

update.cyl_fit <- function(object, formula = NULL, ...) {
  name <- object$name
  if (!is.null(formula)) {
    # The terms are added to those that it has, which is what a dot asks for.
    added <- gsub("~\\s*\\.\\s*\\+", "~", formula_text(formula))
    name <- if (endsWith(name, "]")) paste0(sub("]$", ";", name), added, "]") else sprintf("%s[%s]", name, added)
  }
  refitted(object, list(models = name, covariates = NULL, ...))[[1]]
}

# The comparison of a fit's rows with other models. What was held in models that are no longer there is let go.
refitted <- function(fit, changes) {
  held <- flag_entries(own_rows(fit, "update")$arguments[["fix"]], keyed = TRUE)
  is_kept <- vapply(held, function(entry) any(startsWith(entry, paste0(changes$models, "."))), NA)
  if (!"fix" %in% names(changes)) changes["fix"] <- list(if (any(is_kept)) held[is_kept])
  do.call(update.cyl_result, c(list(fit), changes))
}

anova.cyl_result <- function(object, ...) test_table(object$tests, object$is_series)

anova.cyl_fit <- function(object, ...) {
  fits <- list(object, ...)
  if (length(fits) == 1 && nrow(object$terms) > 0) {
    terms <- object$terms
    return(anova_table(terms, paste(terms$target, "~", terms$term), paste("Wald tests in", object$name), object$is_series))
  }
  if (!all(vapply(fits, inherits, NA, "cyl_fit"))) fail("anova takes one result, or fits.")
  names <- vapply(fits, `[[`, "", "name")
  jsons <- lapply(fits, function(fit) attr(fit, "shared")$json)
  if (length(unique(lapply(jsons, function(json) json$data$sha256))) > 1) fail("These fits are of different data.")
  json <- if (length(unique(jsons)) == 1) jsons[[1]] else refitted(object, list(models = names, covariates = NULL))$raw
  tests <- result_parts$tests(json)
  tests <- tests[(tests$null %in% names) + (tests$alternative %in% names) >= min(2, length(fits)), ]
  if (nrow(tests) == 0) fail("There is no ratio test between these models. For those that are not nested, see the result's $ranking.")
  test_table(tests, is_series(json))
}

test_table <- function(tests, is_series) {
  anova_table(tests, sprintf("%s within %s", tests$null, tests$alternative), "Likelihood ratio tests", is_series)
}

anova_table <- function(tests, names, title, is_series) {
  table <- data.frame(Chisq = tests$statistic, Df = tests$df, row.names = names)
  if (!all(is.na(tests[["bootstrap_p_value"]]))) table[["Boot. p"]] <- tests$bootstrap_p_value
  table[["Pr(>Chisq)"]] <- if (is_series) tests$robust_p_value else tests$p_value
  heading <- paste0(title, if (is_series) ", with p-values that allow for the dependence of the rows", "\n")
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

coef.cyl_result <- function(object, ...) coef(object$best, ...)

vcov.cyl_result <- function(object, ...) vcov(object$best, ...)

confint.cyl_result <- function(object, parm, level = 0.95, ...) confint(object$best, parm, level, ...)

logLik.cyl_result <- function(object, ...) logLik(object$best, ...)

nobs.cyl_result <- function(object, ...) object$data$used

predict.cyl_result <- function(object, ...) predict(object$best, ...)

residuals.cyl_result <- function(object, ...) residuals(object$best, ...)

fitted.cyl_result <- function(object, ...) fitted(object$best, ...)

plot.cyl_result <- function(x, ...) plot(x$best, ...)

# Each would otherwise list its JSON, once for every fit.
str.cyl_result <- function(object, ...) {
  cat("cyl_result of", length(object), "fits:", toString(names(object)), "\n")
  outline(lapply(stats::setNames(nm = c("ranking", "tests", "estimates", "terms", "effects", "notes")), function(name) object[[name]]))
}

str.cyl_fit <- function(object, ...) {
  cat("cyl_fit\n")
  outline(unclass(object)[names(object) != "raw"])
}

str.cyl_batch <- function(object, ...) {
  cat("cyl_batch\n")
  outline(unclass(object)[names(object)])
}

outline <- function(parts) utils::str(parts, max.level = 1, give.attr = FALSE, no.list = TRUE)
