\name{predict.cyl_fit}
\alias{predict.cyl_fit}
\alias{density.cyl_fit}
\alias{simulate.cyl_fit}
\alias{describe}
\title{Use a Fitted Distribution}
\description{Predicts the value from the angle or the angle from the value, evaluates the density, draws rows, or gives moments.}
\usage{
\method{predict}{cyl_fit}(object, newdata = NULL, ..., angle = NULL, value = NULL, unit = NULL)
\method{density}{cyl_fit}(x, angle, value, ..., unit = NULL, log = FALSE)
\method{simulate}{cyl_fit}(object, nsim = 1, seed = NULL, ..., n = nobs(object))
describe(fit, data = NULL, ...)
}
\arguments{
  \item{object, x, fit}{A \link[=cyl_fit]{fit}.}
  \item{newdata}{A data frame in the fit's own columns and unit. Its rows get the value given their angle and covariates; without angles,
    the angle given their value; and with neither, their means.}
  \item{angle}{Angles, in radians unless they are \code{circular} or \code{unit} says otherwise. Circular ones must have the zero and
    rotation of the fitted ones. For a density on the sphere, a matrix with a direction in each row.}
  \item{value}{Values.}
  \item{unit}{That of the angles given: \code{"rad"}, \code{"deg"} or \code{"hours"}.}
  \item{log}{Whether to give the logarithm.}
  \item{nsim, n}{The number of data sets, and of rows in each.}
  \item{seed}{The tool's seed. By default it is drawn, so \code{set.seed} applies.}
  \item{data}{Rows to set beside the model, as \code{\link{compare}} takes them.}
  \item{...}{Any flag of the tool's command of the same name, such as \code{quantiles = c(0.5, 0.9)} \code{sectors = 12} or
    \code{given = c(temp = 10)}.}
}
\value{
\code{predict} gives a data frame with a row for each point, as it was given. 95\% of new rows fall from \code{lower} to \code{upper},
if the parameters are exact. Predicted angles are radians.

\code{density} gives a vector, per radian and per unit of the value. In both, a missing point gives \code{NA}.

\code{simulate} gives a data frame with \code{angle_rad} and \code{value}, and with \code{sim} if there are several data sets.

\code{describe} gives a list of figures and data frames, with those of \code{data} under \code{sample}.
}
\examples{
if (!inherits(try(cyl_tool()), "try-error")) {
  fit <- compare(system.file("extdata", "periwinkle.csv", package = "cyl"), models = "WeiSSVM")$best
  predict(fit, angle = c(0, 90), unit = "deg", quantiles = 0.5)
}
}
