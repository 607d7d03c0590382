same_fit <- function(other) testthat::expect_equal(coef(other[[one]]), coef(result[[one]]), tolerance = 1e-6)

test_that("numbers cross in both directions to the last bit", {
  set.seed(4)
  numbers <- c(0.1, 1 / 3, 2^-1074, .Machine$double.xmax, rnorm(5000) * 10^runif(5000, -30, 30))
  expect_identical(parse_numbers(format_numbers(numbers)), numbers)
  expect_identical(format_numbers(c(0.1, 250, 1e-20)), c("0.1", "250", "1e-20"))
})

test_that("any name finds its column, in any locale", {
  withr::local_options(OutDec = ",")
  withr::local_locale(LC_CTYPE = "C")
  for (names in list(c("2", "1"), c("# Richtung, \"wahr\"\n(\u00b0)", "--v; $(touch x) \u98a8"), c("NA", "1e5"), c("east", "N"))) {
    same_fit(compare(setNames(wind, names), names[1], names[2], models = one))
  }
  expect_identical(compare(setNames(wind, c("\xce\xb8", "v")), "\xce\xb8", 2, models = one)$data$direction_columns, "\u03b8")
})

test_that("a column named as a compass point keeps its name", {
  data <- compare(setNames(wind, c("east", "N")), "east", "N", models = one)$data
  expect_identical(c(data$direction_columns, data$value_column), c("east", "N"))
})

test_that("missing cells stay missing, and other columns do no harm", {
  rows <- rbind(data.frame(direction = c(NA, NaN, 1), speed = c(1, NA, NaN)), wind)
  rows$remark <- "a \"b\",\nc;\td"
  rows$lists <- rep(list(1:2), 123)
  rows$matrix <- matrix(0, 123, 2)
  rows$day <- as.Date(NA)
  other <- compare(rows, "direction", "speed", models = one)
  expect_identical(c(other$data$rows, other$data$used), c(123L, 120L))
  same_fit(other)
})

test_that("components, factors and times of day are angles", {
  radians <- wind$direction * pi / 180
  same_fit(compare(u = wind$speed * sin(radians), v = wind$speed * cos(radians), models = one))
  quarter <- wind$direction %/% 90
  expected <- coef(compare(angle = quarter * 90, value = wind$speed, models = one)$best)
  points <- factor(c("N", "E", "S", "W")[quarter + 1])
  clock <- as.POSIXct("2024-06-01", "Asia/Kolkata") + quarter * 6 * 3600
  for (angle in list(points, clock)) expect_equal(coef(compare(wind, angle, "speed", models = one)$best), expected, tolerance = 1e-6)
  expect_identical(timestamps(clock[quarter == 0][1] + c(0, 0.1)), c("2024-06-01T00:00:00+05:30", "2024-06-01T00:00:00.1+05:30"))
})

test_that("a circular object gives its unit, and keeps its zero and rotation", {
  skip_if_not_installed("circular")
  same_fit(compare(data.frame(a = wind$speed, b = circular::circular(wind$direction / 15, units = "hours")), models = one))
  compass <- function(degrees) circular::circular(degrees, units = "degrees", template = "geographics")
  expect_message(other <- compare(angle = compass(wind$direction), value = wind$speed, models = one), "run clockwise from north")
  same_fit(other)
  expect_equal(density(other$best, compass(90), 2), johnson_wehrly(other$best, pi / 2, 2))
  expect_error(predict(other$best, angle = circular::circular(1)), "These angles run anticlockwise")
  expect_error(compare(angle = compass(wind$direction), value = wind$speed, unit = "rad"), "are in deg")
})

test_that("notes are warnings with codes, and errors have Cyl's message", {
  expect_match(warnings_of(cyl::compare(wind[1:20, ], models = two))[["smallSample"]], "^smallSample: With 20 rows")
  error <- expect_error(compare(within(wind, speed[4] <- Inf)), "line 5.*Line 2 is the data frame's first row", class = "cyl_error")
  expect_identical(error$exit_code, 2L)
  expect_error(compare(wind, rank.bye = "bic"), "no argument rank_bye.*Did you mean rank_by?")
  expect_error(compare(wind, angle = 1:3), "angle has 3 rows")
  expect_error(compare(wind$direction, wind$speed), "For vectors, write angle =")
})

test_that("a file's name passes through no shell", {
  withr::local_dir(withr::local_tempdir())
  name <- "-a $(touch x); *.csv"
  write.csv(wind, name, row.names = FALSE)
  same_fit(compare(name, models = one))
  expect_identical(dir(), name)
})
