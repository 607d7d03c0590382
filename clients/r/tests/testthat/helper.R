quiet <- function(code) suppressWarnings(code, classes = "cyl_warning")

# testthat has functions of these names too.
compare <- function(...) quiet(cyl::compare(...))
describe <- cyl::describe

warnings_of <- function(code) {
  caught <- list()
  withCallingHandlers(code, cyl_warning = function(warning) {
    caught[[length(caught) + 1]] <<- warning
    invokeRestart("muffleWarning")
  })
  stats::setNames(vapply(caught, conditionMessage, ""), vapply(caught, `[[`, "", "code"))
}

one <- "JohnsonWehrly"
two <- c("WeiSSVM", one)

set.seed(1)
turned <- rnorm(120, 1, 1.2)
wind <- data.frame(direction = (turned * 180 / pi) %% 360, speed = rweibull(120, 2, 3 + cos(turned - 1)))
result <- compare(wind, angle = "direction", value = "speed", models = two)

# Two animals that rest and travel by turns, with their true states.
herd <- local({
  travels <- 0:239 %/% 20 %% 2 == 1
  heading <- cumsum(rnorm(240, 0, ifelse(travels, 0.5, 2)))
  step <- rweibull(240, 3, ifelse(travels, 20, 1))
  data.frame(
    animal = factor(rep(c("007", "=\u00c9lan"), each = 120)), when = as.POSIXct("2024-03-29", "Europe/Berlin") + 3600 * 0:239,
    "x, m" = cumsum(c(0, step * cos(heading)))[1:240], y = cumsum(c(0, step * sin(heading)))[1:240], travels, check.names = FALSE
  )
})

# The density in closed form.
johnson_wehrly <- function(fit, angle, value) {
  p <- coef(fit)
  p[["beta"]] / (2 * pi * cosh(p[["kappa"]])) * exp(-p[["beta"]] * value * (1 - tanh(p[["kappa"]]) * cos(angle - p[["mu"]])))
}
