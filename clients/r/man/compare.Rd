\name{compare}
\alias{compare}
\alias{cyl}
\alias{cyl-package}
\title{Fit and Rank Models for Cylindrical Data}
\description{
Fits each model to rows that pair an angle with a value, ranks the models, and tests the nested ones.
The \command{cyl} tool computes every number: see \code{\link{cyl_tool}} for how to get it.
}
\usage{
compare(data = NULL, angle = NULL, value = NULL, ..., u = NULL, v = NULL)
}
\arguments{
  \item{data}{A data frame, or the path of a file. Leave it out if the columns are given as vectors.}
  \item{angle, value}{A column's name or position, or a vector. Without them, Cyl goes by the columns' names.}
  \item{...}{Any flag of \command{cyl compare}, with underscores for its hyphens: \code{unit = "deg"}, \code{rank_by = "bic"},
    \code{profile = TRUE}, \code{models = c("WeiSSVM", "WeiSSVM:hmm2")}, \code{track = c("x", "y")},
    \code{fix = c(WeiSSVM.lambda = 0)}. \code{cyl_run("compare", help = TRUE)} lists them.
    \code{report}, \code{states} and \code{residuals} take a path, or \code{TRUE} to keep them in the result alone.
    \code{covariates} takes a formula such as \code{value ~ temp + daily(1)}, or a list of formulas, each of which is ranked by
    itself; those that belong together go in an inner list. \code{from} takes a result, whose fits are scored on these rows.}
  \item{u, v}{Eastward and northward components, instead of \code{angle} and \code{value}.}
}
\details{
Numbers cross to the tool and back at full precision, and \code{NA} and \code{NaN} are missing. Factors go by their labels.
As in a file, a usual code such as 999 that stands apart is taken as missing, with a warning; \code{missing = "none"} keeps it.

An object of the \pkg{circular} package gives its unit, and a data frame's one such column is the angle.
Its zero and its rotation are left as they are. Angles in the result are radians \emph{from the same zero and in the same sense},
so under \code{template = "geographics"} a \code{mu} of \eqn{\pi/2} is east. A message says so.
}
\section{Conditions}{
Each note of Cyl is a warning of class \code{cyl_warning}, with the fields \code{code} and \code{model}. The code is also a class:
\code{suppressWarnings(..., classes = "cyl_smallSample")} silences that note alone.
An error has the class \code{cyl_error}, Cyl's message, and the tool's \code{exit_code}. An interrupt stops the tool.
}
\value{A \code{\link{cyl_result}}.}
\seealso{\code{\link{cyl_fit}}, \code{\link{batch}}, \code{\link{report}}, \code{\link{states}}}
\examples{
if (!inherits(try(cyl_tool()), "try-error")) {
  periwinkles <- read.csv(system.file("extdata", "periwinkle.csv", package = "cyl"))
  result <- compare(periwinkles, angle = "direction_deg", value = "distance_cm")
  print(result)
  summary(result[["WeiSSVM"]])
}
}
