\name{cyl_result}
\alias{cyl_result}
\alias{summary.cyl_result}
\alias{AIC.cyl_result}
\alias{BIC.cyl_result}
\alias{read_result}
\alias{write_result}
\title{The Result of a Comparison}
\description{
A list of \link[=cyl_fit]{fits} in rank order, as in \code{result[["WeiSSVM"]]} or \code{sapply(result, AIC)}. These go by \code{$}:
\describe{
  \item{\code{best}}{The fit that ranks first. \code{coef}, \code{confint}, \code{predict}, \code{residuals}, \code{plot} and the like
    take it when they are given the result.}
  \item{\code{law}, \code{sequence}}{The best law of one row, and the best model of the rows in their order, or \code{NULL}.}
  \item{\code{ranking}, \code{tests}, \code{estimates}, \code{terms}, \code{effects}, \code{notes}}{Data frames, with the fields of the tool's JSON in snake case.
    On a series, report the \code{robust_} columns: the others assume independent rows.}
  \item{\code{is_series}}{Whether the rows were taken as a series.}
  \item{\code{data}}{What was read: the columns, the unit, \code{rows}, \code{used}, and \code{set_aside} by reason.}
  \item{\code{raw}}{The tool's JSON, as a list.}
}
}
\usage{
\method{summary}{cyl_result}(object, format = "table", ..., full = TRUE)
\method{AIC}{cyl_result}(object, ..., k = 2)
\method{BIC}{cyl_result}(object, ...)
write_result(result, file)
read_result(file, plugins = NULL)
}
\arguments{
  \item{object, result}{A result of \code{\link{compare}}.}
  \item{format}{\code{"table"}, \code{"markdown"} or \code{"latex"}.}
  \item{...}{For \code{summary}, other flags of \command{cyl show}.}
  \item{full}{\code{FALSE} gives one page.}
  \item{k}{The penalty for each parameter.}
  \item{file}{A \file{.json} file, such as \command{cyl compare --format json} writes. It holds no rows, whereas \code{saveRDS} keeps
    those of a data frame.}
  \item{plugins}{The folders or files of your own models, whose fits need them.}
}
\value{
\code{summary} gives the verdict, tables and notes as the tool prints them, in one string. \code{AIC} and \code{BIC} give a data frame
with a row for each model. \code{read_result} gives a result, and repeats its warnings.
}
