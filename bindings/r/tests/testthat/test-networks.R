test_that("every kind of object gives the same undirected network", {
  model <- ~edges + triangle + nodematch("team") + nodecov("x")
  expected <- c(sum(ties) / 2, triangles(ties), sum(ties * same_team) / 2, sum(ties * nodes$x))
  expect_stats(model, expected, basis = net)
  expect_stats(model, expected, basis = as_igraph(ties))
  shuffled <- c(24:13, 1:12)
  for (x in list(ties, ties[, shuffled], ties == 1, as.data.frame(ties), edge_frame(ties),
                 as.matrix(edge_frame(ties)), Matrix::Matrix(ties, sparse = TRUE))) {
    expect_stats(model, expected, basis = x, directed = FALSE, vertices = nodes[shuffled, ])
  }
  expect_stats(model, expected, basis = unname(ties), directed = FALSE, vertices = nodes[-1])
  expect_warning(vrbea_stats(unname(arcs) ~ edges, vertices = data.frame(id = shuffled)),
                 "taken by position")
  expect_stats(network::as.edgelist(net) ~ edges + triangle, expected[1:2])
})

test_that("arcs keep their direction", {
  model <- ~edges + mutual + nodeocov("x")
  expected <- c(sum(arcs), sum(arcs * t(arcs)) / 2, sum(arcs * nodes$x))
  expect_stats(model, expected, basis = as_network(arcs, TRUE))
  expect_stats(model, expected, basis = as_igraph(arcs, TRUE))
  expect_stats(model, expected, basis = arcs, vertices = nodes)
  expect_stats(model, expected, basis = edge_frame(arcs, TRUE)[2:1], directed = TRUE,
               vertices = nodes)
  expect_message(vrbea_stats(ties ~ edges), "as undirected")
  expect_stats(ties ~ edges, sum(ties), directed = TRUE)
  expect_warning(vrbea_stats(ties * upper ~ edges), "one side of the diagonal")
  expect_error(vrbea_stats(arcs ~ edges, directed = FALSE), "not symmetric")
  expect_error(vrbea_stats(net ~ edges, directed = TRUE), "contradicts")
})

test_that("modes are taken from the object", {
  model <- ~b1star(2) + b2star(2)
  expected <- c(sum(choose(rowSums(two_mode), 2)), sum(choose(colSums(two_mode), 2)))
  graph <- igraph::graph_from_incidence_matrix(two_mode)
  expect_stats(model, expected, basis = two_mode)
  expect_stats(model, expected, basis = network::network(two_mode, bipartite = 10,
                                                         directed = FALSE))
  expect_stats(model, expected, basis = igraph::permute(graph, 24:1))
  expect_stats(model, expected, basis = igraph::as_data_frame(graph), bipartite = TRUE)
  expect_error(vrbea_stats(net ~ edges, bipartite = "team"), "'node [0-9]+' and 'node [0-9]+'")
})

test_that("missing ties are left out of the likelihood", {
  holes <- ties
  holes[1, 2:9] <- holes[2:9, 1] <- NA
  share <- mean(holes[upper], na.rm = TRUE)
  diag(holes) <- NA
  unobserved <- net
  unobserved[1, 2:9] <- NA
  listed <- cbind(edge_frame(upper), weight = holes[upper])
  fits <- list(vrbea(holes ~ edges, directed = FALSE), vrbea(unobserved ~ edges),
               vrbea(listed ~ edges, directed = FALSE))
  for (fit in fits) {
    expect_equal(coef(fit), c(edges = qlogis(share)), tolerance = 1e-7)
    expect_equal(nobs(fit), choose(24, 2) - 8)
  }
  expect_output(print(fit), "8 missing ties")
})

test_that("what is dropped or ignored gets a warning", {
  listed <- data.frame(from = c("a", "b", "c", "a"), to = c("b", "a", "c", "c"))
  expect_warning(expect_stats(listed ~ edges, 2, directed = FALSE), "1 repeated.*1 loop")
  expect_warning(expect_stats(3 * arcs ~ edges, sum(arcs)), "weights are ignored")
  expect_warning(vrbea_stats(cbind(listed[c(1, 4), ], tied = 0:1) ~ edges, directed = TRUE),
                 "'tied'")
  expect_error(vrbea_stats(listed ~ edges, vertices = data.frame(c("a", "b")), directed = TRUE),
               "lacks the node 'c'")
  for (x in list(ties, unname(ties), two_mode)) {
    expect_error(vrbea_stats(data.frame(id = rownames(x) %||% 1:24, x) ~ edges), "row.names = 1")
  }
})

test_that("isolates count, and large positions are written in full", {
  listed <- data.frame(from = 1, to = 1e5)
  expect_stats(listed ~ edges + isolates, c(1, 99999), directed = FALSE,
               vertices = data.frame(id = 1:100001))
  expect_stats(0 * ties ~ edges + isolates, c(0, 24), directed = FALSE)
})
