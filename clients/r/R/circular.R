# Objects of the circular package, which know their unit, their zero and their rotation.

circular_units <- c(radians = "rad", degrees = "deg", hours = "hours")
half_turns <- c(rad = pi, deg = 180, hours = 12)

other_direction_flags <- c("u", "v", "longitude", "latitude", "vector", "track", "track_lonlat")

# NULL for plain numbers.
circle_of <- function(angles) {
  facts <- attr(angles, "circularp")
  if (inherits(angles, "circular") && !is.null(facts)) {
    list(unit = circular_units[[facts$units]], zero = as.numeric(facts$zero) %% (2 * pi), is_clockwise = facts$rotation == "clock")
  }
}

is_same_circle <- function(one, other) isTRUE(all.equal(one$zero, other$zero)) && one$is_clockwise == other$is_clockwise

describe_circle <- function(circle) {
  sense <- if (circle$is_clockwise) "clockwise" else "anticlockwise"
  degrees <- signif(circle$zero * 180 / pi, 6)
  side <- c("east", "north", "west", "south")[match(degrees, c(0, 90, 180, 270))]
  paste(sense, "from", if (is.na(side)) sprintf("a zero that lies %g degrees anticlockwise of east", degrees) else side)
}

plain_circle <- list(zero = 0, is_clockwise = FALSE)
compass_circle <- list(zero = pi / 2, is_clockwise = TRUE)

with_circular_flags <- function(flags, columns) {
  circular <- which(vapply(columns, inherits, NA, "circular", USE.NAMES = FALSE))
  if (length(circular) == 0) return(flags)
  if (!any(c("angle", other_direction_flags) %in% names(flags))) {
    if (length(circular) > 1) fail("Several columns are circular: ", toString(names(columns)[circular]), ". Name one as the angle.")
    flags[["angle"]] <- circular
  }
  for (flag in intersect(c("angle", "longitude", "latitude"), names(flags))) {
    # The tool's looser matching of names could reach a circular column, and miss its unit.
    angles <- column_for(flags[[flag]], columns) %||% fail("There is no column ", flags[[flag]], " among ", toString(names(columns)), ".")
    flags[["unit"]] <- unit_of(angles, flags[["unit"]])
  }
  flags
}

unit_of <- function(angles, unit) {
  own <- circle_of(angles)$unit
  if (!is.null(own) && !is.null(unit) && !unit %in% c(own, names(circular_units)[circular_units == own])) {
    fail("The circular angles are in ", own, ", but the unit is given as ", unit, ".")
  }
  own %||% unit
}

explain_circle <- function(circle) {
  if (!is.null(circle) && !is_same_circle(circle, plain_circle)) {
    inform("The angles run ", describe_circle(circle), ". Cyl turns nothing: its angles are radians from that zero, in that sense.")
  }
}

require_same_circle <- function(circle, fitted) {
  if (is.null(fitted)) {
    explain_circle(circle)
  } else if (!is.null(circle) && !is_same_circle(circle, fitted)) {
    fail("These angles run ", describe_circle(circle), ", and the fitted ones ", describe_circle(fitted), ". See conversion.circular().")
  }
}

# Angles at which to evaluate a fit, whose own angles were measured on the circle `fitted`.
as_radians <- function(angles, unit, fitted) {
  circle <- circle_of(angles)
  require_same_circle(circle, fitted)
  unit <- unit_of(angles, unit) %||% "rad"
  if (!unit %in% names(half_turns)) fail("unit must be \"rad\", \"deg\" or \"hours\", not ", unit, ".")
  if (unit == "rad") as_numbers(angles) else as_numbers(angles) / half_turns[[unit]] * pi
}

# A factor's codes, or a date's days, must not pass for measurements.
as_numbers <- function(values) {
  if (!is.numeric(values) && !all(is.na(values))) fail("Angles and values must be numbers here, not ", class(values)[1], ".")
  as.double(unclass(values))
}
