test_that("posterior and bayesplot accept the draws, which have their closed form", {
  skip_without_episweep()
  skip_if_not_installed("posterior")
  skip_if_not_installed("bayesplot")
  cases <- data.frame(town = c("a", "b"), time = 1, seen = c(30, 9))
  fit <- run_quietly(list(
    solver = "trajectory", model = decay(parameters = list(pace = 0)), rows = cases["town"],
    data = list(rows = cases, observe = list(seen = list(distribution = "poisson", mean = "I"))),
    posterior = list(priors = list(first = list(distribution = "uniform", min = 0, max = 200)))
  ))
  expect_error(read_draws(fit), "give point")
  draws <- read_draws(fit, 1)
  expect_identical(dim(draws)[1:2], c(500L, 4L))
  # The posterior is gamma, with the shape 10 and the rate 1.
  summary <- posterior::summarise_draws(draws)
  expect_equal(summary$mean[summary$variable == "first"], 10, tolerance = 0.04)
  expect_equal(summary$sd[summary$variable == "first"], sqrt(10), tolerance = 0.08)
  stored <- read_results(fit, "draws")
  stored <- stored[stored$point_id == 1, ]
  expect_identical(as.vector(unclass(draws)[, 2, "first"]), split(stored$first, stored$chain)[[2]])
  expect_s3_class(bayesplot::mcmc_trace(draws, pars = "first"), "ggplot")
})
