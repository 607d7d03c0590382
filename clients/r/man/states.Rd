\name{states}
\alias{states}
\title{Each Row's State}
\description{
Gives each row's most likely state and the probability of each, under the mixture or hidden Markov model that ranks highest.
Nothing is fitted again. A \code{\link{batch}} must have had \code{states = TRUE}.
}
\usage{
states(x, ...)
}
\arguments{
  \item{x}{A result of \code{\link{compare}} or \code{\link{batch}}, or one fit.}
  \item{...}{\code{newdata}, for other rows than the fitted ones, and flags that say how to read them.}
}
\value{
A data frame with \code{state}, \code{chance1}, \code{chance2} and so on, what was read of the row, and why it was \code{set_aside},
if it was. Times keep the data frame's zone; those of a file are in UTC. The rows are those of the fitted data frame, in its order; those of a file have their \code{line}.
}
