# A graph is a listing (see read_graph.R) whose pairs have become `ties` and `missing`: two-column
# matrices of positions. `source` is the user's object. Loops and repeats are left to the program.

as_graph <- function(x, directed = NULL, bipartite = NULL, vertices = NULL) {
  graph <- read_listing(x, directed, bipartite, vertices)
  if (graph$size < 2) fail("A network needs at least two nodes.")
  graph$named <- !is.null(graph$ids)
  graph$is_unordered <- isTRUE(graph$is_unordered)
  graph$ids <- id_text(graph$ids %||% seq_len(graph$size))
  weight <- pair_weights(graph, zero_is_tie = inherits(x, "network"))
  pairs <- cbind(from = as.integer(graph$from), to = as.integer(graph$to))
  # An NA is often put where there is no dyad: on the diagonal, or within a mode.
  sides <- graph$second %||% seq_len(graph$size)
  graph$missing <- pairs[is.na(weight) & sides[pairs[, 1]] != sides[pairs[, 2]], , drop = FALSE]
  graph$ties <- pairs[which(weight != 0), , drop = FALSE]
  if (graph$directed && !is.null(graph$second)) {
    if (length(unique(graph$second[graph$ties[, 1]])) > 1) {
      fail("vrbea does not fit directed bipartite networks.")
    }
    warn("A bipartite network is undirected, so its arcs are read as edges.")
    graph$directed <- FALSE
  }
  graph[c("from", "to", "values")] <- NULL
  graph$source <- x
  graph
}

# For each listed pair: 0 for no tie, NA for a missing one, and any other number for a tie.
# As in ergm, every edge of a network object is a tie, whatever its attributes.
pair_weights <- function(listing, zero_is_tie) {
  weight <- listing$values[["weight"]] %||% rep(1, length(listing$from))
  if (zero_is_tie) {
    if (!all(weight %in% c(1, NA))) warn("The weights are ignored: every edge counts as a tie.")
    weight <- rep(1, length(weight))
  } else if (!is.numeric(weight) && !is.logical(weight)) {
    fail("The weights must be numbers.")
  } else if (!all(weight %in% c(0, 1, NA, NaN))) {
    warn("The weights are ignored: every pair whose weight is not 0 counts as a tie.")
  }
  replace(weight, which(listing$values[["na"]] %in% TRUE), NA)
}
