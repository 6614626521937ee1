\name{summary.vrbea}
\alias{summary.vrbea}
\alias{print.vrbea}
\alias{print.summary.vrbea}
\alias{coef.vrbea}
\alias{vcov.vrbea}
\alias{confint.vrbea}
\alias{logLik.vrbea}
\alias{deviance.vrbea}
\alias{nobs.vrbea}
\alias{anova.vrbea}
\alias{plot.vrbea}
\alias{tidy.vrbea}
\alias{glance.vrbea}
\alias{tidy}
\alias{glance}
\title{Methods for a Fit}
\description{
  A fit has \code{print}, \code{summary}, \code{coef}, \code{vcov}, \code{confint}, \code{logLik},
  \code{deviance}, \code{nobs}, \code{anova} and \code{plot}, and \pkg{broom}'s \code{tidy} and
  \code{glance}. \code{AIC}, \code{BIC} and \code{update} work through these.
}
\usage{
\method{summary}{vrbea}(object, ...)
\method{confint}{vrbea}(object, parm, level = 0.95, ...)
\method{anova}{vrbea}(object, ..., eval.loglik = TRUE)
\method{plot}{vrbea}(x, level = 0.95, main = NULL, ...)
\method{tidy}{vrbea}(x, conf.int = FALSE, conf.level = 0.95, exponentiate = FALSE, ...)
\method{glance}{vrbea}(x, ...)
}
\arguments{
  \item{object, x}{A fit from \code{\link{vrbea}}.}
  \item{parm}{The names or positions of coefficients.}
  \item{level, conf.level}{The coverage of the Wald intervals.}
  \item{eval.loglik}{Ignored. Each fit must have its log-likelihood already.}
  \item{main}{The title.}
  \item{conf.int}{Add the intervals.}
  \item{exponentiate}{Give the estimates and the intervals as odds ratios.}
  \item{...}{For \code{anova}, further fits, each of which is tested against the one before it. It is
    for you to see that they are nested. For \code{plot}, graphical parameters.}
}
\value{
  What these methods return for other models. \code{nobs} counts the dyads that are free and observed.
  \code{plot} draws the estimates with their intervals, and returns the fit.

  In the summary, \samp{MCMC \%} is the share of the whole standard error that more simulation would
  remove. \code{tidy} has the Monte Carlo error itself, in the units of the coefficient.
}
