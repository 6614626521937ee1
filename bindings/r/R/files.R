# Fits as the program's files, and what the program makes of those.

vrbea_save <- function(fit, file) {
  writeBin(check_fit(fit)$saved, file)
  invisible(file)
}

vrbea_load <- function(file) {
  path <- normalizePath(file, mustWork = FALSE)
  output <- with_folder(function(folder) run_program(c("report", path, "--json"), folder))
  warn_unless_converged(new_fit(read_json(output), read_bytes(path)))
}

# Calls action(folder) where the fit is the file fit.h5.
with_saved_fit <- function(fit, action) {
  with_folder(function(folder) {
    vrbea_save(fit, file.path(folder, "fit.h5"))
    action(folder)
  })
}

# The program runs in another folder.
absolute <- function(file) {
  if (!is.null(file)) file.path(normalizePath(dirname(file), mustWork = FALSE), basename(file))
}

vrbea_report <- function(fit, file) {
  with_saved_fit(fit, function(folder) {
    run_program(c("report", "fit.h5", flags(list(html = absolute(file)))), folder)
  })
  invisible(file)
}

vrbea_compare <- function(..., format = c("text", "latex", "csv", "html"), file = NULL) {
  fits <- list(...)
  if (length(fits) == 1 && identical(class(fits[[1]]), "list")) fits <- fits[[1]]
  text <- comparison(fits, match.arg(format))
  if (!is.null(file)) write_text(text, file)
  table <- structure(text, class = "vrbea_table")
  if (is.null(file)) table else invisible(table)
}

comparison <- function(fits, format) {
  if (length(fits) == 0) fail("There are no fits to compare.")
  names <- names(fits) %||% character(length(fits))
  names[names == ""] <- paste("Model", which(names == ""))
  if (any(grepl(",", names, fixed = TRUE))) fail("The name of a fit cannot have a comma.")
  with_folder(function(folder) {
    files <- sprintf("model-%d.h5", seq_along(fits))
    Map(vrbea_save, fits, file.path(folder, files))
    chosen <- switch(format, text = NULL, html = "--html=table.html", paste0("--", format))
    text <- run_program(c("compare", files, flags(list(names = names)), chosen), folder)
    if (format == "html") read_text(file.path(folder, "table.html")) else text
  })
}

print.vrbea_table <- function(x, ...) {
  writeLines(x)
  invisible(x)
}
