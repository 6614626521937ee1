# How text and numbers travel to the program and back.

as_utf8 <- function(text) {
  # In the C locale, enc2utf8() would spell out the bytes of text that is UTF-8 already.
  is_unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(is_unmarked)) Encoding(text[is_unmarked]) <- "UTF-8"
  enc2utf8(text)
}

# UTF-8 that R passes on unchanged, whatever the locale.
as_bytes <- function(text) `Encoding<-`(as_utf8(text), "unknown")

# Distinct labels that stay distinct where the program trims them, and would not count as missing.
as_labels <- function(text) {
  text <- trimws(gsub("[\001-\037]", " ", as_utf8(text)))
  make.unique(replace(text, text == "", "(blank)"))
}

# The shorter of 15 and 17 digits that gives the same number back.
number_text <- function(numbers) {
  numbers <- as.double(numbers)
  text <- sprintf("%.15g", numbers)
  inexact <- which(is.finite(numbers))
  inexact <- inexact[as.double(text[inexact]) != numbers[inexact]]
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  text
}

quoted_cells <- function(text) paste0("\"", gsub("\"", "\"\"", text, fixed = TRUE), "\"")

# The columns hold integers, or cells that are ready for the file. Returns the file's name.
write_table <- function(columns, folder, name) {
  cells <- lapply(columns, function(one) if (is.integer(one)) sprintf("%d", one) else one)
  rows <- do.call(paste, c(unname(cells), sep = ","))
  write_text(c(paste(quoted_cells(names(columns)), collapse = ","), rows), file.path(folder, name))
  name
}

write_text <- function(lines, path) writeLines(as_utf8(lines), path, useBytes = TRUE)

read_text <- function(path) {
  paste(readLines(path, encoding = "UTF-8", warn = FALSE), collapse = "\n")
}

read_bytes <- function(path) readBin(path, "raw", file.size(path))

# The cells of the program's CSV, as a matrix of text whose columns have the header's names.
read_cells <- function(text) {
  cells <- function(...) {
    scan(text = text, what = "", sep = ",", quote = "\"", na.strings = character(), quiet = TRUE,
         ...)
  }
  header <- cells(nlines = 1)
  matrix(cells(skip = 1), ncol = length(header), byrow = TRUE, dimnames = list(NULL, header))
}

read_json <- function(text) jsonlite::parse_json(text)

# JSON has null for an unknown number, and "Inf" and "-Inf" in quotes.
json_number <- function(value) as.double(value %||% NA)

json_numbers <- function(values) vapply(values, json_number, 0)

json_matrix <- function(rows, ...) {
  matrix(json_numbers(do.call(c, rows)), length(rows), byrow = TRUE, ...)
}

# A data frame with the rows' names, and a column of numbers for each key.
json_table <- function(rows, keys) {
  columns <- sapply(keys, function(key) json_numbers(lapply(rows, `[[`, key)), simplify = FALSE)
  data.frame(name = vapply(rows, `[[`, "", "name"), columns)
}
