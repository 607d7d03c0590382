\name{states}
\alias{states}
\title{Each Row's State}
\description{
Gives each row's most likely state and the probability of each, under the mixture or hidden Markov model that ranks highest.
Unless \code{\link{compare}} had \code{states = TRUE}, the comparison runs once more. A \code{\link{batch}} must have had it.
}
\usage{
states(x, ...)
}
\arguments{
  \item{x}{A result of \code{\link{compare}} or \code{\link{batch}}.}
  \item{...}{Unused.}
}
\value{
A data frame with \code{state}, \code{chance1}, \code{chance2} and so on, what was read of the row, and why it was \code{set_aside},
if it was. Times that had a zone are in UTC. The rows are those of the fitted data frame, in its order; those of a file have their \code{line}.
}
