# The models of ergm's reference results, as a user would write them in R.

reference_network <- function(case, folder) {
  read <- function(name) read.csv(file.path(folder, case$network, name))
  vertices <- read("nodes.csv")
  empty <- network::network.initialize(
    nrow(vertices), directed = identical(case$kind, "directed"),
    bipartite = if (identical(case$kind, "bipartite")) sum(vertices$mode == 1) else FALSE
  )
  with_edges <- function(name, ...) {
    edges <- read(name)
    network::add.edges(network::network.copy(empty), edges$from, edges$to, ...)
  }
  net <- with_edges("edges.csv")
  for (name in names(vertices)) network::set.vertex.attribute(net, name, vertices[[name]])
  for (name in names(case$edgecov)) {
    network::set.network.attribute(net, name, with_edges(case$edgecov[[name]]))
  }
  if (!is.null(case$missing)) net[as.matrix(read(case$missing))] <- NA
  net
}

test_that("the statistics and exact fits are ergm's", {
  folder <- file.path(Sys.getenv("VRBEA_REFERENCE_DIR"), "networks")
  skip_if_not(nzchar(Sys.getenv("VRBEA_REFERENCE_DIR")), "VRBEA_REFERENCE_DIR is not set")
  files <- file.path(folder, c("ergm-results.json", "ergm-results-wider.json"))
  cases <- do.call(c, lapply(files, jsonlite::read_json))
  is_quick <- function(case) is.null(case$curved) && case$network != "polblogs"
  for (case in Filter(is_quick, cases)) {
    net <- reference_network(case, folder)
    model <- as.formula(paste("net ~", case$model))
    counts <- vrbea_stats(model)
    expect_equal(unname(counts), as.double(case$observed), label = case$model)
    expect_equal(gsub("OTP.", "", names(counts)), gsub("OTP.", "", unlist(case$terms)))
    if (is.null(case[["loglik"]])) next
    fit <- suppressWarnings(vrbea(model, offset.coef = as.double(case$offset_coef)))
    expect_equal(unname(coef(fit)), as.double(case$mple$estimate), tolerance = 1e-4,
                 label = case$model)
  }
})
