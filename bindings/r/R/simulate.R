# Draws networks from a fit, or from a formula and coefficients.

simulate.vrbea <- function(object, nsim = 1, seed = NULL, ..., coef = NULL, monitor = NULL,
                           output = c("network", "stats", "edgelist"), simplify = TRUE,
                           control = NULL, verbose = FALSE, threads = NULL, ranks = NULL) {
  refuse_dots(...)
  output <- match.arg(output)
  control <- read_control(substitute(control), control, parent.frame(), simulation_controls)
  options <- c(list(from = "fit.h5", coef = coef), draw_options(nsim, seed, threads, control))
  with_saved_fit(object, function(folder) {
    drawn <- draw(flags(options), folder, object$graph, output != "stats" || !is.null(monitor),
                  ranks, verbose)
    graph <- object$graph %||% loaded_graph(object$result, drawn$ids)
    as_output(drawn, coef, graph, monitor, output, simplify)
  })
}

vrbea_simulate <- function(formula, nsim = 1, seed = NULL, ..., coef, constraints = ~.,
                           monitor = NULL, output = c("network", "stats", "edgelist"),
                           simplify = TRUE, control = NULL, verbose = FALSE, threads = NULL,
                           ranks = NULL, basis = NULL, directed = NULL, bipartite = NULL,
                           vertices = NULL) {
  refuse_dots(...)
  if (missing(coef)) fail("'coef' must give the coefficients.")
  output <- match.arg(output)
  control <- read_control(substitute(control), control, parent.frame(), simulation_controls)
  graph <- formula_graph(formula, basis, directed, bipartite, vertices)
  if ("blocks" %in% all.names(constraints) && nrow(graph$ties) > 0) {
    fail("Only a fit's draws keep the network's ties in blocks(). Use simulate(fit, coef = ).")
  }
  inputs <- new_inputs(graph)
  options <- c(list(model = formula_text(formula, inputs), coef = coef,
                    constraints = constraints_text(constraints, inputs)),
               draw_options(nsim, seed, threads, control))
  drawn <- with_folder(function(folder) {
    draw(c(node_arguments(inputs, folder), flags(options)), folder, graph,
         output != "stats" || !is.null(monitor), ranks, verbose)
  })
  as_output(drawn, coef, graph, monitor, output, simplify)
}

simulation_controls <- c("seed", "parallel", "MCMC.burnin")

draw_options <- function(nsim, seed, threads, control) {
  list(draws = check_count(nsim, "nsim"), seed = chosen_seed(seed, control),
       threads = threads %||% control[["parallel"]], burn_in = control[["MCMC.burnin"]])
}

# The draws' `statistics`, and if they are needed their `ties`, as positions among the `ids`.
draw <- function(arguments, folder, graph, needs_ties, ranks, verbose) {
  outputs <- if (needs_ties) c("--out=draw.csv", "--out-nodes=ids.csv")
  printed <- run_program(c("simulate", arguments, outputs), folder, graph$ids, ranks, verbose)
  statistics <- read_cells(printed)[, -1, drop = FALSE]
  storage.mode(statistics) <- "double"
  if (!needs_ties) return(list(statistics = statistics))
  read <- function(name) read_cells(read_text(file.path(folder, name)))
  ids <- if (is.null(graph)) c(read("ids.csv")) else sprintf("%d", seq_len(graph$size))
  count <- nrow(statistics)
  files <- if (count == 1) "draw.csv" else sprintf("draw-%d.csv", seq_len(count))
  ties <- lapply(files, function(name) matrix(match(read(name), ids), ncol = 2))
  list(statistics = statistics, ties = ties, ids = ids)
}

# A fit that was read from a file has no object behind it, so its draws are data frames.
loaded_graph <- function(result, ids) {
  list(ids = ids, size = length(ids), directed = result$kind == "directed", is_table = TRUE,
       named = TRUE, is_unordered = FALSE,
       second = if (result$kind == "bipartite") seq_along(ids) > result$modes[[1]])
}

as_output <- function(drawn, coef, graph, monitor, output, simplify) {
  check_order(coef, colnames(drawn$statistics))
  ties <- lapply(drawn$ties, sorted_ties, graph)
  statistics <- cbind(drawn$statistics, monitored(monitor, graph, ties))
  if (output == "stats") return(statistics)
  networks <- if (output == "edgelist") {
    lapply(ties, tie_list, graph = graph)
  } else {
    lapply(ties, graph_maker(graph))
  }
  if (length(networks) == 1 && simplify) return(structure(networks[[1]], stats = statistics))
  structure(networks, stats = statistics, class = c("vrbea_networks", "network.list"))
}

monitored <- function(monitor, graph, ties) {
  if (is.null(monitor)) return(NULL)
  if (!inherits(monitor, "formula")) fail("'monitor' must be a formula, such as ~triangle.")
  inputs <- new_inputs(graph)
  model <- formula_text(monitor, inputs)
  inputs$graph$missing <- matrix(0L, 0, 2)
  do.call(rbind, lapply(ties, function(drawn) {
    inputs$graph$ties <- drawn
    count_statistics(inputs, model)
  }))
}

print.vrbea_networks <- function(x, ...) {
  cat("A list of ", counted(length(x), "simulated network"), ". Their mean statistics:\n", sep = "")
  print(colMeans(attr(x, "stats")), ...)
  invisible(x)
}

summary.vrbea_networks <- function(object, ...) summary(attr(object, "stats"), ...)
