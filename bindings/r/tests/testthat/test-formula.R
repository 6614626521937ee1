ends <- function(values) c(tapply(rowSums(ties), values, sum))

test_that("arguments are evaluated in R", {
  degrees <- 3:5
  weights <- outer(nodes$x, nodes$x)
  team <- nodes$team
  expect_stats(net ~ degree(degrees) + edgecov(weights) + edgecov(outer(team, team, "==")),
               c(tabulate(rowSums(ties))[3:5], sum(ties * weights) / 2, sum(ties * same_team) / 2))
  expect_equal(vrbea_stats(net ~ nodecov(~x^2) + nodecov(~poly(x, 2)) + nodecov(I(nodes$x))),
               c("nodecov.x^2" = sum(ties * nodes$x^2),
                 "nodecov.poly(x,2)." = unname(colSums(rowSums(ties) * poly(nodes$x, 2))),
                 "nodecov.I(nodes$x)" = sum(ties * nodes$x)))
  expect_equal(summary(net ~ edges), c(edges = sum(ties) / 2))
  expect_equal(summary(y ~ x), summary.default(y ~ x))
})

test_that("two covariates with one name stay apart", {
  first <- structure(nodes$x, name = "x")
  second <- structure(-nodes$x, name = "x")
  expect_stats(net ~ nodecov(I(first)) + nodecov(I(second)), c(1, -1) * sum(ties * nodes$x))
})

test_that("a factor keeps its order of levels", {
  counts <- ends(nodes$size)
  expect_equal(vrbea_stats(net ~ nodefactor("size")),
               c(nodefactor.size.medium = counts[[2]], nodefactor.size.large = counts[[3]]))
  expect_stats(net ~ nodefactor("size", levels = -2) + nodefactor("size", base = 3) +
                 nodefactor("size", levels = c("large", "small")) +
                 nodefactor(~factor(c(30, 200, 1)[size], c(30, 200, 1))),
               counts[c(1, 3, 1, 2, 3, 1, 2, 3)])
  mixing <- rowsum(t(rowsum(ties, nodes$size)), nodes$size) / (1 + diag(3))
  expect_stats(net ~ nodematch("size", diff = TRUE), diag(mixing))
  expect_stats(net ~ nodemix("size"), mixing[upper.tri(mixing, diag = TRUE)][-1])
  expect_stats(net ~ nodemix("size", levels2 = diag(3) == 1), diag(mixing))
  expect_stats(net ~ nodefactor("team", levels = LARGEST),
               ends(nodes$team)[which.max(table(nodes$team))])
  expect_stats(net ~ nodefactor(c("size", "team"), levels = TRUE),
               ends(interaction(nodes$team, nodes$size, drop = TRUE)))
  expect_error(vrbea_stats(net ~ nodefactor("size", levels = "huge")), "no level 'huge'")
})

test_that("each mode has its own levels", {
  sizes <- replace(nodes$size, c(1, 4, 7, 10), "large")
  expect_stats(two_mode ~ b1factor(I(sizes)) + b2factor(I(sizes[11:24])),
               c(sum(two_mode[sizes[1:10] == "large", ]),
                 rowsum(colSums(two_mode), sizes[11:24])[-1]))
})

test_that("text stays text", {
  labels <- c("$(touch x)", "a, \"b\"", "caf\u00e9", "back\\slash", "#1", "=1+1", " x", "")
  frame <- data.frame(id = nodes$id, "it's; odd" = factor(rep(labels, 3), labels),
                      check.names = FALSE)
  counts <- function() {
    vrbea_stats(ties ~ nodefactor("it's; odd", levels = TRUE), directed = FALSE, vertices = frame)
  }
  expected <- setNames(ends(frame[[2]]),
                       paste0("nodefactor.it's; odd.", c(labels[1:6], "x", "(blank)")))
  expect_equal(counts(), expected)
  expect_equal(withr::with_locale(c(LC_CTYPE = "C"), counts()), expected)
})

test_that("edge covariates follow the nodes", {
  values <- withr::with_seed(2, matrix(rnorm(24^2), 24, dimnames = dimnames(ties)))
  directed <- as_network(arcs, TRUE)
  network::set.network.attribute(directed, "values", values)
  network::set.edge.value(directed, "value", values)
  expect_stats(directed ~ edgecov("values") + edgecov(directed, "value") + edgecov(net),
               c(sum(arcs * values), sum(arcs * values), sum(arcs * ties)))
  expect_warning(expect_stats(arcs ~ edgecov(values[24:1, 24:1]), sum(arcs * values)), "by name")
  expect_stats(two_mode ~ edgecov(values[1:10, 11:24]), sum(two_mode * values[1:10, 11:24]))
  listed <- edge_frame(arcs, TRUE)
  expect_stats(listed ~ edgecov(values), sum(arcs * values), directed = TRUE)
  expect_error(vrbea_stats(listed ~ edgecov(unname(values)), directed = TRUE), "no order")
  expect_error(vrbea_stats(net ~ edgecov(values)), "not symmetric")
  expect_error(vrbea_stats(net ~ edgecov(values[-1, -1])), "must be 24 by 24")
  expect_error(vrbea_stats(net ~ edgecov(ties / 0)), "missing or infinite")
})
