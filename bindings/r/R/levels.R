# The levels of an attribute. R sorts them by the locale or by a factor's levels, and the program by
# its own rule. Where the two could differ, the term is told R's order in `levels`.

# A missing value is an empty cell. The program says so if the term needs that value.
number_cells <- function(values) {
  replace(if (is.logical(values)) as.character(values) else number_text(values), is.na(values), "")
}

# Several attributes make one, whose levels are their combinations.
combined <- function(columns) {
  if (length(columns) == 1) return(columns[[1]])
  pasted <- function(columns) do.call(paste, c(unname(columns), sep = "."))
  labels <- replace(pasted(columns), Reduce(`|`, lapply(columns, is.na)), NA)
  keys <- pasted(lapply(columns, function(one) if (is.factor(one)) as.integer(one) else one))
  factor(labels, unique(labels[order(keys)]))
}

# The term's arguments, with the attribute and the choices of its levels as the program takes them.
with_categories <- function(term, arguments, key, columns, mode, inputs) {
  graph <- inputs$graph
  values <- combined(columns)
  levels <- sort(unique(values))
  is_number <- is.numeric(values) || is.logical(values)
  labels <- if (is_number) number_cells(levels) else as_labels(as.character(levels))
  cells <- (if (is_number) labels else quoted_cells(labels))[match(values, levels)]
  arguments[[key]] <- add_input(inputs, "columns", attr(columns, "label"),
                                replace(cells, is.na(cells), ""))

  arguments <- without_old_spellings(term, arguments)
  by_mode <- term %in% c("nodemix", "blocks") && !is.null(graph$second)
  modes <- if (by_mode) c(b1levels = 1, b2levels = 2) else c(levels = mode)
  for (name in intersect(names(modes), signatures[[term]])) {
    present <- values[in_mode(graph, modes[[name]])]
    own <- labels[levels %in% present]
    if (name %in% names(arguments)) {
      chosen <- chosen_levels(arguments[[name]], present, graph)
    } else if (has_ordered_levels(term, arguments) && !is_in_order(own)) {
      chosen <- if (endsWith(term, "factor")) -1 else TRUE
    } else {
      next
    }
    arguments[[name]] <- level_references(own)[chosen]
  }
  if (is.matrix(arguments[["levels2"]])) {
    arguments[["levels2"]] <- chosen_cells(arguments[["levels2"]], graph)
  }
  arguments
}

# `keep` and `base` are older ways to give `levels`. The `base` of nodemix chooses cells instead.
without_old_spellings <- function(term, arguments) {
  old <- c("keep", if (endsWith(term, "factor")) "base")
  given <- intersect(old, names(arguments))
  if (length(given) > 0 && !"levels" %in% names(arguments)) {
    value <- arguments[[given]]
    if (given == "base") value <- if (any(value != 0)) -value
    arguments["levels"] <- list(value)
  }
  arguments[setdiff(names(arguments), old)]
}

# Whether the term's coefficients or cells follow the levels.
has_ordered_levels <- function(term, arguments) {
  if (grepl("match$|^asymmetric$", term) || !is.null(arguments[["same"]])) {
    return(isTRUE(as.logical(arguments[["diff"]])))
  }
  !endsWith(term, "star") && !isTRUE(arguments[["homophily"]])
}

# The labels' values if the program takes them for numbers, and else NULL.
label_numbers <- function(labels) {
  if (!all(grepl("^[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?$", labels))) return(NULL)
  if (!anyDuplicated(as.double(labels))) as.double(labels)
}

# Whether the program is sure to sort the labels as they stand.
is_in_order <- function(labels) {
  numbers <- label_numbers(labels)
  if (!is.null(numbers)) return(!is.unsorted(numbers))
  lower <- chartr("A-Z", "a-z", labels)
  all(grepl("^[a-z0-9]+$", lower, perl = TRUE)) &&
    identical(lower, sort(unique(lower), method = "radix"))
}

# The program writes numbers in its own way, so such levels go by their positions.
level_references <- function(labels) {
  numbers <- label_numbers(labels)
  if (is.null(numbers)) labels else rank(numbers)
}

# The positions, among the sorted values, that any of ergm's ways to choose levels gives.
chosen_levels <- function(choice, values, graph) {
  levels <- sort(unique(values))
  if (inherits(choice, "formula")) {
    scope <- list(. = levels, .levels = levels, .attr = values, .nw = graph$source)
    return(chosen_levels(eval(choice[[length(choice)]], scope, environment(choice)), values, graph))
  }
  if (is.function(choice)) {
    parameters <- names(formals(args(choice)))
    taken <- if ("..." %in% parameters) 3 else min(length(parameters), 3)
    choice <- do.call(choice, list(levels, values, graph$source)[seq_len(taken)])
    return(chosen_levels(choice, values, graph))
  }
  if (is.character(choice) || inherits(choice, c("factor", "AsIs"))) {
    found <- match(choice, levels)
    if (anyNA(found)) fail("there is no level ", listed(choice[is.na(found)]), ".")
    return(found)
  }
  found <- seq_along(levels)[choice %||% TRUE]
  if (length(found) == 0 || anyNA(found)) {
    fail("it must choose some of the attribute's ", counted(length(levels), "level"), ".")
  }
  found
}

# A logical matrix of pairs of levels, as a vector in the order of the cells.
chosen_cells <- function(choice, graph) {
  if (!is.logical(choice)) fail("vrbea takes a matrix for 'levels2' only if it is logical.")
  if (graph$directed || !is.null(graph$second)) return(as.vector(choice))
  (choice | t(choice))[upper.tri(choice, diag = TRUE)]
}

# Adds ergm's LARGEST and SMALLEST, for scripts that have not attached it.
level_choosers <- function(env) {
  if (exists("LARGEST", env)) return(env)
  chooser <- function(pick) {
    structure(function(levels, values) pick(tabulate(match(values, levels), length(levels))),
              class = "vrbea_chooser")
  }
  minus <- function(e1, e2) {
    if (!missing(e2)) return(e1 - e2)
    if (inherits(e1, "vrbea_chooser")) function(levels, values) -e1(levels, values) else -e1
  }
  list2env(list(LARGEST = chooser(which.max), SMALLEST = chooser(which.min), `-` = minus),
           parent = env)
}
