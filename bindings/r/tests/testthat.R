library(testthat)
library(vrbea)

test_check("vrbea")
