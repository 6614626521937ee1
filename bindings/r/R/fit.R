# Fits a model, and makes an object of the program's answer.

unsupported_arguments <- c("response", "reference", "target.stats", "obs.constraints", "newnetwork")

# The program's options for files. The package sets them, or its files do not outlive a call.
reserved_options <- c(
  "model", "json", "out", "overwrite", "nodes", "edgecov", "missing", "format", "symmetrize",
  "relation", "header", "columns", "weight", "node-id", "node-header", "delimiter", "decimal",
  "comments", "encoding", "sheet", "node-sheet", "resume", "max-time", "checkpoint-every",
  "save-mu", "help"
)

vrbea <- function(formula, ..., constraints = ~., offset.coef = NULL, eval.loglik = TRUE,
                  estimate = c("MLE", "MPLE"), control = NULL, verbose = FALSE, basis = NULL,
                  directed = NULL, bipartite = NULL, vertices = NULL, method = NULL, start = NULL,
                  seed = NULL, threads = NULL, ranks = NULL) {
  check_options(...names(), ...length())
  control <- read_control(substitute(control), control, parent.frame(),
                          known = c("seed", "init", "parallel"))
  if (is.character(formula)) formula <- stats::as.formula(formula, parent.frame())
  inputs <- new_inputs(formula_graph(formula, basis, directed, bipartite, vertices))
  options <- list(
    model = formula_text(formula, inputs), constraints = constraints_text(constraints, inputs),
    offset_coef = offset.coef, method = chosen_method(estimate[1], method),
    start = start %||% control[["init"]], seed = chosen_seed(seed, control),
    no_loglik = isFALSE(as.logical(eval.loglik)), threads = threads %||% control[["parallel"]],
    json = TRUE, out = "fit.h5", ...
  )
  fit <- with_folder(function(folder) {
    arguments <- c("fit", network_arguments(inputs, folder), flags(options))
    output <- run_program(arguments, folder, inputs$graph$ids, ranks, verbose)
    new_fit(read_json(output), read_bytes(file.path(folder, "fit.h5")), inputs$graph)
  })
  fit[c("call", "formula", "constraints")] <- list(match.call(), formula, constraints)
  check_order(offset.coef, names(coef(fit)))
  warn_unless_converged(fit)
}

# Coefficients go by position, which their names may contradict.
check_order <- function(given, names) {
  if (is.unsorted(match(names(given), names), na.rm = TRUE)) {
    warn("The coefficients were taken by position, but their names belong as ",
         listed(intersect(names, names(given))), ".")
  }
}

check_options <- function(names, count) {
  if (count > 0 && (is.null(names) || any(names %in% c("", NA)))) {
    fail("Every argument after the formula needs its name.")
  }
  is_refused <- names %in% unsupported_arguments | chartr("_.", "--", names) %in% reserved_options
  if (any(is_refused)) fail("vrbea does not support the argument ", listed(names[is_refused]), ".")
}

chosen_method <- function(estimate, method) {
  if (identical(estimate, "MLE")) return(method)
  if (!identical(estimate, "MPLE")) fail("'estimate' must be \"MLE\" or \"MPLE\".")
  if (!is.null(method) && !identical(method, "mple")) fail("'estimate' contradicts 'method'.")
  "mple"
}

# `saved` holds the bytes of the fit's HDF5 file, from which gof() and simulate() work.
new_fit <- function(result, saved, graph = NULL) {
  terms <- json_table(result$terms, c("observed", "start", "estimate", "se", "z", "p", "ci_low",
                                      "ci_high", "mc_error"))
  terms$offset <- vapply(result$terms, `[[`, NA, "offset")
  is_exact <- identical(result[["loglik_kind"]], "exact")
  sentences <- function(key) vapply(as.list(result[[key]]), reworded, "", ids = graph$ids)
  structure(c(
    list(coefficients = stats::setNames(terms$estimate, terms$name), table = terms,
         covariance = json_matrix(result$covariance, dimnames = list(terms$name, terms$name)),
         size = size_text(result), network = graph$source, graph = graph, result = result,
         saved = saved, estimator = if (is_exact) "exact MLE" else result$method),
    result[c("model", "method", "status", "scale", "seed", "diagnostics")],
    sapply(c("message", "caution", "checks", "warnings"), sentences, simplify = FALSE),
    lapply(result[c("loglik", "null_loglik", "aic", "bic")], json_number)
  ), class = "vrbea")
}

size_text <- function(result) {
  toString(c(result$kind, counted(result$nodes, "node"), counted(result$edges, "tie"),
             if (result$missing_dyads > 0) counted(result$missing_dyads, "missing tie")))
}

status_text <- function(fit) {
  if (fit$status == "converged") return(paste("Status: converged.", fit$message))
  paste0("DO NOT RELY ON THIS FIT: its status is '", fit$status, "'. ", fit$message)
}

warn_unless_converged <- function(fit) {
  if (fit$status != "converged") warn(status_text(fit), class = "vrbea_not_converged")
  fit
}

check_fit <- function(fit) {
  if (!inherits(fit, "vrbea")) fail("This needs a fit from vrbea(), not a ", class(fit)[1], ".")
  fit
}
