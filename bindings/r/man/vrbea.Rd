\name{vrbea}
\alias{vrbea}
\alias{vrbea_stats}
\title{Fit an Exponential Random Graph Model}
\description{
  \code{vrbea} fits a model, with the arguments of \code{ergm}. \code{vrbea_stats} counts the model's
  statistics, as \code{summary(net ~ edges)} does. Both run \link[=vrbea_program]{the program}.
}
\usage{
vrbea(formula, ..., constraints = ~., offset.coef = NULL, eval.loglik = TRUE,
      estimate = c("MLE", "MPLE"), control = NULL, verbose = FALSE, basis = NULL,
      directed = NULL, bipartite = NULL, vertices = NULL, method = NULL, start = NULL,
      seed = NULL, threads = NULL, ranks = NULL)

vrbea_stats(formula, basis = NULL, directed = NULL, bipartite = NULL, vertices = NULL)
}
\arguments{
  \item{formula}{A network on the left, and terms on the right. The terms' arguments are evaluated in
    R. The command \samp{vrbea help terms} lists the terms.}
  \item{...}{Any flag of \samp{vrbea fit} under \dQuote{Estimator}, with \code{_} for \code{-}, such
    as \code{precision = 0.03} or \code{chains = 8}.}
  \item{constraints}{A one-sided formula, such as \code{~bd(maxout = 6)}.}
  \item{offset.coef}{The coefficients of the \code{offset()} terms, which may be infinite.}
  \item{eval.loglik}{\code{FALSE} saves the time that MCMC takes for the log-likelihood.}
  \item{estimate}{\code{"MLE"} or \code{"MPLE"}.}
  \item{control}{A list, or a call of \code{control.ergm}, which needs no \pkg{ergm}. Its \code{seed},
    \code{init} and \code{parallel} are used, and other settings are ignored with a warning.}
  \item{verbose}{Also show what the program read. Progress is always shown, as messages.}
  \item{basis}{A network to use in place of the formula's left side.}
  \item{directed}{For a matrix or a data frame. By default an edge list and a symmetric matrix are
    undirected, with a message.}
  \item{bipartite}{The vertex attribute that gives the modes, or the number of nodes of mode 1.
    \code{TRUE} takes them from a matrix's rows and columns or an edge list's two columns, and
    \code{FALSE} ignores those that the network marks.}
  \item{vertices}{For a matrix or a data frame: a data frame of all nodes, isolates too, with the ids
    first and then the attributes. For a matrix without names its rows go by position.}
  \item{method}{\code{"auto"}, the default, \code{"vrbea"}, \code{"mcmc-mle"}, \code{"mple"} or
    \code{"mele-zhu"}.}
  \item{start}{Starting coefficients.}
  \item{seed}{The seed of every random draw. By default it comes from R's generator, so that
    \code{\link{set.seed}} repeats a fit.}
  \item{threads}{The threads of each rank. By default, its share of the cores.}
  \item{ranks}{The MPI ranks, which \command{mpirun} starts.}
}
\details{
  The network may be a \code{network} object, an \pkg{igraph} graph, a dense or sparse matrix, or an
  edge list in a data frame. A tie is missing if its cell or its \code{weight} is \code{NA}, or if its
  edge attribute \code{na} is true.

  The levels of an attribute have the order that \code{ergm} gives them. Coefficients are named by a
  factor's labels, where \code{ergm} has its codes.

  Errors have the class \code{vrbea_error}, and warnings \code{vrbea_warning}. A fit whose status is
  not \code{"converged"} is returned with a warning of the class \code{vrbea_not_converged}.
}
\value{
  \code{vrbea_stats} returns a named vector. \code{vrbea} returns a list of class \code{vrbea}, which has
  \link[=summary.vrbea]{the usual methods} and these parts, among others:
  \item{status, message}{Whether the fit can be relied on, and why.}
  \item{method}{The estimator that ran.}
  \item{table}{A data frame with a row for each coefficient.}
  \item{diagnostics}{A list that depends on the method.}
  \item{result}{All that \samp{vrbea fit --json} prints.}
}
\seealso{\code{\link{gof}}, \code{\link{simulate.vrbea}}, \code{\link{vrbea_compare}}}
\examples{
if (requireNamespace("network", quietly = TRUE) && !inherits(try(vrbea_program()), "try-error")) {
  data(flo, package = "network")
  marriages <- network::network(flo, directed = FALSE)
  print(vrbea_stats(marriages ~ edges + degree(0:2)))
  fit <- vrbea(marriages ~ edges + triangle)
  summary(fit)
}
}
