# Finds the program and runs it.

oldest_version <- "0.2.0"
seconds_to_stop <- 5  # mpirun takes one or two to end its ranks
not_converged_status <- 3L

# The programs whose version has been checked since R started.
checked_programs <- new.env()

how_to_get <- paste(
  "Build it with scripts/setup in a checkout of vrbea (see docs/install.md). Then put build/vrbea",
  "on the PATH, or name it with Sys.setenv(VRBEA = \"/path/to/build/vrbea\")."
)

# Sys.which() would start a shell.
find_executable <- function(name) {
  path <- path.expand(name)
  if (!grepl("/", name, fixed = TRUE)) {
    path <- file.path(strsplit(Sys.getenv("PATH"), ":", fixed = TRUE)[[1]], name)
  }
  path <- path[file.access(path, 1) == 0 & !dir.exists(path)]
  if (length(path) > 0) file.path(normalizePath(dirname(path[1])), basename(path[1]))
}

variable_or <- function(variable, otherwise) {
  if (nzchar(Sys.getenv(variable))) Sys.getenv(variable) else otherwise
}

vrbea_program <- function() {
  name <- variable_or("VRBEA", "vrbea")
  path <- find_executable(name)
  if (is.null(path)) {
    if (name == "vrbea") fail("The vrbea program is not on the PATH. ", how_to_get)
    fail("The variable VRBEA names '", name, "', which is no program. ", how_to_get)
  }
  key <- paste(path, file.mtime(path))
  if (is.null(checked_programs[[key]])) checked_programs[[key]] <- check_version(path)
  path
}

check_version <- function(path) {
  answer <- tryCatch(processx::run(path, "--version", error_on_status = FALSE),
                     error = function(error) list(stdout = "", stderr = conditionMessage(error)))
  version <- regmatches(answer$stdout, regexec("^vrbea ([0-9]+(\\.[0-9]+)+)", answer$stdout))[[1]]
  if (length(version) == 0) {
    fail("'", path, "' does not answer --version as vrbea does. ", how_to_get, "\n", answer$stderr)
  }
  if (numeric_version(version[2]) < oldest_version) {
    fail("'", path, "' is vrbea ", version[2], ", and this package needs ", oldest_version,
         " or later. ", how_to_get)
  }
  version[2]
}

launcher <- function(ranks) {
  if (is.null(ranks) || check_count(ranks, "ranks") == 1) return(character())
  name <- variable_or("VRBEA_MPIRUN", "mpirun")
  path <- find_executable(name)
  if (is.null(path)) {
    fail("'ranks' needs ", name, ", which was not found. Install Open MPI (openmpi-bin on ",
         "Debian), or name another launcher in the variable VRBEA_MPIRUN.")
  }
  c(path, "-n", number_text(ranks))
}

# list(inner_steps = 5, dense = TRUE) is --inner-steps=5 and --dense. NULL and FALSE give nothing.
flags <- function(values) {
  unlist(Map(function(name, value) {
    flag <- paste0("--", chartr("_.", "--", name))
    if (length(value) == 0 || isFALSE(value) || identical(value, "")) return(NULL)
    if (isTRUE(value)) return(flag)
    if (!is.atomic(value) || anyNA(value)) fail("'", name, "' must be numbers or text, without NA.")
    paste0(flag, "=", paste(if (is.numeric(value)) number_text(value) else value, collapse = ","))
  }, names(values), values), use.names = FALSE)
}

# Calls action(folder) with a new folder, which is gone afterwards.
with_folder <- function(action) {
  folder <- tempfile("vrbea", variable_or("VRBEA_TMPDIR", tempdir(check = TRUE)))
  if (!dir.create(folder, mode = "0700", showWarnings = FALSE)) {
    fail("Cannot make the folder '", folder, "'.")
  }
  folder <- normalizePath(folder)
  on.exit(unlink(folder, recursive = TRUE))
  action(folder)
}

# A message of the program in terms of the user's nodes and arguments, not our files and flags.
reworded <- function(text, ids = NULL) {
  if (!is.null(ids)) {
    # A position follows the word "node", or is one of a pair, which the node table has not.
    pattern <- "(?<=node ')\\d+(?=')"
    pair <- "|(?<=')\\d+(?=' (and|to) '\\d+')|((?<=\\d' and ')|(?<=\\d' to '))\\d+(?=')"
    found <- gregexpr(paste0(pattern, if (!startsWith(text, "nodes.csv")) pair), text, perl = TRUE)
    regmatches(text, found) <- list(ids[as.integer(regmatches(text, found)[[1]])])
  }
  spellings <- c(
    "^(edges|missing|nodes|edgecov-[0-9]+)\\.csv(:[0-9]+)?: " = "",
    "model-([0-9]+)\\.h5" = "model \\1", " in fit\\.h5" = "",
    "simulate --from" = "simulate() on the fit",
    "--(method|objective|schedule|scale) ([a-z-]+)" = "\\1 = \"\\2\"",
    "--directed" = "directed = TRUE", "--offset-coef" = "offset.coef", "--nodes" = "vertices",
    "--no-loglik" = "eval.loglik = FALSE", "--(bipartite|coef|constraints|start)\\b" = "\\1"
  )
  for (flag in names(spellings)) text <- gsub(flag, spellings[[flag]], text)
  text
}

stop_process <- function(process) {
  if (!process$is_alive()) return(invisible())
  terminate <- 15L  # which mpirun passes on to its ranks
  process$signal(terminate)
  process$wait(1000 * seconds_to_stop)
  process$kill_tree()
}

# Shows progress as it comes, and returns all other lines of standard error.
follow <- function(process, verbose) {
  kept <- character()
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    lines <- process$read_error_lines()
    is_progress <- grepl("^[^:]+: ([0-9.]+%|running) after ", lines)
    for (line in lines[is_progress | (verbose & !startsWith(lines, "vrbea: "))]) message(line)
    kept <- c(kept, lines[!is_progress])
  }
  process$wait()
  kept
}

# The error, with any lines that belong to it, up to the box that mpirun prints after it.
error_text <- function(lines, status) {
  first <- match(TRUE, startsWith(lines, "vrbea: error: "))
  if (is.na(first)) {
    how <- if (status < 0) paste("was ended by signal", -status) else paste("exited with", status)
    return(paste(c(paste0("The vrbea program ", how, "."), lines), collapse = "\n"))
  }
  lines <- lines[first:length(lines)]
  lines <- lines[cumsum(startsWith(lines, "-----")) == 0]
  sub("^vrbea: error: ", "", paste(lines, collapse = "\n"))
}

# Runs the program in `folder` and returns its standard output. Its warnings and errors become R's.
run_program <- function(arguments, folder, ids = NULL, ranks = NULL, verbose = FALSE) {
  command <- c(launcher(ranks), vrbea_program(), as_bytes(arguments))
  output <- file.path(folder, "output")
  process <- processx::process$new(command[1], command[-1], stdout = output, stderr = "|",
                                   wd = folder, encoding = "UTF-8")
  on.exit(suspendInterrupts(stop_process(process)))
  lines <- follow(process, isTRUE(verbose > 0))
  for (line in unique(grep("^vrbea: warning: ", lines, value = TRUE))) {
    warn(reworded(sub("^vrbea: warning: ", "", line), ids))
  }
  status <- process$get_exit_status()
  if (status != 0 && !(status == not_converged_status && arguments[1] == "fit")) {
    fail(reworded(error_text(lines, status), ids))
  }
  read_text(output)
}
