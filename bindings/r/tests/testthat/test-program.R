test_that("a missing or old program gets advice", {
  withr::local_envvar(VRBEA = "/no/such/vrbea")
  expect_error(vrbea(net ~ edges), "VRBEA names '/no/such/vrbea'.*scripts/setup")
  withr::with_envvar(c(VRBEA = NA, PATH = withr::local_tempdir()), {
    expect_error(vrbea_program(), "not on the PATH.*scripts/setup", class = "vrbea_error")
  })
  local_program("", version = "0.1.0")
  expect_error(vrbea(net ~ edges), "is vrbea 0.1.0, and this package needs 0.2.0")
  local_program("", version = "unknown")
  expect_error(vrbea_program(), "does not answer --version")
})

test_that("the program is found on the path", {
  folder <- withr::local_tempdir()
  file.symlink(local_program("", version = "0.10.0"), file.path(folder, "vrbea"))
  withr::local_envvar(VRBEA = NA, PATH = folder)
  expect_equal(vrbea_program(), file.path(normalizePath(folder), "vrbea"))
})

test_that("progress is a message, and a crash is an error", {
  local_program(c("echo 'chains: 12.5% after 2 s' >&2", "echo 'search: running after 7 s' >&2",
                  "echo 'vrbea: warning: take care' >&2", "kill -KILL $$"))
  shown <- capture_messages(
    expect_warning(expect_error(vrbea(net ~ edges), "ended by signal 9"), "^take care$")
  )
  expect_equal(shown, c("chains: 12.5% after 2 s\n", "search: running after 7 s\n"))
})

test_that("an interrupt ends the program and removes its files", {
  folder <- withr::local_tempdir()
  withr::local_envvar(VRBEA_TMPDIR = folder)
  local_program(c("echo \"$$: 1.0% after 2 s\" >&2", "exec sleep 120"))
  process <- NULL
  interrupt <- function(progress) {
    process <<- ps::ps_handle(as.integer(sub(":.*", "", conditionMessage(progress))))
    ps::ps_send_signal(ps::ps_handle(), ps::signals()$SIGINT)
    invokeRestart("muffleMessage")
  }
  ending <- tryCatch(withCallingHandlers(vrbea(net ~ edges), message = interrupt),
                     interrupt = function(condition) "interrupted")
  expect_equal(ending, "interrupted")
  expect_false(ps::ps_is_running(process))
  expect_length(list.files(folder), 0)
})

test_that("errors name the user's nodes and arguments", {
  expect_error(vrbea(net ~ edges + trangle), "trangle.*triangle", class = "vrbea_error")
  expect_error(vrbea(net ~ nodecov("age")), "no vertex attribute 'age'.*'team'")
  expect_error(vrbea(net ~ nodecov(I(replace(nodes$x, 7, NA)))), "^node 'node 7' has no value")
  expect_error(vrbea(net ~ edges, constraints = ~blockdiag("team")), "'node \\d+' and 'node \\d+'")
  expect_error(vrbea(net ~ edges, constraints = ~bd(maxout = 1)), "node 'node \\d+' has")
  expect_error(vrbea(net ~ mutual), "directed = TRUE")
  expect_error(vrbea(net ~ edges, response = "w"), "does not support the argument 'response'")
  expect_error(vrbea(net ~ edges, precison = 1), "precison")
  expect_error(vrbea(net ~ edges, ranks = 0), "whole number")
  expect_error(vrbea("net" ~ edges), "not a character")
})

test_that("two ranks give the fit of one, and their errors", {
  withr::local_envvar(OMPI_ALLOW_RUN_AS_ROOT = 1, OMPI_ALLOW_RUN_AS_ROOT_CONFIRM = 1,
                      OMPI_MCA_rmaps_base_oversubscribe = 1, OMPI_MCA_mpi_yield_when_idle = 1)
  model <- net ~ edges + nodecov("x") + triangle
  fit <- function(...) suppressWarnings(vrbea(model, method = "vrbea", threads = 1, ...))
  expect_equal(coef(fit(ranks = 2)), coef(fit()), tolerance = 1e-6)
  error <- expect_error(vrbea(net ~ trangle, ranks = 2), "trangle")
  expect_false(grepl("mpirun", conditionMessage(error)))
  launcher <- local_program("echo \"vrbea: error: $*\" >&2; exit 1")
  withr::local_envvar(VRBEA_MPIRUN = launcher)
  expect_error(fit(ranks = 2), "^-n 2 \\S+ fit ")
  withr::local_envvar(VRBEA_MPIRUN = "no-such-launcher")
  expect_error(fit(ranks = 2), "needs no-such-launcher")
})
