test_that("the usual methods agree with Cyl's ranking", {
  fit <- result[["WeiSSVM"]]
  expect_identical(names(result), two)
  expect_equal(c(AIC(fit), BIC(fit), logLik(fit), nobs(fit)), c(fit$aic, fit$bic, result$ranking$log_likelihood[1], 120))
  expect_equal(AIC(result)$AIC, result$ranking$aic)
  expect_equal(BIC(fit, result[[one]])$BIC, BIC(result)$BIC)
  expect_identical(unname(unlist(lapply(result, coef))), result$estimates$estimate)
  expect_equal(result$tests$p_value, pchisq(result$tests$statistic, 2, lower.tail = FALSE))
  expect_output(print(result), "120 of 120 rows used\n.*WeiSSVM")
  expect_output(print(summary(fit)), "taken as independent.*Std. Error")
  expect_output(print(summary(result)), "WeiSSVM ranks first")
  expect_error(result[["Other"]], "It has WeiSSVM, JohnsonWehrly", class = "cyl_error")
})

test_that("each model's covariance is labelled in its own order", {
  fit <- result[[one]]
  minus <- function(p) -sum(log(johnson_wehrly(list(coefficients = p), wind$direction * pi / 180, wind$speed)))
  expect_equal(vcov(fit), solve(optimHess(coef(fit), minus, control = list(ndeps = rep(1e-4, 3)))), tolerance = 1e-4)
  expect_identical(dimnames(confint(result$best, "kappa")), list("kappa", c("2.5 %", "97.5 %")))
  expect_equal(confint(fit, "mu", level = 0.9)[1, ], coef(fit)[["mu"]] + c("5 %" = -1, "95 %" = 1) * qnorm(0.95) * sqrt(vcov(fit)[2, 2]))
  expect_error(vcov(fit, robust = TRUE), "taken as independent")
})

test_that("a series gives the robust figures and says so", {
  fit <- compare(wind[rep(1:120, each = 4), ], models = "WeiSSVM", rows = "series", fix = list(WeiSSVM = c(lambda = 0)))$best
  expect_identical(c(attr(vcov(fit), "type"), attr(confint(fit), "type")), c("robust", "robust"))
  expect_equal(unname(sqrt(diag(vcov(fit)))), fit$estimates$robust_standard_error)
  expect_gt(vcov(fit)["beta", "beta"], 2 * vcov(fit, robust = FALSE)["beta", "beta"])
  expect_identical(unname(confint(fit)[, 1]), fit$estimates$robust_lower)
  expect_identical(c(coef(fit)[["lambda"]], attr(logLik(fit), "df")), c(0, 4))
  expect_output(print(summary(fit)), "Robust SE.*Held: lambda")
})

test_that("densities and predictions are the closed forms, with gaps in place", {
  fit <- result[[one]]
  expect_equal(density(fit, c(0, NA, 90), 2, unit = "deg"), johnson_wehrly(fit, c(0, NA, pi / 2), 2))
  expect_warning(logs <- density(fit, 90, c(-2, 2), log = TRUE), "If they are degrees", class = "cyl_unitAssumed")
  expect_equal(logs, c(-Inf, log(johnson_wehrly(fit, 90, 2))))
  angles <- c(NA, seq(3, -3, length.out = 1001), 3)
  mean_at <- function(angle) 1 / (coef(fit)[["beta"]] * (1 - tanh(coef(fit)[["kappa"]]) * cos(angle - coef(fit)[["mu"]])))
  expect_equal(predict(fit, angle = angles, quantiles = 0.5)$quantile_0.5, mean_at(angles) * log(2))
  expect_equal(predict(fit, wind[3:4, ])$mean, mean_at(wind$direction[3:4] * pi / 180))
  expect_equal(predict(fit, data.frame(speed = 2))$mean_direction, coef(fit)[["mu"]])
  expect_error(predict(fit, angle = factor("N")), "must be numbers")
})

test_that("simulated rows follow set.seed and the description", {
  set.seed(2)
  rows <- simulate(result$best, nsim = 100)
  set.seed(2)
  expect_identical(simulate(result$best, nsim = 100), rows)
  expect_identical(rows$sim, rep(1:100, each = 120))
  described <- describe(result$best, rows, sectors = 4)
  expect_equal(described$sample$mean, mean(rows$value))
  expect_equal(described$mean, mean(rows$value), tolerance = 0.03)
  expect_equal(sum(described$sectors$share), 1)
})

test_that("the sphere takes vectors", {
  set.seed(3)
  rows <- data.frame(a = rnorm(60, 1), b = rnorm(60), c = rnorm(60), size = rweibull(60, 2))
  fit <- compare(rows, vector = c("a", "b", "c"), value = "size")$best
  expect_equal(sum(quiet(density(fit, rows[1:3], rows$size, log = TRUE))), fit$log_likelihood)
})

test_that("a chain gives each row of a reversed data frame its state", {
  rows <- herd[240:1, ]
  chain <- compare(rows, track = c("x, m", "y"), id = "animal", time = "when", models = "WeiSSVM:hmm2")
  table <- states(chain)
  expect_identical(table$x, rows[["x, m"]])
  expect_identical(list(row.names(table), table$id), list(row.names(rows), as.character(rows$animal)))
  expect_identical(as.numeric(table$time), as.numeric(rows$when))
  regimes <- chain$best$regimes
  expect_gt(mean((table$state == which.min(regimes$estimate[regimes$quantity == "beta"])) == rows$travels, na.rm = TRUE), 0.95)
  expect_equal(chain$best$transitions[1, 2], coef(chain$best)[["move1to2"]])
  expect_identical(anyDuplicated(simulate(chain$best, nsim = 2, n = 5)$value), 0L)
})

test_that("a model that does not apply has a cause and no figures", {
  shifted <- transform(wind, speed = speed - 3)
  mixed <- compare(shifted, models = c("MardiaSutton", "WeiSSVM"))
  expect_identical(list(AIC(mixed[[2]]), dim(vcov(mixed[[2]])), nrow(mixed$tests)), list(NA_real_, c(0L, 0L), 0L))
  expect_output(print(summary(mixed[[2]])), "WeiSSVM: notApplicable \\(")
  expect_error(compare(shifted, models = "WeiSSVM"), "no model could be fitted.\nWeiSSVM: ", class = "cyl_error")
})

test_that("a result survives a file, and its report a notebook", {
  file <- tempfile(fileext = ".json")
  write_result(result, file)
  expect_identical(quiet(read_result(file))$estimates, result$estimates)
  expect_error(report(quiet(read_result(file))), "does not hold the rows")
  expect_error(write_result(result, "data.csv"), "must end in .json")
  page <- tempfile(fileext = ".html")
  report(result, page)
  expect_match(readLines(page), "<svg", all = FALSE)
  skip_if_not_installed("knitr")
  expect_match(knitr::knit_print(report(result)), "^<iframe [^<\n]*&lt;svg[^<\n]*</iframe>$", perl = TRUE)
})

test_that("a write that is cut short leaves the earlier file", {
  file <- tempfile(fileext = ".json")
  write_result(result, file)
  before <- readLines(file)
  whole <- get("write_text", asNamespace("cyl"))
  on.exit(assignInNamespace("write_text", whole, "cyl"), add = TRUE)
  assignInNamespace("write_text", function(text, path) writeLines(substr(text, 1, 100), path), "cyl")
  expect_error(write_result(result, file), "could not be written")
  expect_identical(readLines(file), before)
})
