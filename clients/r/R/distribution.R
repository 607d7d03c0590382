# The methods of a fit that ask the tool about its distribution.

# So many numbers fit into the 32,767 characters of a command line on Windows.
numbers_per_call <- 1000

# Runs a command on a fit, and on the rows of a source.
call_fit <- function(fit, command, flags, format = NULL, source = NULL) {
  shared <- attr(fit, "shared")
  own <- list(model = fit$name, format = format, from = attached("result.json", shared$text))
  outcome <- call_tool(command, with_flags(with_flags(shared$plugins, flags), own), source$files %||% character(), source_csv(source))
  outcome$messages <- gsub("result.json: ", "", outcome$messages, fixed = TRUE)
  checked(outcome, source$hint)
}

predict.cyl_fit <- function(object, newdata = NULL, ..., angle = NULL, value = NULL, unit = NULL) {
  asked <- 3 - is.null(newdata) - is.null(angle) - is.null(value)
  if (asked == 0 && nrow(object$terms) > 0 && !is.null(list(...)[["given"]])) {
    return(read_csv_text(call_fit(object, "predict", list(...), "csv")))
  }
  if (asked != 1) {
    fail("Give one of angle, to predict the value; value, to predict the angle; or newdata.")
  }
  if (!is.null(newdata)) return(predict_rows(object, newdata, unit, ...))
  if (is.data.frame(list(...)[["given"]])) fail("Put the angles or values in the data frame of covariates, and pass that as newdata.")
  predict_points(object, angle, value, unit, ...)
}

predict_points <- function(object, angle, value, unit, ...) {
  name <- if (is.null(value)) "angle" else "value"
  points <- if (is.null(value)) within_turn(as_radians(angle, unit, attr(object, "shared")$circle)) else as_numbers(value)

  # With no point to ask about, any will do to learn the columns.
  distinct <- if (all(is.na(points))) 1 else unique(points[!is.na(points)])
  parts <- lapply(split(distinct, (seq_along(distinct) - 1) %/% numbers_per_call), function(part) {
    read_csv_text(call_fit(object, "predict", c(stats::setNames(list(part), paste0("at_", name)), list(...)), "csv"))
  })
  table <- do.call(rbind, parts)[match(points, distinct), ]
  table <- table[seq(match(if (is.null(value)) "angle_rad" else "value", names(table)), ncol(table))]
  table[[1]] <- as_numbers(angle %||% value)
  names(table)[1] <- name
  row.names(table) <- NULL
  table
}

# As for lm(), new rows have the columns of the fitted ones, in their units.
predict_rows <- function(fit, newdata, unit, ...) {
  if (!is.data.frame(newdata)) fail("newdata must be a data frame. For a vector, write angle = or value =.")
  shared <- attr(fit, "shared")
  source <- data_source(newdata, list())
  own <- function(name) if (length(name) == 1) source$columns[headers_for(names(source$columns)) == name][1][[1]]
  angles <- own(unlist(shared$json$data$directionColumns))
  require_same_circle(circle_of(angles), shared$circle)
  table <- read_csv_text(call_fit(fit, "predict", list(unit = unit_of(angles, unit), ...), "csv", source))
  table <- by_row(if (is.null(table[["quantity"]])) table else widened(table), source)
  if (is.numeric(angles)) table <- cbind(angle = as_numbers(angles), table[names(table) != "angle_rad"])
  table
}

# The tool's means have a row for each line and quantity.
widened <- function(means) {
  endings <- c(estimate = "", standard_error = "_standard_error", lower = "_lower", upper = "_upper")
  wide <- data.frame(line = unique(means$line))
  for (quantity in unique(means$quantity)) {
    own <- means[means$quantity == quantity, ]
    wide[paste0(chartr(".", "_", snake(quantity)), endings)] <- own[match(wide$line, own$line), names(endings)]
  }
  wide
}

density.cyl_fit <- function(x, angle, value, ..., unit = NULL, log = FALSE) {
  is_spherical <- !is.null(attr(x, "shared")$json$data$sphereDimension)
  direction <- if (is_spherical) {
    coordinates <- as.data.frame(if (is.null(dim(angle))) t(angle) else angle)
    stats::setNames(lapply(coordinates, as_numbers), paste0("x", seq_along(coordinates)))
  } else {
    list(angle_rad = within_turn(as_radians(angle, unit, attr(x, "shared")$circle)))
  }
  columns <- c(direction, list(value = as_numbers(value)))
  sizes <- setdiff(lengths(columns), 1)
  if (length(sizes) > 1) fail("angle and value must have the same length, or length 1.")
  points <- list2DF(lapply(columns, rep_len, c(sizes, 1)[1]))
  known <- stats::complete.cases(points)
  logs <- rep(NA_real_, nrow(points))
  if (any(known)) {
    reading <- stats::setNames(list(names(direction), "value"), c(if (is_spherical) "vector" else "angle", "value"))
    setting <- list(given = if (nrow(x$terms) > 0) "means")
    source <- data_source(points[known, ], c(reading, utils::modifyList(setting, list(...))))
    logs[known] <- read_csv_text(call_fit(x, "density", source$flags, "csv", source))$log_density
  }
  if (log) logs else exp(logs)
}

# The tool doubts angles beyond a turn, but a grid may well pass one.
within_turn <- function(radians) {
  turns <- trunc(radians / (2 * pi))
  if (any(abs(turns) >= 2, na.rm = TRUE)) {
    warn("Some angles exceed two full turns. If they are degrees, give unit = \"deg\".", "unitAssumed")
  }
  radians - 2 * pi * turns
}

simulate.cyl_fit <- function(object, nsim = 1, seed = NULL, ..., n = nobs(object)) {
  settings <- list(...)[["given"]]
  if (is.data.frame(settings) && missing(n)) n <- nrow(settings)
  if (!is_count(nsim) || !is_count(n)) fail("nsim and n must be whole numbers of at least 1.")
  seed <- seed %||% sample.int(.Machine$integer.max, 1)
  draw <- function(rows, seed) read_csv_text(call_fit(object, "simulate", list(n = rows, seed = seed, ...)))

  # Independent rows come from one call. Segments of one series would be dependent, so each series has its own.
  table <- if (is.null(object$transitions) && is.null(list(...)[["correlation"]]) && !is.data.frame(settings)) {
    draw(n * nsim, seed)
  } else {
    do.call(rbind, lapply(seed + (seq_len(nsim) - 1) * 2^31, draw, rows = n))
  }
  structure(if (nsim > 1) cbind(sim = rep(seq_len(nsim), each = n), table) else table, seed = seed)
}

is_count <- function(number) is.numeric(number) && length(number) == 1 && isTRUE(number >= 1 && number %% 1 == 0)

describe <- function(fit, data = NULL, ...) {
  if (!inherits(fit, "cyl_fit")) fail("describe takes a fit, such as result$best.")
  source <- if (!is.null(data)) data_source(data, list(...))
  native(jsonlite::parse_json(call_fit(fit, "describe", source$flags %||% list(...), "json", source)))
}
