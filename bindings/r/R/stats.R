# A model's statistics on a network.

vrbea_stats <- function(formula, basis = NULL, directed = NULL, bipartite = NULL, vertices = NULL) {
  inputs <- new_inputs(formula_graph(formula, basis, directed, bipartite, vertices))
  count_statistics(inputs, formula_text(formula, inputs))
}

count_statistics <- function(inputs, model) {
  force(model)  # which adds to the inputs
  output <- with_folder(function(folder) {
    arguments <- c("stats", network_arguments(inputs, folder), flags(list(model = model)), "--json")
    run_program(arguments, folder, inputs$graph$ids)
  })
  terms <- json_table(read_json(output)$terms, "observed")
  stats::setNames(terms$observed, terms$name)
}
