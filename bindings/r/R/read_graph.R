# Reads each kind of object into a listing, which is a list of:
#   ids         the nodes' names, or NULL
#   size        their number
#   directed
#   second      for each node, whether it is of mode 2; NULL in a one-mode network
#   from, to    the positions of the ends of the listed pairs
#   values      the pairs' attributes, by name; `weight` and `na` say which pairs are ties
#   attributes  the nodes' attributes, by name
#   is_table    TRUE if the object is an edge list; `is_unordered` if nothing else gave its nodes

read_listing <- function(x, directed = NULL, bipartite = NULL, vertices = NULL) {
  if (!is.null(directed) && !isTRUE(directed) && !isFALSE(directed)) {
    fail("'directed' must be TRUE or FALSE.")
  }
  if (inherits(x, c("network", "igraph"))) {
    listing <- if (inherits(x, "network")) network_listing(x) else igraph_listing(x)
    if (!is.null(vertices)) fail("'vertices' is for a matrix or a data frame.")
    if (!is.null(directed) && directed != listing$directed) {
      fail("'directed' contradicts the network, which is ", if (directed) "un", "directed.")
    }
  } else if (is_edge_list(x)) {
    listing <- table_listing(x, directed, bipartite, vertices)
  } else if (is.matrix(x) || is.data.frame(x) || inherits(x, "Matrix")) {
    listing <- matrix_listing(x, directed, bipartite, vertices)
  } else {
    fail("A network must be a network object, an igraph graph, a matrix or a data frame, not a ",
         class(x)[1], ".")
  }
  with_modes(listing, bipartite)
}

with_modes <- function(listing, bipartite) {
  if (isFALSE(bipartite)) {
    listing$second <- NULL
  } else if (is.numeric(bipartite)) {
    listing$second <- seq_len(listing$size) > check_count(bipartite, "bipartite")
  } else if (is.character(bipartite)) {
    modes <- listing$attributes[[bipartite]]
    if (anyNA(modes) || length(unique(modes)) != 2) {
      fail("'bipartite' must name a vertex attribute that has two values, and one for each node.")
    }
    listing$second <- modes != sort(unique(modes))[1]
  } else if (!is.null(bipartite) && is.null(listing$second)) {
    fail("The network does not show its modes. Name their vertex attribute in 'bipartite'.")
  }
  listing
}

# A network object has a list of values. Unlike unlist(), this keeps a place for each of them.
simplified <- function(values) {
  values[lengths(values) == 0] <- NA
  if (any(lengths(values) != 1)) return(values)
  is_factor <- vapply(values, is.factor, NA)
  if (!any(is_factor)) return(unlist(values, use.names = FALSE))
  labels <- vapply(values, as.character, "")
  factor(labels, unique(c(unlist(lapply(values[is_factor], levels)), labels)))
}

by_attribute <- function(records) {
  names <- unique(unlist(lapply(records, names)))
  sapply(names, function(name) simplified(lapply(records, `[[`, name)), simplify = FALSE)
}

network_listing <- function(x) {
  if (network::is.hyper(x)) fail("vrbea does not fit hypergraphs.")
  settings <- names(network::get.network.attribute(x, "ergm"))
  if (length(settings) > 0) {
    fail("The network carries ergm's settings ", listed(settings), ", which vrbea does not read. ",
         "Delete its network attribute 'ergm', and give any constraints as an argument.")
  }
  if (network::has.loops(x)) warn("The network allows loops, but the model has none.")
  edges <- x$mel[network::valid.eids(x)]
  attributes <- by_attribute(x$val)
  if (any(attributes[["na"]] %in% TRUE)) fail("vrbea does not support missing vertices.")
  size <- network::network.size(x)
  first_mode <- network::get.network.attribute(x, "bipartite")
  list(ids = attributes[["vertex.names"]], size = size, directed = network::is.directed(x),
       second = if (network::is.bipartite(x)) seq_len(size) > first_mode,
       from = vapply(edges, `[[`, 0, "outl"), to = vapply(edges, `[[`, 0, "inl"),
       values = by_attribute(lapply(edges, `[[`, "atl")), attributes = attributes)
}

igraph_listing <- function(x) {
  ends <- igraph::as_edgelist(x, names = FALSE)
  attributes <- igraph::vertex_attr(x)
  type <- attributes[["type"]]
  list(ids = attributes[["name"]], size = igraph::vcount(x), directed = igraph::is_directed(x),
       second = if (is.logical(type) && !anyNA(type)) type,
       from = ends[, 1], to = ends[, 2], values = igraph::edge_attr(x), attributes = attributes)
}

is_edge_list <- function(x) {
  if (inherits(x, "edgelist")) return(TRUE)
  if (!is.matrix(x) && !is.data.frame(x)) return(FALSE)
  if (ncol(x) < 2 || !is.null(named_ends(x))) return(ncol(x) >= 2)
  if (is.data.frame(x)) refuse_names_in_a_column(x)
  cells <- as.matrix(x)
  if (is.character(cells)) return(TRUE)
  if (all(cells %in% c(0, 1, NA)) && nrow(x) > 1) return(FALSE)
  if (ncol(x) == 2) return(TRUE)
  is_square <- nrow(x) == ncol(x) && all(diag(cells) %in% c(0, NA))
  is.data.frame(x) && !is_square
}

refuse_names_in_a_column <- function(x) {
  if (min(dim(x)) <= 2) return(invisible())
  is_binary <- !is.numeric(x[[1]]) && all(as.matrix(x[-1]) %in% c(0, 1, NA))
  if (is_binary || identical(make.names(x[[1]]), make.names(names(x)[-1]))) {
    fail("The data frame looks like a matrix with its row names in the first column. Read it with ",
         "row.names = 1. If it is an edge list, name its columns 'from' and 'to'.")
  }
}

named_ends <- function(x) {
  for (pair in list(c("from", "to"), c("source", "target"), c("ego", "alter"), c("tail", "head"))) {
    columns <- match(pair, tolower(colnames(x)))
    if (!anyNA(columns)) return(columns)
  }
}

id_text <- function(ids) {
  if (anyNA(ids)) fail("An id of a node is NA.")
  if (!is.numeric(ids)) return(as.character(ids))
  distinct <- unique(ids)
  number_text(distinct)[match(ids, distinct)]
}

vertex_ids <- function(vertices) {
  if (!is.data.frame(vertices)) fail("'vertices' must be a data frame whose first column is ids.")
  ids <- id_text(vertices[[1]])
  if (anyDuplicated(ids)) fail("'vertices' lists ", listed(ids[anyDuplicated(ids)]), " twice.")
  ids
}

positions <- function(wanted, ids) {
  found <- match(wanted, ids)
  if (anyNA(found)) fail("'vertices' lacks the node ", listed(wanted[is.na(found)][1]), ".")
  found
}

say_undirected <- function(what) {
  message("Reading the ", what, " as undirected. Give directed = TRUE or FALSE to say which it is.")
}

# What statnet's as.edgelist() and our simulate() have noted on a table.
noted <- function(x, name) attr(x, name, exact = TRUE)

table_listing <- function(x, directed, bipartite, vertices) {
  table <- as.data.frame(if (is.matrix(x)) unclass(x) else x, stringsAsFactors = FALSE)
  ends <- named_ends(table) %||% 1:2
  from <- id_text(table[[ends[1]]])
  to <- id_text(table[[ends[2]]])
  vertices <- vertices %||% noted(x, "vertices")
  directed <- directed %||% noted(x, "directed")
  ids <- if (!is.null(vertices)) vertex_ids(vertices) else unique(c(from, to))
  if (is.null(vertices) && !is.null(noted(x, "n"))) ids <- id_text(seq_len(noted(x, "n")))
  second <- noted(x, "second") %||% if (isTRUE(bipartite)) modes_of_columns(ids, from, to)
  if (is.numeric(noted(x, "bipartite"))) second <- seq_along(ids) > noted(x, "bipartite")
  if (is.null(directed) && is.null(bipartite)) say_undirected("edge list")
  list(ids = ids, size = length(ids), directed = isTRUE(directed), second = second,
       from = positions(from, ids), to = positions(to, ids),
       values = pair_values(table[-ends]), attributes = as.list(vertices), is_table = TRUE,
       is_unordered = is.null(vertices) && is.null(noted(x, "n")))
}

modes_of_columns <- function(ids, from, to) {
  unclear <- (ids %in% from) == (ids %in% to)
  if (any(unclear)) {
    fail("The node ", listed(ids[unclear][1]), " is in both columns or in neither, so its mode is ",
         "unknown. Name the modes' column of 'vertices' in 'bipartite'.")
  }
  ids %in% to
}

pair_values <- function(columns) {
  values <- as.list(columns)
  weight <- grep("^(weight|w|value|strength|count|freq)$", names(values), ignore.case = TRUE)
  if (length(weight) > 0) {
    values[["weight"]] <- values[["weight"]] %||% values[[weight[1]]]
  } else if (length(setdiff(names(values), "na")) > 0) {
    warn("Every row of the edge list counts as a tie, whatever it has in ",
         listed(setdiff(names(values), "na")), ". In a column called 'weight', 0 would mean no ",
         "tie, and NA a missing one.")
  }
  values
}

# The cells that are not 0, as rows, columns and values.
matrix_cells <- function(x) {
  is_sparse <- inherits(x, "Matrix")
  if (!is_sparse && !is.numeric(x) && !is.logical(x)) fail("A matrix must hold numbers.")
  find <- if (is_sparse) Matrix::which else which
  cells <- unname(rbind(find(x != 0, arr.ind = TRUE), find(is.na(x), arr.ind = TRUE)))
  list(row = cells[, 1], column = cells[, 2], value = as.double(x[cells]))
}

is_symmetric <- function(cells) {
  one <- order(cells$row, cells$column)
  other <- order(cells$column, cells$row)
  all(cells$row[one] == cells$column[other], cells$column[one] == cells$row[other]) &&
    isTRUE(all.equal(cells$value[one], cells$value[other], tolerance = 1e-12))
}

# Whether the columns are the nodes that the rows are. read.csv() turns the name "1" into "X1".
has_one_mode <- function(x) {
  rows <- rownames(x)
  columns <- colnames(x)
  nrow(x) == ncol(x) &&
    (is.null(rows) || is.null(columns) || setequal(rows, columns) ||
       identical(make.names(rows), columns) || identical(paste0("V", seq_along(rows)), columns))
}

matrix_listing <- function(x, directed, bipartite, vertices) {
  if (is.data.frame(x)) x <- as.matrix(x)
  if (isTRUE(bipartite) || !has_one_mode(x)) {
    listing <- two_mode_listing(x, directed, bipartite)
  } else {
    listing <- one_mode_listing(x, directed)
  }
  if (is.null(vertices)) return(listing)
  if (!is.data.frame(vertices) || nrow(vertices) != listing$size) {
    fail("'vertices' must be a data frame with a row for each of the ", listing$size, " nodes.")
  }
  if (!is.null(listing$ids)) {
    vertices <- vertices[positions(listing$ids, vertex_ids(vertices)), , drop = FALSE]
  } else if (setequal(vertices[[1]], seq_len(listing$size)) && is.unsorted(vertices[[1]])) {
    warn("The first column of 'vertices' numbers the nodes in another order, but the matrix has ",
         "no names, so its rows are taken by position.")
  }
  listing$attributes <- as.list(vertices)
  listing
}

two_mode_listing <- function(x, directed, bipartite) {
  cells <- matrix_cells(x)
  is_evident <- nrow(x) != ncol(x) && all(cells$value %in% c(1, NA))
  if (!isTRUE(bipartite) && !(is.null(bipartite) && is_evident)) {
    fail("The matrix's columns are not the nodes that its rows are. If they are a second mode, ",
         "give bipartite = TRUE. If it is an edge list, name its columns 'from' and 'to'.")
  }
  list(ids = if (!is.null(rownames(x)) && !is.null(colnames(x))) c(rownames(x), colnames(x)),
       size = sum(dim(x)), directed = isTRUE(directed), second = rep(c(FALSE, TRUE), dim(x)),
       from = cells$row, to = nrow(x) + cells$column, values = list(weight = cells$value))
}

one_mode_listing <- function(x, directed) {
  ids <- rownames(x) %||% colnames(x)
  if (!is.null(colnames(x)) && !anyDuplicated(ids) && setequal(ids, colnames(x))) {
    x <- x[, match(ids, colnames(x)), drop = FALSE]
  }
  cells <- matrix_cells(x)
  symmetric <- is_symmetric(cells)
  if (is.null(directed) && symmetric) say_undirected("symmetric matrix")
  if (isFALSE(directed) && !symmetric) fail("'directed' is FALSE, but the matrix is not symmetric.")
  one_sided <- all(cells$row <= cells$column) || all(cells$row >= cells$column)
  if (is.null(directed) && !symmetric && one_sided) {
    warn("All ties lie on one side of the diagonal, and are read as arcs. If they are undirected, ",
         "fill in the other side; if not, give directed = TRUE.")
  }
  directed <- directed %||% !symmetric
  kept <- directed | cells$row <= cells$column
  list(ids = ids, size = nrow(x), directed = directed, from = cells$row[kept],
       to = cells$column[kept], values = list(weight = cells$value[kept]))
}
