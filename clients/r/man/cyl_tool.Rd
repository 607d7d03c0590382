\name{cyl_tool}
\alias{cyl_tool}
\alias{cyl_run}
\title{Find and Run the Tool}
\description{
The package runs the program that \code{options(cyl.tool = )} names, else that of the environment variable \env{CYL_TOOL},
else the first \command{cyl} on the path. The first two may also name its folder.

To get it, unpack the archive \file{cyl-VERSION-PLATFORM}, which needs no .NET. In a clone of Cyl, \file{packaging/archives} builds those.
}
\usage{
cyl_tool()
cyl_run(command, files = character(), ...)
}
\arguments{
  \item{command}{Any command of the tool, such as \code{"models"} or \code{"plugin check"}.}
  \item{files}{Its arguments.}
  \item{...}{Its flags, as in \code{\link{compare}}.}
}
\value{
\code{cyl_tool} gives the program's path, or an error of class \code{cyl_tool_not_found}. \code{cyl_run} gives what the command prints.
}
