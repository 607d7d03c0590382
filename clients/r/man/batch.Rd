\name{batch}
\alias{batch}
\alias{merge_batch}
\title{Rank the Models for Many Groups or Files}
\description{
\code{batch} makes a comparison for each item: a group of rows, or a file. Failed items are a warning of class \code{cyl_itemsFailed},
and the rest go on. Each kind of note is a warning once. \code{merge_batch} opens a batch's folder, and sums up its shards if it has any.
}
\usage{
batch(data = NULL, angle = NULL, value = NULL, ..., u = NULL, v = NULL, by = NULL,
      out = NULL)
merge_batch(folder, ..., plugins = NULL)
}
\arguments{
  \item{data}{A data frame, or the paths of files, folders or patterns.}
  \item{angle, value, u, v}{As in \code{\link{compare}}.}
  \item{...}{Any flag of \command{cyl batch} or \command{cyl merge}.}
  \item{by}{The column that names the groups, or several, such as \code{c("latitude", "longitude")}.}
  \item{out, folder}{The folder of the results, in which the same call resumes. Without one, the batch itself holds them,
    and \code{saveRDS} keeps them.}
  \item{plugins}{The folders or files of your own models, whose fits need them.}
}
\value{
A list of the data frames \code{standings}, \code{ranking}, \code{estimates}, \code{tests}, \code{regimes}, \code{effects},
\code{items} and \code{notes}, and the
\code{folder}. \code{x[["name"]]} is an item's \link[=cyl_result]{result}. With \code{shard} or \code{slurm}, only the tool's message.
After \code{states = TRUE} or \code{residuals = TRUE}, \code{states} and \code{residuals} give a row for each row of the data.
}
