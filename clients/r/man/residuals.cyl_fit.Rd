\name{residuals.cyl_fit}
\alias{residuals.cyl_fit}
\alias{fitted.cyl_fit}
\alias{plot.cyl_fit}
\title{Residuals, Fitted Means and Plots}
\description{
Figures for each row. Those of a hidden Markov model are given the rows before it.
With the \pkg{broom} package, \code{augment} binds them to the data, and \code{tidy} and \code{glance} take a fit, a result or a batch.
}
\usage{
\method{residuals}{cyl_fit}(object, type = c("score", "value", "angle", "response", "table"),
          newdata = NULL, ...)
\method{fitted}{cyl_fit}(object, type = c("value", "angle"), ...)
\method{plot}{cyl_fit}(x, which = c("density", "residuals"), ...)
}
\arguments{
  \item{object, x}{A \link[=cyl_fit]{fit}.}
  \item{type}{\code{"angle"} and \code{"value"} are the Rosenblatt residuals, which are uniform under the model, and \code{"score"}
    is the latter as a normal score. \code{"response"} is the value less its mean, and \code{"table"} a data frame of all the figures.
    For \code{fitted}: the mean value, or the mean direction in radians.}
  \item{newdata}{Other rows than the fitted ones, in the same columns and unit.}
  \item{which}{The rows under the contours of the density, or a normal Q-Q plot of the scores.}
  \item{...}{Flags that say how to read \code{newdata}. For \code{plot}, graphical parameters.}
}
\value{A vector with an entry for each row of the data, which is \code{NA} where the row was set aside.}
