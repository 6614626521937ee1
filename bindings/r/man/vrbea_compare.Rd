\name{vrbea_compare}
\alias{vrbea_compare}
\alias{print.vrbea_table}
\alias{vrbea_report}
\alias{vrbea_save}
\alias{vrbea_load}
\title{Tables, Pages and Files}
\description{
  \code{vrbea_compare} sets fits of one network side by side, as journals print them.
  \code{vrbea_report} writes a fit's self-contained HTML page. \code{vrbea_save} and \code{vrbea_load}
  write and read the HDF5 file of \samp{vrbea fit --out}. \code{\link{saveRDS}} keeps a fit whole too.
}
\usage{
vrbea_compare(..., format = c("text", "latex", "csv", "html"), file = NULL)
vrbea_report(fit, file)
vrbea_save(fit, file)
vrbea_load(file)
}
\arguments{
  \item{...}{Fits, or one list of them. Their names head the columns.}
  \item{format}{The table's format.}
  \item{fit}{A fit from \code{\link{vrbea}}.}
  \item{file}{A path.}
}
\details{In a file that \code{vrbea_save} writes, a node's id is its position.}
\value{
  \code{vrbea_compare} returns the table as text, which prints as it is. \code{vrbea_load} returns a
  fit, whose simulated networks are data frames. The others return \code{file}, invisibly.
}
