test_that("groups keep their names, and a failed one is a warning", {
  names <- c("007", "=\u00c9lan, \"b\"", "NA", "tiny")
  said <- warnings_of(sites <- batch(cbind(wind, site = rep(names, c(40, 40, 38, 2))), by = "site", models = two))
  expect_match(said[["itemsFailed"]], "1 of 4 items failed. The first: tiny")
  expect_match(said[["smallSample"]], "In 3 of 3 items")
  expect_identical(sites$items$item, names)
  expect_identical(sites[[names[2]]]$ranking$aic, sites$ranking$aic[3:4])
  expect_identical(sites$ranking$aic[3], compare(wind[41:80, ], models = two)$best$aic)
  expect_error(sites[["tiny"]], "too few rows")
  expect_match(report(sites), "<svg")
  expect_output(print(sites), "Standings")
})

test_that("shards of files merge, and warn of mixed units", {
  withr::local_dir(withr::local_tempdir())
  write.csv(wind, "a.csv")
  write.csv(transform(wind, direction = direction * pi / 180), "b.csv")
  for (shard in c("1/2", "2/2")) batch(c("a.csv", "b.csv"), models = one, out = "out", shard = shard)
  expect_match(warnings_of(merged <- merge_batch("out")), "radians in 1 item and degrees in 1 item.* or give unit = ....$", all = FALSE)
  expect_equal(merged$ranking$aic, rep(result[[one]]$aic, 2))
  expect_identical(nrow(merged$tests), 0L)
})

test_that("a batch by two columns outlives its folder", {
  rows <- cbind(wind, site = rep(7:8, each = 60), height = c(10, 80))
  masts <- quiet(batch(rows, by = c("site", "height"), models = one, residuals = TRUE))
  unlink(masts$folder, recursive = TRUE)
  masts <- unserialize(serialize(masts, NULL))
  expect_equal(masts$items[c("site", "height")], data.frame(site = c(7, 7, 8, 8), height = c(10, 80, 10, 80)))
  expect_equal(sum(residuals(masts)$log_density[rows$site == 8 & rows$height == 10]), masts[["8, 10"]]$best$log_likelihood)
  expect_match(report(masts), "<svg")
})

test_that("a batch gives states", {
  table <- states(quiet(batch(herd, by = "animal", track = 3:4, models = "JohnsonWehrly:hmm2", states = TRUE)))
  expect_identical(table$item, as.character(herd$animal))
  expect_setequal(na.omit(table$state), 1:2)
})
