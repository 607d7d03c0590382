test_that("a missing tool says how to get it", {
  real <- normalizePath(cyl_tool())
  withr::local_envvar(CYL_TOOL = "absent")
  expect_error(cyl_tool(), "no program to run at absent. Unpack the archive", class = "cyl_tool_not_found")
  expect_identical(withr::with_options(list(cyl.tool = dirname(real)), cyl_tool()), real)
  withr::local_envvar(CYL_TOOL = NA)
  expect_identical(withr::with_path(dirname(real), cyl_tool()), real)
})

test_that("arguments become flags", {
  flags <- list(rank.by = "bic", profile = TRUE, cv = NULL, seed = 1e6, fix = c(A.b = 0.1), plugins = c("a,b", "c"), rounded = c(a = 10, 1))
  words <- c("--rank-by=bic", "--profile", "--seed=1000000", "--fix=A.b=0.1", "--plugins=a,b", "--plugins=c", "--rounded=10,1")
  expect_identical(flag_words(flags), words)
})

test_that("messages name arguments", {
  expect_identical(in_arguments("Pass --unit deg, rad or hours."), "Pass unit = \"deg\", rad or hours.")
  expect_identical(in_arguments("--missing overrides it: --profile and --cv 5."), "missing = ... overrides it: profile = TRUE and cv = 5.")
  expect_identical(in_arguments("pass --track x,y --id animal."), "pass track = c(\"x\", \"y\") id = \"animal\".")
})

test_that("a call between two forks leaves no zombie", {
  skip_on_os("windows")
  script <- "
    fork <- function() parallel::mclapply(1:2, identity, mc.cores = 2)
    invisible(list(fork(), cyl::cyl_run('models'), fork(), Sys.sleep(0.5)))
    cat(length(ps::ps_children()))
  "
  expect_identical(processx::run(file.path(R.home("bin"), "Rscript"), c("-e", script), stderr_to_stdout = TRUE)$stdout, "0")
})

test_that("an interrupt stops the tool", {
  skip_on_os("windows")
  script <- "
    outcome <- tryCatch(cyl::compare(commandArgs(TRUE), bootstrap = 1e5), interrupt = function(condition) 'interrupted')
    cat(outcome, length(ps::ps_children()))
  "
  rows <- system.file("extdata", "periwinkle.csv", package = "cyl")
  session <- processx::process$new(file.path(R.home("bin"), "Rscript"), c("-e", script, rows), stdout = "|", cleanup_tree = TRUE)
  on.exit(session$kill_tree())
  is_cyl <- function(child) tryCatch(ps::ps_name(child) == "cyl", error = function(error) FALSE)
  while (session$is_alive() && !any(vapply(ps::ps_children(session$as_ps_handle()), is_cyl, NA))) Sys.sleep(0.05)
  Sys.sleep(0.3)
  session$interrupt()
  session$wait(60000)
  expect_identical(session$read_output(), "interrupted 0")
})
