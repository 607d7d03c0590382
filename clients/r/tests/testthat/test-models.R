# Each degree multiplies the speed by exp 0.1.
warm <- transform(cbind(wind, temp = c(0, 5, 10), site = rep(c("north", "south"), each = 60)), speed = speed * exp(0.1 * temp))
regression <- compare(warm, "direction", "speed", models = one, covariates = list(list(value ~ temp + site, mu ~ temp)))

test_that("residuals and fitted means are of the fitted rows, or of new ones", {
  fit <- result[[one]]
  logs <- log(johnson_wehrly(fit, wind$direction * pi / 180, wind$speed))
  expect_equal(residuals(fit, "table")$log_density, logs)
  expect_equal(unname(fitted(fit)), rep(cosh(coef(fit)[["kappa"]])^2 / coef(fit)[["beta"]], 120))
  expect_equal(pnorm(residuals(result)), residuals(result$best, "value"))
  few <- wind[wind$direction < 20, ]
  expect_named(residuals(fit, newdata = few), row.names(few))
  expect_equal(compare(few, from = result)[[one]]$log_likelihood, sum(logs[wind$direction < 20]))
  expect_identical(coef(result), coef(result$law))
})

test_that("covariates are formulas, and arrive as data frames", {
  fit <- regression$best
  expect_identical(fit$name, "JohnsonWehrly[value~temp+site;mu~temp]")
  expect_identical(regression$terms$term, c("temp", "site", "temp"))
  expect_equal(anova(fit)$Chisq[1], coef(fit)[["value~temp"]]^2 / vcov(fit)["value~temp", "value~temp"])
  means <- predict(fit, data.frame(temp = c(0, 10, NA), site = "north"))$mean
  expect_equal(means / means[1], c(1, exp(10 * coef(fit)[["value~temp"]]), NA))
  at_point <- predict(fit, angle = 30, unit = "deg", given = list(temp = 10, site = "north"))
  expect_equal(predict(fit, data.frame(direction = 30, temp = 10, site = "north"))$mean, at_point$mean)
  expect_identical(simulate(fit, given = warm[1:3, ])$temp, c(0, 5, 10))
  expect_output(print(summary(fit)), "Wald tests")
})

test_that("an updated fit is tested against the first", {
  plain <- regression[[one]]
  warmer <- quiet(update(plain, value ~ . + temp))
  expect_equal(quiet(anova(plain, warmer))$Chisq, 2 * (warmer$log_likelihood - plain$log_likelihood))
  expect_identical(anova(result)[["Pr(>Chisq)"]], result$tests$p_value)
  expect_identical(nobs(quiet(update(regression, where = c(site = "north"), covariates = NULL))), 60L)
})

test_that("broom's methods give its usual columns", {
  skip_if_not_installed("generics")
  expect_equal(generics::tidy(result$best, conf.int = TRUE)$conf.low, unname(confint(result)[, 1]))
  expect_identical(generics::glance(result)$AIC, result$ranking$aic)
  augmented <- generics::augment(regression)
  expect_identical(augmented[names(warm)], warm)
  expect_equal(sum(augmented$.log_density), as.numeric(logLik(regression)))
})

test_that("a density is at the covariates' means unless they are given", {
  withr::local_pdf(NULL)
  at <- function(...) quiet(density(regression$best, 1, 4, ...))
  expect_equal(at(), at(given = c(temp = 5)))
  expect_gt(abs(at() / at(given = c(temp = 0)) - 1), 0.01)
  expect_identical(quiet(plot(regression$best)), regression$best)
})

test_that("plots hold the rows, and str is short", {
  withr::local_pdf(NULL)
  plot(result)
  expect_true(par("usr")[2] > 360 && par("usr")[4] > max(wind$speed))
  plot(result, "residuals")
  expect_gt(par("usr")[4], max(residuals(result)))
  expect_lt(length(capture.output(str(result), str(result$best))), 40)
})
