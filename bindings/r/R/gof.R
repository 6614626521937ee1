# Goodness of fit.

gof <- function(object, ...) UseMethod("gof")

gof.default <- function(object, ...) {
  fit <- if (inherits(object, "formula")) left_side(object)
  if (inherits(fit, "vrbea")) return(gof(fit, ..., GOF = object))  # ergm's older form
  leave_to_ergm("gof", object, ...)
}

# ergm's names for the statistics that the program calls otherwise.
gof_synonyms <- c(espartners = "esp", dspartners = "dsp")

gof.vrbea <- function(object, ..., GOF = NULL,  # nolint: object_name_linter. It is ergm's name.
                      nsim = NULL, seed = NULL, control = NULL, verbose = FALSE, threads = NULL,
                      ranks = NULL, html = NULL) {
  refuse_dots(...)
  control <- read_control(substitute(control), control, parent.frame(),
                          c("nsim", simulation_controls))
  options <- draw_options(nsim %||% control[["nsim"]] %||% 100, seed, threads, control)
  result <- read_json(with_saved_fit(object, function(folder) {
    run_program(c("gof", "fit.h5", "--json", flags(c(options, html = absolute(html)))), folder,
                ranks = ranks, verbose = verbose)
  }))
  warnings <- vapply(result$warnings, reworded, "")
  for (warning in warnings) warn(warning)
  tables <- lapply(result$statistics, gof_table)
  names(tables) <- vapply(result$statistics, `[[`, "", "statistic")
  if (!is.null(GOF)) tables <- tables[chosen_statistics(GOF, names(tables))]
  structure(tables, draws = result$draws, warnings = warnings, class = "vrbea_gof")
}

chosen_statistics <- function(formula, known) {
  # As in ergm, the model's statistics come too, unless the formula takes them away.
  right <- formula[[length(formula)]]
  wanted <- union(all.vars(right), "model")
  if (grepl("- ?model", deparse1(right))) wanted <- setdiff(wanted, "model")
  wanted <- ifelse(wanted %in% names(gof_synonyms), gof_synonyms[wanted], wanted)
  if (!all(wanted %in% known)) {
    warn("For this network vrbea has ", listed(known), ", but not ",
         listed(setdiff(wanted, known)), ".")
  }
  intersect(known, wanted)
}

box_columns <- c("q025", "q25", "median", "q75", "q975")

gof_table <- function(statistic) {
  rows <- statistic$rows
  table <- cbind(json_table(rows, c("observed", "min", "mean", "max", "sd", "p")),
                 json_matrix(lapply(rows, `[[`, "quantiles"), dimnames = list(NULL, box_columns)))
  structure(table, title = statistic$title, label = statistic$label, unit = statistic$unit)
}

print.vrbea_gof <- function(x, digits = 3, ...) {
  cat("Goodness of fit, from", attr(x, "draws"), "simulated networks\n")
  for (table in x) {
    cat("\n", attr(table, "title"), "\n", sep = "")
    shown <- as.matrix(table[c("observed", "min", "mean", "max", "p")])
    rownames(shown) <- table$name
    print(round(shown, digits), ...)
  }
  print_paragraph(sprintf("Warning: %s", attr(x, "warnings")))
  invisible(x)
}
