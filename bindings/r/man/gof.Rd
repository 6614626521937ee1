\name{gof}
\alias{gof}
\alias{gof.default}
\alias{gof.vrbea}
\alias{print.vrbea_gof}
\alias{plot.vrbea_gof}
\alias{mcmc.diagnostics}
\alias{mcmc.diagnostics.default}
\alias{mcmc.diagnostics.vrbea}
\title{Check a Fit}
\description{
  \code{gof} compares the network with networks that are drawn from its fit.
  \code{mcmc.diagnostics} tells what the program's checks found, and plots the chains if there were
  any. Both pass other objects on to \pkg{ergm}, whose generics of these names take our fits too.
}
\usage{
gof(object, ...)
\method{gof}{vrbea}(object, ..., GOF = NULL, nsim = NULL, seed = NULL, control = NULL,
    verbose = FALSE, threads = NULL, ranks = NULL, html = NULL)
\method{plot}{vrbea_gof}(x, ..., main = NULL)

mcmc.diagnostics(object, ...)
\method{mcmc.diagnostics}{vrbea}(object, ..., which = c("plots", "texts"), vars.per.page = 3)
}
\arguments{
  \item{object}{A fit from \code{\link{vrbea}}.}
  \item{GOF}{A formula of the statistics to keep, such as \code{~degree + espartners}.}
  \item{nsim}{The networks to draw; 100 by default.}
  \item{control}{A list, or a call of \code{control.gof.ergm}. Its \code{nsim}, \code{seed},
    \code{parallel} and \code{MCMC.burnin} are used.}
  \item{seed, verbose, threads, ranks}{As for \code{\link{vrbea}}.}
  \item{html}{A file for the program's own page of plots.}
  \item{x}{The result of \code{gof}.}
  \item{main}{A title in place of the panels' own.}
  \item{which}{\code{"plots"}, \code{"texts"} or both.}
  \item{vars.per.page}{The statistics on each page of plots.}
  \item{...}{Not used.}
}
\value{
  \code{gof} returns a list with a data frame for each kind of statistic. A row has the observed value,
  the simulated values' \code{min}, \code{mean}, \code{max}, \code{sd} and quantiles, and \code{p}. In
  its plot a box holds half of the simulations, and its whiskers 95\%.

  \code{mcmc.diagnostics} returns, invisibly, the simulated statistics less the observed ones, with
  their \code{chain}; or \code{NULL}. They were drawn before the estimate's last update, so they need
  not centre on 0: the model's panel of \code{gof} checks that.
}
