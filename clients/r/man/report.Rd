\name{report}
\alias{report}
\title{The Page of Tables and Figures}
\description{
Gives the self-contained page of a comparison or a batch. Printed, it opens in the viewer or the browser.
In R Markdown, Quarto and Jupyter it appears in the document.
Unless \code{\link{compare}} had \code{report = TRUE}, the comparison runs once more.
}
\usage{
report(x, file = NULL, ...)
}
\arguments{
  \item{x}{A result of \code{\link{compare}} or \code{\link{batch}}.}
  \item{file}{An \file{.html} file in which to save the page.}
  \item{...}{Flags for the figures, such as \code{orientation = "compass"}.}
}
\value{The HTML, as a string of class \code{cyl_report}; invisibly if it is saved.}
