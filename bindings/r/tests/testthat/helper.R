# Seeded networks, and their statistics by plain loops.

set.seed(1)  # for the calls that take their seeds from R

nodes <- withr::with_seed(1, data.frame(
  id = sprintf("node %d", 1:24),
  size = factor(rep(c("small", "medium", "large"), 8), c("small", "medium", "large")),
  team = sample(c("red", "blue"), 24, replace = TRUE),
  x = stats::rnorm(24)
))

random_matrix <- function(directed = FALSE, seed = 1) {
  ties <- withr::with_seed(seed, matrix(stats::rbinom(24^2, 1, 0.2), 24))
  diag(ties) <- 0
  if (!directed) ties[lower.tri(ties)] <- t(ties)[lower.tri(ties)]
  structure(ties, dimnames = list(nodes$id, nodes$id))
}

edge_frame <- function(ties, directed = FALSE) {
  pairs <- which(ties != 0 & (directed | upper.tri(ties)), arr.ind = TRUE)
  data.frame(from = nodes$id[pairs[, 1]], to = nodes$id[pairs[, 2]])
}

as_network <- function(ties, directed = FALSE) {
  network::network(edge_frame(ties, directed), directed = directed, vertices = nodes)
}

as_igraph <- function(ties, directed = FALSE) {
  igraph::graph_from_data_frame(edge_frame(ties, directed), directed, nodes)
}

ties <- random_matrix()
arcs <- random_matrix(directed = TRUE)
two_mode <- arcs[1:10, 11:24]
net <- as_network(ties)
upper <- upper.tri(ties)
same_team <- outer(nodes$team, nodes$team, "==")

triangles <- function(ties) sum(diag(ties %*% ties %*% ties)) / 6

expect_stats <- function(formula, expected, ...) {
  testthat::expect_equal(unname(vrbea_stats(formula, ...)), unname(expected))
}

# A shell script in the place of the program, until the calling test ends.
local_program <- function(body, version = "0.2.0", frame = parent.frame()) {
  path <- withr::local_tempfile(.local_envir = frame)
  answer <- sprintf("if [ \"$1\" = --version ]; then echo vrbea %s; exit; fi", version)
  writeLines(c("#!/bin/sh", answer, body), path)
  Sys.chmod(path, "0700")
  withr::local_envvar(VRBEA = path, .local_envir = frame)
  path
}
