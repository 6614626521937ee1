# ergm's `control` arguments.

control_makers <- c("control.ergm", "control.simulate", "control.simulate.ergm",
                    "control.simulate.formula", "control.gof.ergm", "control.gof.formula", "snctrl")

# The settings that `expression` gives. A call such as control.ergm(seed = 1) is read as a list, so
# that it needs no ergm. Settings that are not `known` get a warning.
read_control <- function(expression, value, env, known) {
  if (is.call(expression) && sub("^ergm::", "", deparse1(expression[[1]])) %in% control_makers) {
    makers <- sapply(control_makers, function(maker) list, simplify = FALSE)
    value <- eval(as.call(c(list, as.list(expression)[-1])), makers, env)
  }
  if (is.null(value)) return(list())
  if (!is.list(value) || (length(value) > 0 && !all(nzchar(names(value) %||% "")))) {
    fail("'control' must be a list of named settings.")
  }
  settings <- Filter(Negate(is.null), without_defaults(value))
  if ("term.options" %in% names(settings)) fail("vrbea does not support 'term.options'.")
  ignored <- setdiff(names(settings), known)
  if (length(ignored) > 0) {
    warn("vrbea tunes its own algorithms, and ignores ", listed(ignored), " in 'control'.")
  }
  if (isTRUE(settings[["parallel"]] == 0)) settings[["parallel"]] <- NULL
  settings
}

# ergm's own control objects hold every setting, chosen or not.
without_defaults <- function(control) {
  maker <- intersect(class(control), control_makers)
  if (length(maker) == 0 || !isNamespaceLoaded("ergm")) return(unclass(control))
  defaults <- do.call(maker[1], list(), envir = asNamespace("ergm"))
  control <- unclass(control)
  control[!vapply(names(control), function(name) {
    identical(deparse(control[[name]]), deparse(defaults[[name]]))
  }, NA)]
}

# Without a seed of its own, a run takes one from R's stream, so that set.seed() repeats it.
chosen_seed <- function(seed, control) {
  seed %||% control[["seed"]] %||% sample.int(.Machine$integer.max, 1)
}
