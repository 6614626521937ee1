# Living beside ergm, which has generics called gof() and mcmc.diagnostics() too. Whichever package
# was attached last, each kind of fit must reach its own method.

leave_to_ergm <- function(generic, object, ...) {
  if (!isNamespaceLoaded("ergm")) check_fit(object)
  # Called from this namespace, ergm's generic would find our default method again.
  forward <- function(generic, object, ...) generic(object, ...)
  environment(forward) <- baseenv()
  forward(getExportedValue("ergm", generic), object, ...)
}

register_with_ergm <- function(...) {
  registerS3method("gof", "vrbea", gof.vrbea, asNamespace("ergm"))
  registerS3method("mcmc.diagnostics", "vrbea", mcmc.diagnostics.vrbea, asNamespace("ergm"))
}

left_side <- function(formula) {
  if (length(formula) == 3) tryCatch(eval(formula[[2]], environment(formula)), error = identity)
}

summary_of_formula <- function(object, ...) {
  if (!inherits(left_side(object), c("network", "igraph", "matrix", "Matrix", "data.frame"))) {
    return(summary.default(object, ...))
  }
  vrbea_stats(object, ...)
}

simulate_formula <- function(object, ...) vrbea_simulate(object, ...)

.onLoad <- function(libname, pkgname) {  # nolint: object_name_linter. It is R's name.
  if (isNamespaceLoaded("ergm")) register_with_ergm()
  setHook(packageEvent("ergm", "onLoad"), register_with_ergm)
  # summary(net ~ edges) and simulate(net ~ edges) stay with any package that has them already.
  methods <- list(summary = summary_of_formula, simulate = simulate_formula)
  for (generic in names(methods)) {
    if (is.null(utils::getS3method(generic, "formula", optional = TRUE))) {
      registerS3method(generic, "formula", methods[[generic]], asNamespace("stats"))
    }
  }
}
