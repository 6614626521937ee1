# Gathers what a model needs, and writes it as the program's files, where ids are positions.

new_inputs <- function(graph) {
  columns <- list(.id = seq_len(graph$size))
  if (!is.null(graph$second)) columns$.mode <- 1L + graph$second
  list2env(list(graph = graph, columns = columns, covariates = list()))
}

# Adds to the `columns` or `covariates`, and returns the name under which the program knows it.
add_input <- function(inputs, kind, label, values) {
  if (!is.character(label) || length(label) != 1) fail("the name of a covariate must be one text.")
  name <- as_labels(label)
  known <- inputs[[kind]]
  if (!identical(known[[name]], values)) {
    name <- make.unique(c(names(known), name))[length(known) + 1]
  }
  inputs[[kind]][[name]] <- values
  name
}

formula_graph <- function(formula, basis, directed, bipartite, vertices) {
  if (!inherits(formula, "formula") || (is.null(basis) && length(formula) != 3)) {
    fail("The model must be a formula with a network on its left, such as net ~ edges.")
  }
  as_graph(basis %||% eval(formula[[2]], environment(formula)), directed, bipartite, vertices)
}

constraints_text <- function(constraints, inputs) {
  if (is.null(constraints)) return("")
  if (!inherits(constraints, "formula") || length(constraints) != 2) {
    fail("'constraints' must be a one-sided formula, such as ~bd(maxout = 6).")
  }
  formula_text(constraints, inputs)
}

# These two write the files, and return the arguments that name them.
node_arguments <- function(inputs, folder) {
  covariates <- vapply(seq_along(inputs$covariates), function(k) {
    file <- write_table(inputs$covariates[[k]], folder, sprintf("edgecov-%d.csv", k))
    paste0("--edgecov=", names(inputs$covariates)[k], "=", file)
  }, "")
  graph <- inputs$graph
  c(covariates,
    flags(list(nodes = write_table(inputs$columns, folder, "nodes.csv"), node_id = ".id",
               node_header = "yes", delimiter = "comma", decimal = "point",
               directed = graph$directed, bipartite = if (!is.null(graph$second)) ".mode")))
}

network_arguments <- function(inputs, folder) {
  graph <- inputs$graph
  write_pairs <- function(pairs, name) {
    write_table(list(from = pairs[, 1], to = pairs[, 2]), folder, name)
  }
  missing <- if (nrow(graph$missing) > 0) write_pairs(graph$missing, "missing.csv")
  c(write_pairs(graph$ties, "edges.csv"), node_arguments(inputs, folder),
    flags(list(format = "edgelist", header = "yes", missing = missing)))
}
