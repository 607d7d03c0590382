\name{cyl_fit}
\alias{cyl_fit}
\alias{coef.cyl_fit}
\alias{confint.cyl_fit}
\alias{logLik.cyl_fit}
\alias{nobs.cyl_fit}
\alias{summary.cyl_fit}
\alias{vcov.cyl_fit}
\title{One Model's Fit}
\description{
A list with \code{name}, \code{status}, \code{cause}, \code{rank}, \code{parameter_count}, \code{log_likelihood}, \code{aic}, \code{aicc},
\code{bic}, \code{clic}, \code{clbic}, \code{akaike_weight}, \code{is_series}, the data frames \code{estimates}, \code{terms} and \code{effects},
and \code{raw}, its JSON.
A mixture or a hidden Markov model also has \code{regimes}, its estimates by state, and the latter the matrix \code{transitions}.
\code{\link{AIC}} and \code{\link{BIC}} take one fit or several.
}
\usage{
\method{summary}{cyl_fit}(object, ...)
\method{coef}{cyl_fit}(object, ...)
\method{vcov}{cyl_fit}(object, robust = object$is_series, ...)
\method{confint}{cyl_fit}(object, parm, level = 0.95, robust = object$is_series, ...)
\method{logLik}{cyl_fit}(object, ...)
\method{nobs}{cyl_fit}(object, ...)
}
\arguments{
  \item{object}{A fit, such as \code{result[["WeiSSVM"]]}.}
  \item{robust}{Whether to allow for dependent rows, which is the default on a series.}
  \item{parm}{The parameters, by name or position. Default: all.}
  \item{level}{The confidence level. For another than that of the comparison, which is 0.95 by default, that runs once more.}
  \item{...}{Unused.}
}
\details{
Angles are radians. An angle's interval runs upward from its first end, which exceeds the second if it passes the end of the circle.
The intervals are Cyl's own, which respect the bounds, and are profile intervals under \code{profile = TRUE}.

A held parameter is among the coefficients, but not among the degrees of freedom. What is unknown is \code{NA}: the variance of
a parameter that is held or on an edge, an unbounded end of an interval, and every figure of a model that is not ranked.
}
\value{
As for other models. On a series, the matrices of \code{vcov} and \code{confint} have the attribute \code{type}, which is
\code{"robust"} or \code{"independent rows"}.
}
\seealso{\code{\link{predict.cyl_fit}}, \code{\link{residuals.cyl_fit}}, \code{\link{anova.cyl_fit}}}
