library(testthat)
library(episweep)

test_check("episweep")
