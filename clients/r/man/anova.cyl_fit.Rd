\name{anova.cyl_fit}
\alias{anova.cyl_fit}
\alias{anova.cyl_result}
\alias{update.cyl_fit}
\alias{update.cyl_result}
\title{Change a Model, and Test the Change}
\description{
\code{update} compares the same rows again with other arguments. \code{anova} gives a result's likelihood ratio tests, those between
several fits, or the Wald tests of one fit's terms. On a series, the p-values are the robust ones.
}
\usage{
\method{anova}{cyl_fit}(object, ...)
\method{anova}{cyl_result}(object, ...)
\method{update}{cyl_fit}(object, formula = NULL, ...)
\method{update}{cyl_result}(object, formula = NULL, ...)
}
\arguments{
  \item{object}{A \link[=cyl_fit]{fit} or a \link[=cyl_result]{result}.}
  \item{formula}{Terms to add, such as \code{value ~ temp}. A result then ranks its models with them and without.}
  \item{...}{For \code{anova}, further fits of the same data. For \code{update}, arguments of \code{\link{compare}};
    \code{NULL} removes one.}
}
\value{\code{update} gives a fit for a fit, and a result for a result. \code{anova} gives a table of class \code{anova}.}
