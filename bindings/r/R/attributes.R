# Vertex attributes, in each of the ways in which ergm lets a term give them.

# The attribute's columns, by name, with a value for each node. `mode` is that of the term, or NA.
# Where several columns make one category, attr(, "label") is its name.
attribute_columns <- function(given, expression, graph, mode) {
  if (is.character(given) && !inherits(given, "AsIs")) {
    unknown <- setdiff(given, names(graph$attributes))
    if (length(unknown) > 0) {
      known <- setdiff(names(graph$attributes), "na")
      fail("there is no vertex attribute ", listed(unknown), ". ",
           if (length(known) > 0) paste0("The network has ", listed(known), ".") else
             "The network has none. For a matrix or a data frame, give them in 'vertices'.")
    }
    columns <- lapply(graph$attributes[given], for_each_node, graph, mode)
    return(structure(columns, label = paste(given, collapse = ".")))
  }
  values <- computed_attribute(given, graph)
  label <- attr(values, "name", exact = TRUE) %||% without_spaces(expression)
  columns <- if (is.matrix(values)) asplit(unclass(values), 2) else values
  if (!is.list(columns)) columns <- list(columns)
  if (length(columns) == 1) {
    names(columns) <- label
  } else if (is.null(names(columns)) || any(grepl("^[0-9]*$", names(columns)))) {
    names(columns) <- paste(label, seq_along(columns), sep = ".")
  }
  structure(lapply(columns, for_each_node, graph, mode), label = label)
}

without_spaces <- function(expression) gsub("\\s", "", deparse1(expression))

# The values of a formula, a function or I(), with their name, if any, in attr(, "name").
computed_attribute <- function(given, graph) {
  if (inherits(given, "formula")) {
    scope <- c(graph$attributes, list(. = graph$source, .nw = graph$source))
    values <- eval(given[[length(given)]], scope, environment(given))
    label <- if (length(given) == 3) eval(given[[2]], environment(given)) else
      without_spaces(given[[2]])
  } else if (is.function(given)) {
    values <- given(graph$source)
    label <- strtrim(without_spaces(body(given)), 80)
  } else if (inherits(given, "AsIs")) {
    values <- given
    label <- NULL
  } else {
    fail("a vertex attribute must be a name, a formula, a function, or values in I().")
  }
  if (is.function(values) || inherits(values, "formula")) return(computed_attribute(values, graph))
  if (is.null(values)) fail("the attribute is NULL.")
  attr(values, "name") <- attr(values, "name", exact = TRUE) %||% label
  values
}

in_mode <- function(graph, mode) {
  if (is.na(mode) || is.null(graph$second)) rep(TRUE, graph$size) else graph$second == (mode == 2)
}

for_each_node <- function(values, graph, mode) {
  class(values) <- setdiff(oldClass(values), "AsIs")
  if (!is.atomic(values)) fail("the attribute must have one value for each node.")
  if (length(values) == graph$size) return(values)
  wanted <- in_mode(graph, mode)
  if (length(values) == 0 || sum(wanted) %% length(values) != 0) {
    fail("the attribute has ", counted(length(values), "value"), " for ", sum(wanted), " nodes.")
  }
  values[replace(rep(NA_integer_, graph$size), wanted, rep_len(seq_along(values), sum(wanted)))]
}
