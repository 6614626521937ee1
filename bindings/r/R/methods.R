# R's usual methods for a fitted model, and broom's.

coef.vrbea <- function(object, ...) object$coefficients

vcov.vrbea <- function(object, ...) object$covariance

nobs.vrbea <- function(object, ...) as.double(object$result$dyads)

deviance.vrbea <- function(object, ...) -2 * as.double(logLik(object))

confint.vrbea <- function(object, parm, level = 0.95, ...) {
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    fail("'level' must lie between 0 and 1.")
  }
  terms <- warn_unless_converged(object)$table
  tails <- c(1 - level, 1 + level) / 2
  limits <- terms$estimate + outer(terms$se, stats::qnorm(tails))
  limits[is.na(terms$ci_low), ] <- NA
  dimnames(limits) <- list(terms$name, paste(format(100 * tails, trim = TRUE), "%"))
  if (missing(parm)) limits else limits[parm, , drop = FALSE]
}

logLik.vrbea <- function(object, ...) {
  if (is.na(warn_unless_converged(object)$loglik) && object$status == "converged") {
    warn("This fit has no log-likelihood. An MPLE has none under dependence, nor has a fit with ",
         "eval.loglik = FALSE.")
  }
  structure(object$loglik, df = json_number(object$result$parameters), nobs = nobs(object),
            class = "logLik")
}

print_paragraph <- function(text) writeLines(strwrap(text))

print_heading <- function(fit) {
  cat(if (is.null(fit$call)) c("Model:", fit$model) else c("Call:", deparse(fit$call)), sep = "\n")
  cat("\nNetwork: ", fit$size, "\n\nCoefficients, by ", fit$estimator,
      if (fit$scale != "natural") paste(" on the", fit$scale, "scale"), ":\n", sep = "")
}

# A failed fit's status is its caution.
cautions <- function(fit) if (fit$status == "converged") fit$caution

print.vrbea <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print_heading(x)
  print(coef(x), digits = digits)
  cat("\n")
  status <- if (x$status == "converged") "Status: converged." else status_text(x)
  print_paragraph(c(cautions(x), status))
  invisible(x)
}

summary.vrbea <- function(object, ...) {
  terms <- object$table
  result <- object$result
  # As in ergm: the share of the whole standard error that more simulation would remove.
  simulated <- round(100 * (1 - terms$se / sqrt(terms$se^2 + terms$mc_error^2)))
  simulated[is.na(terms$mc_error) | terms$offset] <- 0
  coefficients <- cbind(terms$estimate, terms$se, simulated, terms$z, terms$p)
  dimnames(coefficients) <- list(
    terms$name, c("Estimate", "Std. Error", "MCMC %", "z value", "Pr(>|z|)")
  )
  deviances <- matrix(json_numbers(result[c("null_deviance", "deviance", "dyads", "df_residual")]),
                      2, dimnames = list(c("Null", "Residual"), c("Resid. Dev", "Resid. Df")))
  shown <- c("call", "formula", "model", "size", "estimator", "scale", "status", "message",
             "caution", "checks", "warnings", "aic", "bic")
  structure(c(
    object[intersect(shown, names(object))],
    list(coefficients = coefficients, offset = terms$offset, asycov = vcov(object),
         asyse = stats::setNames(terms$se, terms$name), devtable = deviances,
         relative = result$relative_loglik)
  ), class = "summary.vrbea")
}

print.summary.vrbea <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print_heading(x)
  stats::printCoefmat(x$coefficients, digits = digits, cs.ind = 1:2, tst.ind = 4,
                      eps.Pvalue = 1e-4, ...)
  if (!is.na(x$aic)) {
    lines <- sprintf("%8s deviance: %s on %.0f degrees of freedom\n", rownames(x$devtable),
                     format(round(x$devtable[, 1], 2), nsmall = 2), x$devtable[, 2])
    cat("\n", lines[!is.na(x$devtable[, 1])], sprintf("AIC: %.2f  BIC: %.2f\n", x$aic, x$bic),
        sep = "")
    if (x$relative) cat("These are relative to the null model under the same constraints.\n")
  }
  cat("\n")
  if (any(x$offset)) {
    print_paragraph(paste("Given, not estimated:", toString(rownames(x$coefficients)[x$offset])))
  }
  print_paragraph(c(paste(x$checks, collapse = " ")[length(x$checks) > 0],
                    sprintf("Warning: %s", x$warnings), cautions(x), status_text(x)))
  invisible(x)
}

formula_of <- function(fit) if (is.null(fit$formula)) fit$model else deparse1(fit$formula)

anova.vrbea <- function(object, ..., eval.loglik = TRUE) {
  fits <- unname(list(object, ...))
  compared <- read_json(comparison(fits, "json"))
  models <- compared$models
  of_each <- function(key) json_numbers(lapply(models, `[[`, key))
  if (!all(vapply(models, `[[`, NA, "comparable")) || anyNA(of_each("loglik"))) {
    fail("anova() needs log-likelihoods that can be compared. ",
         paste(unlist(compared$notes), collapse = " "))
  }
  deviance <- c(json_number(object$result$null_deviance), of_each("deviance"))
  added <- c(NA, diff(c(0, of_each("parameters"))))
  gain <- c(NA, -diff(deviance))
  p <- stats::pchisq(gain * sign(added), abs(added), lower.tail = FALSE)
  # Models with different offsets are not nested, and the null model has none.
  offsets <- c("", vapply(fits, function(fit) {
    toString(sort(paste(fit$table$name, coef(fit))[fit$table$offset]))
  }, ""))
  p[added %in% 0 | c(TRUE, offsets[-1] != offsets[-length(offsets)])] <- NA
  table <- data.frame(added, gain, c(nobs(object), of_each("df_residual")), deviance, p)
  dimnames(table) <- list(c("NULL", paste("Model", seq_along(fits))),
                          c("Df", "Deviance", "Resid. Df", "Resid. Dev", "Pr(>|Chisq|)"))
  formulas <- paste0("Model ", seq_along(fits), ": ", vapply(fits, formula_of, ""))
  heading <- paste(c(formulas, strwrap(unlist(compared$notes))), collapse = "\n")
  structure(table, heading = c("Analysis of Deviance Table\n", heading),
            class = c("anova", "data.frame"))
}

# A tibble wherever broom or the tidyverse is loaded, and a data frame elsewhere.
as_tidy <- function(table) structure(table, class = c("tbl_df", "tbl", "data.frame"))

tidy.vrbea <- function(x, conf.int = FALSE, conf.level = 0.95, exponentiate = FALSE, ...) {
  terms <- x$table
  shown <- if (exponentiate) exp else identity
  table <- data.frame(term = terms$name, estimate = shown(terms$estimate), std.error = terms$se,
                      mcmc.error = terms$mc_error, statistic = terms$z, p.value = terms$p)
  if (conf.int) {
    table[c("conf.low", "conf.high")] <- shown(unname(confint(x, level = conf.level)))
  } else {
    warn_unless_converged(x)
  }
  as_tidy(table)
}

glance.vrbea <- function(x, ...) {
  keys <- c(logLik = "loglik", AIC = "aic", BIC = "bic", null.deviance = "null_deviance",
            df.null = "dyads", residual.deviance = "deviance", df.residual = "df_residual",
            nobs = "dyads")
  result <- warn_unless_converged(x)$result
  as_tidy(data.frame(lapply(keys, function(key) json_number(result[[key]]))))
}
