# Errors and warnings have classes, so that a script can catch ours alone.

fail <- function(...) {
  stop(errorCondition(paste0(...), class = "vrbea_error"))
}

warn <- function(..., class = NULL) {
  warning(warningCondition(paste0(...), class = c(class, "vrbea_warning")))
}

listed <- function(names) paste0("'", names, "'", collapse = ", ")

counted <- function(count, noun) paste0(number_text(count), " ", noun, if (count != 1) "s")

refuse_dots <- function(...) {
  if (...length() == 0) return(invisible())
  names <- setdiff(...names(), c("", NA))
  fail("vrbea does not support ",
       if (length(names) > 0) paste("the argument", listed(names)) else "further arguments", ".")
}

check_count <- function(value, name) {
  is_count <- is.numeric(value) && length(value) == 1 && is.finite(value) && value == round(value)
  if (!is_count || value < 1) fail("'", name, "' must be a whole number from 1 up.")
  value
}

`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value
