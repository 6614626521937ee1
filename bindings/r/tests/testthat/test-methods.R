# A dyad-independent model is a logistic regression, which glm() fits by itself.
dyads <- data.frame(tie = ties[upper], team = as.double(same_team[upper]),
                    x = outer(nodes$x, nodes$x, "+")[upper])
logistic <- function(formula, data = dyads) glm(formula, binomial, data, epsilon = 1e-14)
small <- vrbea(net ~ edges + nodematch("team"))
large <- update(small, . ~ . + nodecov("x"))
reference <- logistic(tie ~ team + x)

expect_close <- function(actual, expected) {
  numbers <- function(x) as.double(as.matrix(x))
  testthat::expect_equal(numbers(actual), numbers(expected), tolerance = 1e-6)
}

test_that("the methods agree with glm()", {
  expect_named(coef(large), c("edges", "nodematch.team", "nodecov.x"))
  for (method in c(coef, vcov, logLik, deviance, nobs, AIC, BIC)) {
    expect_close(method(large), method(reference))
  }
  expect_close(confint(large, 2:3, level = 0.8), confint.default(reference, 2:3, level = 0.8))
  expect_close(confint(large), large$table[c("ci_low", "ci_high")])
  expect_close(coef(summary(large))[, -3], coef(summary(reference)))
  expect_close(anova(small, large)[3, ],
               anova(logistic(tie ~ team), reference, test = "Chisq")[2, c(3, 4, 1, 2, 5)])
  gain <- 2 * log(2) * nrow(dyads) - deviance(reference)
  expect_close(log(anova(large)[2, c(2, 5)]), log(c(gain, pchisq(gain, 3, lower.tail = FALSE))))
  expect_output(print(summary(large)), "nodecov.x.*Null deviance.*AIC.*Status: converged")
})

test_that("broom takes a fit", {
  table <- broom::tidy(large, conf.int = TRUE, exponentiate = TRUE)
  expect_equal(table$term, names(coef(large)))
  expect_close(table[c("estimate", "conf.low", "conf.high")],
               exp(cbind(coef(reference), confint.default(reference))))
  shared <- c("logLik", "AIC", "BIC", "df.residual", "nobs")
  expect_close(broom::glance(large)[shared], broom::glance(reference)[shared])
})

test_that("offsets and constraints are as in ergm", {
  fit <- vrbea(net ~ edges + offset(nodecov("x")), offset.coef = 0.5)
  expect_close(coef(fit), c(coef(logistic(tie ~ offset(0.5 * x))), 0.5))
  expect_equal(attr(logLik(fit), "df"), 1)
  expect_true(all(is.na(confint(fit)[2, ])))
  expect_true(is.na(anova(fit)[2, "Pr(>|Chisq|)"]))
  expect_output(print(summary(fit)), "Given, not estimated: offset\\(nodecov.x\\)")

  within <- as_network(ties * same_team)
  expected <- qlogis(mean(ties[upper & same_team]))
  barred <- vrbea(within ~ edges + offset(edgecov(!same_team)), offset.coef = -Inf)
  expect_close(coef(barred), c(expected, -Inf))
  blocks <- vrbea(within ~ edges, constraints = ~blockdiag("team"))
  expect_close(coef(blocks), expected)
  expect_equal(nobs(blocks), sum(upper & same_team))
  held <- vrbea(net ~ edges, constraints = ~blocks("size", levels2 = 1))
  is_small <- nodes$size == "small"
  expect_close(coef(held), qlogis(mean(ties[upper & !outer(is_small, is_small, "&")])))
})

test_that("seeds repeat a fit, and ergm's controls are read without it", {
  chains <- function(...) {
    vrbea(net ~ edges + triangle, method = "mcmc-mle", eval.loglik = FALSE, ...)
  }
  fit <- withr::with_seed(5, chains())
  expect_identical(coef(withr::with_seed(5, chains())), coef(fit))
  expect_warning(again <- chains(control = control.ergm(seed = fit$seed, MCMC.interval = 10)),
                 "ignores 'MCMC.interval'")
  expect_identical(coef(again), coef(fit))
  expect_false(identical(coef(chains(seed = 2)), coef(fit)))
  expect_warning(expect_true(is.na(AIC(fit))), "no log-likelihood")
  expect_error(anova(small, fit), "log-likelihoods")

  withr::local_pdf(NULL)
  expect_output(draws <- mcmc.diagnostics(fit), "chains")
  expect_named(draws, c("chain", "edges", "triangle"))
  expect_output(expect_null(mcmc.diagnostics(small)), "no chains")
})

test_that("an MPLE and a failed fit say so", {
  pseudo <- suppressWarnings(vrbea(net ~ edges + triangle, estimate = "MPLE"))
  partners <- (ties %*% ties)[upper]
  expect_close(coef(pseudo), coef(logistic(tie ~ partners, cbind(dyads, partners))))
  expect_output(print(summary(pseudo)), "pseudo")
  warnings <- capture_warnings(
    failed <- vrbea(net ~ edges + triangle, schedule = "paper", outer_steps = 1)
  )
  expect_match(warnings, "DO NOT RELY", all = FALSE)
  expect_output(print(failed), "DO NOT RELY")
  expect_warning(tidy(failed), class = "vrbea_not_converged")
})

test_that("fits are compared, saved and loaded", {
  expect_output(print(vrbea_compare(Teams = small, large)), "Teams +Model 2.*nodecov.x.*AIC")
  table <- read.csv(text = vrbea_compare(list(a = small, b = large), format = "csv"))
  expect_close(table$b[table$quantity == "estimate"], coef(reference))
  file <- withr::local_tempfile()
  vrbea_compare("50% & more" = small, format = "latex", file = file)
  expect_match(readLines(file), "50\\% \\& more", fixed = TRUE, all = FALSE)
  expect_match(vrbea_compare("<b>" = small, format = "html"), "&lt;b&gt;")
  other <- vrbea(as_network(random_matrix(seed = 2)) ~ edges)
  expect_error(anova(small, other), "network")

  expect_equal(vcov(vrbea_load(vrbea_save(large, file))), vcov(large))
  expect_match(readLines(vrbea_report(large, withr::local_tempfile())), "<svg", all = FALSE)
  expect_error(vrbea_load("no-such.h5"), "no-such.h5", class = "vrbea_error")
})
