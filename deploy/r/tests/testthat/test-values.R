test_that("a tibble with factors, dates, NA and awkward labels runs in a folder with spaces and accents", {
  skip_without_episweep()
  folder <- file.path(withr::local_tempdir(), "mes donn\u00e9es $(x) 'a'")
  dir.create(folder)
  withr::local_dir(folder)
  jsonlite::write_json(decay(start_date = "2024-02-27"), "mod\u00e8le.json", auto_unbox = TRUE)
  labels <- c("it's \"fine\", too", "Z\u00fcrich\\", "=1+1")
  paces <- c(0.1 + 0.2, NA, 1 / 3)
  rows <- tibble::tibble(town = factor(labels), pace = paces, end_time = as.Date("2024-03-01") + 0:2)
  sweep <- list(solver = "trajectory", model = "mod\u00e8le.json", rows = rows, parameters = list(output_step = 1))
  expect_message(results <- run_sweep(sweep, "r\u00e9sultats"), "3 ok") |> suppressMessages()

  points <- read_results(results)
  expect_identical(class(points), "data.frame")
  expect_identical(points$town, labels)
  expect_identical(points$pace, c(0.1 + 0.2, 0.1, 1 / 3))
  curve <- read_results(results, "trajectory")
  expect_identical(curve$date[1:4], as.Date("2024-02-27") + 0:3)
  expect_equal(curve$I, 100 * exp(-points$pace[curve$point_id + 1] * curve$time), tolerance = 1e-6)

  queried <- query_results(results, "SELECT town, pace, date, p.point_id, t.point_id, double('-inf') AS low, 1.5 AS d
    FROM trajectory t JOIN points p ON t.point_id = p.point_id WHERE time = 3 ORDER BY 4 DESC")
  expect_identical(queried, data.frame(
    town = rev(labels), pace = rev(points$pace), date = as.Date("2024-03-01"),
    point_id = c(2, 1, 0), point_id_2 = c(2, 1, 0), low = -Inf, d = 1.5
  ))
  empty <- query_results(results, "SELECT town FROM points WHERE pace > 9")
  expect_identical(empty, data.frame(town = character()))
  expect_no_error(run_quietly(sweep, "r\u00e9sultats"))
})

test_that("numbers cross in both directions with every digit", {
  skip_without_episweep()
  withr::local_seed(1)
  rates <- c(stats::runif(40), 10^stats::runif(40, -300, 300), 5e-324, Inf)
  parameters <- list(households_by_size = c(1 / 7, 2), community_rate = 1, household_rate = rates, recovery_rate = 1)
  points <- read_results(run_quietly(list(solver = "household-standard", parameters = parameters)))
  expect_identical(points$household_rate, rates)
  expect_identical(points$households_by_size[[1]], c(1 / 7, 2))
  parameters$household_rate <- Inf
  one <- do.call(solve_point, c("household-standard", parameters))
  compared <- c("households_by_size", "household_rate", "outbreak_probability", "growth_rate", "status", "message")
  expect_identical(as.list(one[compared]), as.list(points[length(rates), compared]))
})

test_that("a vector of length one may stand for a list", {
  skip_without_episweep()
  pair <- solve_point("household-study", members = 2, cases = 2, index_cases = 1, household_rate = 3, recovery_rate = 1)
  expect_equal(pair$probability, 0.75)
  model <- decay(groups = list(town = "port"), parameters = list(first = list(by = "town", values = 50)))
  curve <- solve_point("trajectory", model = model, end_time = 5, output_times = 2, table = "trajectory")
  expect_equal(curve$I, 50 * exp(-0.2), tolerance = 1e-6)
})

test_that("data frames and labelled matrices stand for a model's tables and a solver's matrices", {
  skip_without_episweep()
  ages <- c("child", "adult")
  contacts <- matrix(c(1, 0, 5, 2), 2, dimnames = list(rev(ages), rev(ages)))
  model <- decay(groups = list(age = ages), initial = list(I = "mix(contacts, first)"))
  model$parameters <- list(
    pace = 0,
    first = list(by = "age", values = data.frame(age = ages, people = c(10, 1))),
    contacts = list(by = c("age", "age"), file = contacts)
  )
  curve <- solve_point("trajectory", model = model, end_time = 1, output_times = 0, table = "trajectory")
  expect_equal(curve$I, c(20, 51))

  unlabelled <- matrix(c(2, 0, 1, 3), 2)
  rows <- tibble::tibble(people = list(c(1, 1), c(1, 2)), contacts = list(unlabelled, t(unlabelled)))
  points <- read_results(run_quietly(list(solver = "attack-rate", rows = rows, parameters = list(r0 = 2))))
  expect_identical(points$contacts, list(unlabelled, t(unlabelled)))
})

test_that("a query without results can call a solver", {
  skip_without_episweep()
  sizes <- query_results(NULL, "SELECT final_size(struct(2 AS r0, 2 AS population)) AS result")
  expect_equal(sizes$result$mean_final_size, 1.5)
})
