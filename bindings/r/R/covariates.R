# The values of an edgecov() term, as columns `from`, `to` and `value` for the pairs that are not 0.

covariate_values <- function(x, attribute, graph) {
  if (is.character(x) && length(x) == 1) x <- network_attribute(graph$source, x)
  if (inherits(x, c("network", "igraph"))) {
    cells <- graph_covariate(read_listing(x), attribute, graph)
  } else if (is.matrix(x) || is.data.frame(x) || inherits(x, "Matrix")) {
    cells <- matrix_covariate(if (is.data.frame(x)) as.matrix(x) else x, graph)
  } else {
    fail("it needs a matrix, a network, or the name of a network attribute.")
  }
  if (is.null(graph$second)) {
    cells <- lapply(cells, `[`, cells$row != cells$column)
  } else {
    cells <- lapply(cells, `[`, !graph$second[cells$row] & graph$second[cells$column])
  }
  if (!all(is.finite(cells$value))) fail("the covariate has missing or infinite values.")
  if (!graph$directed && is.null(graph$second)) {
    if (!is_symmetric(cells)) fail("the network is undirected, but the covariate is not symmetric.")
    cells <- lapply(cells, `[`, cells$row < cells$column)
  }
  if (graph$directed && length(cells$row) > 0) cells <- with_first_reversed(cells)
  list(from = as.integer(cells$row), to = as.integer(cells$column),
       value = number_text(cells$value))
}

# The program asks whether direction was meant unless some pair is listed both ways.
with_first_reversed <- function(cells) {
  if (any(cells$row == cells$column[1] & cells$column == cells$row[1])) return(cells)
  Map(c, cells, list(cells$column[1], cells$row[1], 0))
}

network_attribute <- function(x, name) {
  found <- NULL
  if (inherits(x, "network")) found <- network::get.network.attribute(x, name)
  if (inherits(x, "igraph")) found <- igraph::graph_attr(x, name)
  found %||% fail("there is no network attribute ", listed(name), ".")
}

# The nodes that rows or columns stand for. As in ergm they go by position, unless their names are
# those of the nodes in another order.
aligned <- function(names, nodes, graph) {
  ids <- graph$ids[nodes]
  names <- as.character(names)
  has_names <- graph$named && !anyDuplicated(ids) && setequal(names, ids)
  if (!has_names && graph$is_unordered) {
    fail("the covariate is not named by the nodes, and an edge list gives them no order. ",
         "Give 'vertices'.")
  }
  if (!has_names || identical(names, ids)) return(nodes)
  if (!graph$is_unordered) {
    warn("An edge covariate has the network's nodes in another order. They are matched by name, ",
         "where ergm would go by position.")
  }
  nodes[match(names, ids)]
}

matrix_covariate <- function(x, graph) {
  rows <- columns <- seq_len(graph$size)
  if (!is.null(graph$second) && nrow(x) != graph$size) {
    rows <- which(!graph$second)
    columns <- which(graph$second)
  }
  if (nrow(x) != length(rows) || ncol(x) != length(columns)) {
    fail("the matrix must be ", length(rows), " by ", length(columns), ", and is ", nrow(x), " by ",
         ncol(x), ".")
  }
  is_square <- identical(rows, columns)
  row_names <- rownames(x) %||% if (is_square) colnames(x)
  column_names <- colnames(x) %||% if (is_square) row_names
  if (is_square && identical(make.names(row_names), column_names)) column_names <- row_names
  ordered_rows <- aligned(row_names, rows, graph)
  same <- is_square && identical(row_names, column_names)
  columns <- if (same) ordered_rows else aligned(column_names, columns, graph)
  cells <- matrix_cells(x)
  list(row = ordered_rows[cells$row], column = columns[cells$column], value = cells$value)
}

graph_covariate <- function(listing, attribute, graph) {
  if (listing$size != graph$size) {
    fail("the covariate has ", listing$size, " nodes, and the network ", graph$size, ".")
  }
  value <- if (is.null(attribute)) rep(1, length(listing$from)) else listing$values[[attribute]]
  if (!is.numeric(value) && !is.logical(value)) {
    fail("the covariate has no numeric edge attribute ", listed(attribute), ".")
  }
  value <- replace(as.double(value), which(listing$values[["na"]] %in% TRUE), NA)
  nodes <- aligned(listing$ids, seq_len(graph$size), graph)
  pairs <- cbind(nodes[listing$from], nodes[listing$to])
  if (!listing$directed || !is.null(graph$second)) {
    pairs <- rbind(pairs, pairs[, 2:1, drop = FALSE])
    value <- c(value, value)
  }
  kept <- pairs[, 1] != pairs[, 2] & !value %in% 0
  keys <- (pairs[kept, 1] - 1) * graph$size + pairs[kept, 2]
  if (anyDuplicated(keys)) fail("the covariate has a pair twice.")
  list(row = pairs[kept, 1], column = pairs[kept, 2], value = value[kept])
}
