# What the program found out about a fit, and the course of its chains.

mcmc.diagnostics <- function(object, ...) UseMethod("mcmc.diagnostics")

mcmc.diagnostics.default <- function(object, ...) leave_to_ergm("mcmc.diagnostics", object, ...)

mcmc.diagnostics.vrbea <- function(object, ..., which = c("plots", "texts"), vars.per.page = 3) {
  draws <- chain_draws(object)
  if (!identical(which, "plots") || is.null(draws)) {
    print_paragraph(c(object$checks, status_text(object)))
    if (is.null(draws)) print_paragraph("This fit ran no chains, so there are no traces to show.")
  }
  if ("plots" %in% which && !is.null(draws)) plot_chains(draws, vars.per.page)
  invisible(draws)
}

# A column `chain`, and the simulated statistics less the observed ones. NULL if there are none.
chain_draws <- function(fit) {
  draws <- read_json(with_saved_fit(fit, function(folder) {
    run_program(c("report", "fit.h5", "--json", "--diagnostics"), folder)
  }))[["draws"]]
  if (is.null(draws)) return(NULL)
  as.data.frame(json_matrix(draws$values, dimnames = list(NULL, unlist(draws$columns))))
}
