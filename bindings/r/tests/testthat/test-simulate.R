test_that("draws are objects like the network, and have their statistics", {
  graph <- igraph::permute(igraph::graph_from_incidence_matrix(two_mode), 24:1)
  cases <- list(
    list(net, ~edges + nodematch("team")), list(as_igraph(arcs, TRUE), ~edges + nodeocov("x")),
    list(arcs, ~edges + ostar(2)), list(two_mode, ~edges + b1star(2)), list(graph, ~b2star(2)),
    list(Matrix::Matrix(arcs, sparse = TRUE), ~edges + istar(2)),
    list(network::network(two_mode, bipartite = 10, directed = FALSE), ~edges + b1star(2))
  )
  for (case in cases) {
    count <- length(all.vars(case[[2]])) + 1
    drawn <- vrbea_simulate(case[[2]], 2, 1, coef = c(-1.5, 0.05)[(3 - count):2], basis = case[[1]])
    expect_identical(class(drawn[[2]]), class(case[[1]]))
    expect_equal(vrbea_stats(case[[2]], drawn[[2]]), attr(drawn, "stats")[2, ], ignore_attr = TRUE)
  }
  expect_equal(network::as.sociomatrix(net), ties)
})

fit <- vrbea(net ~ edges + nodematch("team"))

test_that("a fit's draws centre on the observed statistics", {
  drawn <- simulate(fit, nsim = 400, seed = 1, output = "stats")
  expect_lt(max(abs(colMeans(drawn) - fit$table$observed) / apply(drawn, 2, sd)), 4 / sqrt(400))
  expect_lt(mean(simulate(fit, 5, 1, coef = c(-5, 0), output = "stats")[, "edges"]), 8)
})

test_that("simulate() has ergm's outputs", {
  one <- simulate(fit, seed = 3, monitor = ~triangle)
  expect_equal(attr(one, "stats")[[1, "triangle"]], triangles(network::as.sociomatrix(one)))
  expect_equal(simulate(fit, seed = 3, output = "edgelist")[, ], network::as.edgelist(one)[, ])
  expect_output(print(simulate(fit, 2)), "2 simulated networks")
  expect_s3_class(simulate(net ~ edges, coef = -1), "network")
  expect_warning(simulate(fit, coef = coef(fit)), NA)
  expect_warning(simulate(fit, coef = rev(coef(fit))), "taken by position")
  expect_error(simulate(fit, esteq = TRUE), "'esteq'")
})

test_that("draws keep the constraints", {
  model <- ~edges + nodematch("team")
  drawn <- vrbea_simulate(model, coef = c(0, 0), constraints = ~bd(maxout = 2), basis = arcs,
                          vertices = nodes, seed = 1)
  expect_equal(max(rowSums(drawn)), 2)
  expect_error(vrbea_simulate(net ~ triangle, coef = 0, constraints = ~degrees), "on the fit")
  expect_error(vrbea_simulate(net ~ edges, coef = 0, constraints = ~blocks("team", levels2 = 1)),
               "Only a fit's draws")
  fixed <- simulate(vrbea(net ~ nodematch("team"), constraints = ~degrees, seed = 1), seed = 1)
  expect_equal(rowSums(network::as.sociomatrix(fixed)), rowSums(ties))
})

test_that("the draws of a loaded fit are edge lists that keep their isolates", {
  loaded <- vrbea_load(vrbea_save(fit, withr::local_tempfile()))
  drawn <- simulate(loaded, seed = 1, coef = c(-4, 0))
  expect_stats(drawn ~ edges + isolates,
               c(attr(drawn, "stats")[[1]], 24 - length(unique(unlist(drawn)))))
})

test_that("gof() counts the network, and plots", {
  check <- gof(fit, control = control.gof.ergm(nsim = 20, seed = 1))
  expect_named(check, c("degree", "esp", "distance", "model"))
  expect_equal(check$degree$observed, tabulate(rowSums(ties) + 1, nrow(check$degree)))
  expect_equal(check$model$observed, fit$table$observed)
  expect_output(print(check), "20 simulated networks.*Degree")
  expect_named(gof(fit ~ espartners - model, nsim = 10), "esp")
  expect_warning(gof(fit, GOF = ~idegree, nsim = 10), "but not 'idegree'")
  expect_error(gof(1), "needs a fit")

  withr::local_pdf(NULL)
  before <- par("mfrow", "mar")
  for (drawn in list(fit, check, gof(vrbea(arcs ~ edges), nsim = 10))) expect_silent(plot(drawn))
  expect_equal(par("mfrow", "mar"), before)
})
