\name{simulate.vrbea}
\alias{simulate.vrbea}
\alias{vrbea_simulate}
\alias{print.vrbea_networks}
\alias{summary.vrbea_networks}
\title{Draw Networks}
\description{
  Draws independent networks from a fit, or from a formula and coefficients. Unless another package has
  a method for formulas, \code{simulate(net ~ edges, coef = -2)} calls \code{vrbea_simulate}.
  That uses the network's nodes alone, so a constraint that keeps some of its ties or degrees needs a fit.
}
\usage{
\method{simulate}{vrbea}(object, nsim = 1, seed = NULL, ..., coef = NULL, monitor = NULL,
    output = c("network", "stats", "edgelist"), simplify = TRUE, control = NULL,
    verbose = FALSE, threads = NULL, ranks = NULL)

vrbea_simulate(formula, nsim = 1, seed = NULL, ..., coef, constraints = ~., monitor = NULL,
    output = c("network", "stats", "edgelist"), simplify = TRUE, control = NULL,
    verbose = FALSE, threads = NULL, ranks = NULL, basis = NULL, directed = NULL,
    bipartite = NULL, vertices = NULL)
}
\arguments{
  \item{object}{A fit from \code{\link{vrbea}}.}
  \item{nsim}{The networks to draw.}
  \item{coef}{All the coefficients; by default, the fit's. A fit keeps its offsets.}
  \item{monitor}{A one-sided formula of further statistics to count on each draw.}
  \item{output}{\code{"network"} for objects of the kind that was given, \code{"edgelist"} for
    statnet's edge lists, or \code{"stats"} for the statistics alone.}
  \item{simplify}{Return a single draw by itself, not in a list.}
  \item{control}{A list, or a call of \code{control.simulate.ergm}. Its \code{seed}, \code{parallel}
    and \code{MCMC.burnin} are used.}
  \item{formula, constraints, seed, verbose, threads, ranks, basis, directed, bipartite, vertices}{As
    for \code{\link{vrbea}}.}
  \item{...}{Not used.}
}
\value{
  A list of networks, whose attribute \code{"stats"} is a matrix of statistics with a row for each; or
  that matrix alone.
}
