# Drawn ties, as the kind of object that the user gave.

# In the order of statnet's edge lists: an edge begins at its node of mode 1, or its earlier node.
sorted_ties <- function(ties, graph) {
  if (!graph$directed) {
    is_reversed <- if (is.null(graph$second)) ties[, 1] > ties[, 2] else graph$second[ties[, 1]]
    ties[is_reversed, ] <- ties[is_reversed, 2:1]
  }
  ties[order(ties[, 1], ties[, 2]), , drop = FALSE]
}

# A function that makes an object like the user's, with the same nodes and other ties.
graph_maker <- function(graph) {
  x <- graph$source
  if (inherits(x, "network")) {
    x <- network::delete.edges(x, network::valid.eids(x))
    x$mel <- list()
    x <- network::set.network.attribute(x, "mnext", 1L)
    # add.edges() assigns to its argument if that is a variable.
    return(function(ties) network::add.edges(network::network.copy(x), ties[, 1], ties[, 2]))
  }
  if (inherits(x, "igraph")) {
    x <- igraph::delete_edges(x, igraph::E(x))
    for (name in igraph::edge_attr_names(x)) x <- igraph::delete_edge_attr(x, name)
    return(function(ties) igraph::add_edges(x, t(ties)))
  }
  function(ties) if (isTRUE(graph$is_table)) tie_table(graph, ties) else tie_matrix(graph, ties)
}

tie_table <- function(graph, ties) {
  vertices <- if (length(graph$attributes) > 0) graph$attributes else list(id = graph$ids)
  structure(data.frame(from = vertices[[1]][ties[, 1]], to = vertices[[1]][ties[, 2]]),
            vertices = list2DF(vertices), directed = graph$directed, second = graph$second)
}

tie_matrix <- function(graph, ties) {
  x <- graph$source
  ids <- if (graph$named) list(graph$ids, graph$ids)
  if (graph$size > nrow(x)) {
    ties[, 2] <- ties[, 2] - nrow(x)
    ids <- if (graph$named) dimnames(x)
  } else if (!graph$directed) {
    ties <- rbind(ties, ties[, 2:1])
  }
  if (inherits(x, "Matrix")) {
    return(Matrix::sparseMatrix(ties[, 1], ties[, 2], x = 1, dims = dim(x), dimnames = ids))
  }
  replace(matrix(0, nrow(x), ncol(x), dimnames = ids), ties, 1)
}

# As statnet's as.edgelist() gives it.
tie_list <- function(graph, ties) {
  is_in_order <- !is.null(graph$second) && !is.unsorted(graph$second)
  structure(unname(ties), n = graph$size, vnames = graph$ids, directed = graph$directed,
            bipartite = if (is_in_order) sum(!graph$second) else FALSE, loops = FALSE,
            class = c("matrix_edgelist", "edgelist", "matrix", "array"))
}
