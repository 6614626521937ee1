# Turns a formula into the text that the program reads. Arguments are evaluated here, and what they
# give becomes a constant, a column of the node table or an edge covariate.

# The arguments of the terms and constraints that take a vertex attribute, in ergm's order.
# Other terms are passed on with their arguments as they come.
signatures <- local({
  of <- function(terms, ...) sapply(terms, function(term) c(...), simplify = FALSE)
  c(of(c("nodecov", "nodemain", "nodeocov", "nodeicov", "b1cov", "b2cov", "blockdiag"), "attr"),
    of("absdiff", "attr", "pow"),
    of("diff", "attr", "pow", "dir", "sign.action"),
    of(c("absdiffcat", "nodefactor", "nodeofactor", "nodeifactor", "b1factor", "b2factor"),
       "attr", "base", "levels"),
    of(c("nodematch", "match", "asymmetric"), "attr", "diff", "keep", "levels"),
    of("nodemix", "attr", "base", "b1levels", "b2levels", "levels", "levels2"),
    of("blocks", "attr", "b1levels", "b2levels", "levels", "levels2"),
    of("mutual", "same", "by", "diff", "keep", "levels"),
    of(c("kstar", "ostar", "istar", "b1star", "b2star"), "k", "attr", "levels"),
    of(c("degree", "odegree", "idegree"), "d", "by", "homophily", "levels"),
    of(c("b1degree", "b2degree"), "d", "by", "levels"),
    of(c("degrange", "odegrange", "idegrange", "b1degrange", "b2degrange"),
       "from", "to", "by", "homophily", "levels"),
    of(c("concurrent", "b1concurrent", "b2concurrent"), "by", "levels"),
    of(c("gwdegree", "gwodegree", "gwidegree", "gwb1degree", "gwb2degree"),
       "decay", "fixed", "attr", "cutoff", "levels"),
    of("b1nodematch", "attr", "diff", "keep", "beta", "alpha", "byb2attr", "levels"),
    of("b2nodematch", "attr", "diff", "keep", "beta", "alpha", "byb1attr", "levels"),
    of("edgecov", "x", "attrname"))
})

covariate_terms <- c("nodecov", "nodemain", "nodeocov", "nodeicov", "b1cov", "b2cov")
numeric_terms <- c(covariate_terms, "absdiff", "absdiffcat", "diff")

is_call_to <- function(expression, names) {
  is.call(expression) && is.name(expression[[1]]) && as.character(expression[[1]]) %in% names
}

# The right-hand side of a formula, as text. Whatever it needs is added to `inputs`.
formula_text <- function(formula, inputs) {
  paste(terms_text(formula[[length(formula)]], environment(formula), inputs), collapse = " + ")
}

# One string for each summand.
terms_text <- function(expression, env, inputs) {
  if (is_call_to(expression, c("+", "("))) {
    return(unlist(lapply(as.list(expression)[-1], terms_text, env, inputs)))
  }
  if (is_call_to(expression, c(":", "*"))) {
    sides <- vapply(as.list(expression)[-1], function(side) {
      terms <- terms_text(side, env, inputs)
      is_whole <- length(terms) == 1 && !is_call_to(side, "(")
      if (is_whole) terms else paste0("(", paste(terms, collapse = " + "), ")")
    }, "")
    return(paste(sides, collapse = as.character(expression[[1]])))
  }
  if (is_call_to(expression, "offset")) return(offset_text(expression, env, inputs))
  if (identical(expression, quote(.))) return(character())  # the network's own constraints: none
  call <- if (is.name(expression)) as.call(list(expression)) else expression
  if (!is.call(call) || !is.name(call[[1]]) || !is_name(as.character(call[[1]]))) {
    fail("'", deparse1(expression), "' is not a term.")
  }
  tryCatch(term_text(call, env, inputs), error = function(error) {
    fail("In the term ", deparse1(expression), ": ", conditionMessage(error))
  })
}

offset_text <- function(call, env, inputs) {
  if (length(call) != 2) fail("offset() takes one term. Give its coefficients in 'offset.coef'.")
  paste0("offset(", terms_text(call[[2]], env, inputs), ")")
}

is_name <- function(text) grepl("^[A-Za-z][A-Za-z0-9_.]*$", text)

term_text <- function(call, env, inputs) {
  term <- as.character(call[[1]])
  parameters <- signatures[[term]]
  if (!is.null(parameters)) call <- with_named_arguments(call, parameters)
  arguments <- lapply(as.list(call)[-1], eval, level_choosers(env))
  if (term == "edgecov") return(call_text(term, list(add_covariate(call, arguments, inputs))))
  key <- Find(function(name) !is.null(arguments[[name]]), c("attr", "by", "same"))
  if (is.null(parameters) || is.null(key)) return(call_text(term, arguments))

  mode <- attribute_mode(term, arguments)
  columns <- attribute_columns(arguments[[key]], call[[key]], inputs$graph, mode)
  if (!term %in% numeric_terms) {
    return(call_text(term, with_categories(term, arguments, key, columns, mode, inputs)))
  }
  if (length(columns) > 1 && !term %in% covariate_terms) fail("it takes one attribute.")
  unlist(Map(function(label, values) {
    if (!is.numeric(values) && !is.logical(values)) {
      fail("'", label, "' must be numbers. For categories, use nodefactor or nodematch.")
    }
    if (any(is.infinite(values))) fail("'", label, "' has an infinite value.")
    arguments[[key]] <- add_input(inputs, "columns", label, number_cells(values))
    call_text(term, arguments)
  }, names(columns), columns), use.names = FALSE)
}

# The mode whose nodes need the attribute, or NA for all nodes.
attribute_mode <- function(term, arguments) {
  if (endsWith(term, "star") || isTRUE(arguments[["homophily"]])) return(NA)
  match(sub("^(gw)?(b[12]).*", "\\2", term), c("b1", "b2"))
}

add_covariate <- function(call, arguments, inputs) {
  x <- arguments[["x"]]
  label <- arguments[["attrname"]] %||% if (is.character(x)) x else deparse1(call[["x"]])
  values <- covariate_values(x, arguments[["attrname"]], inputs$graph)
  add_input(inputs, "covariates", gsub("=+", "eq", label), values)  # in --edgecov, = ends the name
}

# R's own matching: by name, by the start of a name, and by position.
with_named_arguments <- function(call, parameters) {
  if ("attr" %in% parameters && !is.null(names(call))) {
    names(call)[names(call) == "attrname"] <- "attr"  # its name before ergm 3.10
  }
  empty <- stats::setNames(rep(alist(name = ), length(parameters)), parameters)  # nolint
  match.call(as.function(c(empty, list(NULL))), call)
}

call_text <- function(term, arguments) {
  if (length(arguments) == 0) return(term)
  names <- names(arguments) %||% character(length(arguments))
  if (!all(is_name(names) | names == "")) fail("it has no such argument.")
  if (identical(names[1], signatures[[term]][1])) names[1] <- ""
  values <- vapply(arguments, constant_text, "")
  paste0(term, "(", paste0(names, ifelse(names == "", "", "="), values, collapse = ", "), ")")
}

constant_text <- function(value) {
  if (is.null(value)) return("NULL")
  is_constant <- is.numeric(value) || is.logical(value) || is.character(value)
  if (!is_constant || length(dim(value)) > 1 || length(value) == 0) {
    fail("vrbea does not support this term with an argument that is ",
         if (length(value) == 0) "empty" else paste("a", class(value)[1]), ".")
  }
  parts <- if (is.numeric(value)) number_text(value) else as.character(value)
  # To ergm, numbers in I() are values and not positions, as text is to the program.
  if (is.character(value) || inherits(value, "AsIs")) {
    parts <- paste0("\"", gsub("([\"\\\\])", "\\\\\\1", as_utf8(parts)), "\"")
  }
  if (length(parts) == 1) parts else paste0("c(", paste(parts, collapse = ","), ")")
}
