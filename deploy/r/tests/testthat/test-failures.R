test_that("a mistake is an R error that names its place in the list", {
  skip_without_episweep()
  sweep <- list(solver = "final-size", parameters = list(population = 10, r0 = 2, popullation = 5))
  expect_error(run_quietly(sweep), "^sweep\\$parameters\\$popullation: .*population", class = "episweep_error")
  empty <- list(solver = "final-size", rows = data.frame(population = numeric(), r0 = numeric()))
  expect_error(run_quietly(empty), "^sweep\\$rows.*no rows", class = "episweep_error")
  expect_error(solve_point("branching", r0 = c(1, 2)), "2 points", class = "episweep_error")
  expect_error(query_results(NULL, "SELECT * FROM points"), "^SQL: ", class = "episweep_error")
})

test_that("rows that are not ok give a warning", {
  skip_without_episweep()
  results <- run_quietly(list(solver = "final-size", parameters = list(x = c(2, 0), r0 = "x - 1", population = 2)))
  expect_warning(read_results(results, "distribution"), "1 of 2 points is not ok.*r0", class = "episweep_warning")
  expect_error(read_results(results, "draws"), "they have points, distribution", class = "episweep_error")
  expect_warning(
    solve_point("household-study", members = 1, cases = 2, household_rate = 1, recovery_rate = 1), "^invalid: cases"
  )
})

test_that("a missing launcher or Java says what to set or install", {
  withr::with_envvar(c(EPISWEEP_HOME = "", PATH = tempdir()), {
    expect_error(solve_point("branching"), "EPISWEEP_HOME", class = "episweep_error")
  })
  withr::with_envvar(c(EPISWEEP_HOME = tempdir()), expect_error(solve_point("branching"), "has no bin/episweep"))
  skip_without_episweep()
  withr::with_envvar(c(JAVA_HOME = tempdir()), expect_error(solve_point("branching"), "install JDK 17"))
})

test_that("an interrupt leaves no Java behind, and the run resumes", {
  skip_without_episweep()
  out <- tempfile()
  sweep <- list(solver = "final-size", parameters = list(population = 30000, r0 = seq(1.5, 3, length.out = 1500)))
  sweep$details <- list()
  saved <- withr::local_tempfile()
  saveRDS(list(sweep = sweep, out = out, cores = 1), saved)
  # The session stays alive after the interrupt, as a console does.
  script <- "tryCatch(do.call(episweep::run_sweep, readRDS(commandArgs(TRUE))),
    interrupt = function(e) cat('stopped\n'))
    Sys.sleep(600)"
  session <- processx::process$new(file.path(R.home("bin"), "Rscript"), c("-e", script, saved), stdout = "|")
  withr::defer(session$kill_tree())
  for (attempt in 1:1200) {
    if (length(list.files(file.path(out, "points"))) > 0) break
    Sys.sleep(0.1)
  }
  java <- Filter(function(child) ps::ps_name(child) == "java", ps::ps_children(session$as_ps_handle(), TRUE))
  expect_length(java, 1)
  session$interrupt()
  session$poll_io(30000)
  expect_identical(session$read_output_lines(), "stopped")
  expect_false(ps::ps_is_running(java[[1]]))

  expect_warning(partial <- read_results(out), "unfinished")
  finished <- file.info(list.files(file.path(out, "points"), full.names = TRUE))
  points <- read_results(run_quietly(sweep, out))
  expect_identical(points$r0, sweep$parameters$r0)
  expect_lt(nrow(partial), nrow(points))
  expect_identical(file.mtime(rownames(finished)), finished$mtime)
})
