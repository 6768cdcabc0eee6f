#' Run a sweep
#'
#' Solves every point of a sweep into a results folder. If the folder holds an unfinished run of the same sweep, the run
#' resumes. An interrupt stops the program, and keeps what is finished.
#'
#' A list has the same keys as a sweep file. A data frame stands for a file of rows, data, draws or a model's table, and
#' a matrix with row and column names for a matrix file. The result of `run_sweep()` stands for its folder, as in
#' `sample = list(from = fit)`. Paths in a list are relative to the working directory.
#'
#' The program is found through the environment variable `EPISWEEP_HOME`, or else on the `PATH`.
#'
#' @param sweep The path of a sweep file, or a list.
#' @param out The results folder.
#' @param overwrite Whether to replace the results of a different sweep in `out`.
#' @param cores How many cores to use. The default is all of them.
#' @param quiet Whether to leave out the progress and the summary. Warnings are always given.
#' @return An object that names the folder, for [read_results()], [read_draws()] and [query_results()]. An error has the
#'   class `episweep_error`, and a warning `episweep_warning`.
#' @examples
#' \dontrun{
#' sizes <- run_sweep(list(solver = "final-size", parameters = list(population = 100, r0 = c(1.5, 3))), tempfile())
#' read_results(sizes)
#' }
#' @export
run_sweep <- function(sweep, out, overwrite = FALSE, cores = NULL, quiet = FALSE) {
  out <- absolute_path(out, "out")
  options <- c("--out", out, if (overwrite) "--overwrite", if (!is.null(cores)) sprintf("--master=local[%s]", cores))
  printed <- if (is.list(sweep)) {
    with_sweep(sweep, "sweep", c("run", "-", options), quiet)
  } else {
    call_episweep(c("run", absolute_path(sweep, "sweep"), options), quiet = quiet)
  }
  if (!quiet) {
    # The summary ends at the first empty line, and a few rows follow it.
    message(paste(printed[cumsum(!nzchar(printed)) == 0], collapse = "\n"))
  }
  invisible(structure(list(path = out), class = "episweep_results"))
}

#' @export
print.episweep_results <- function(x, ...) {
  cat("episweep results in ", x$path, "\n", sep = "")
  invisible(x)
}

#' Query results with SQL
#'
#' Runs Spark SQL, in which each table of the results is a view, and each solver that needs no model is a function.
#'
#' @param x The result of [run_sweep()] or the path of a results folder. With `NULL`, the query has no tables.
#' @param sql One statement, or several separated by semicolons.
#' @return The last statement's result, as a data frame.
#' @examples
#' \dontrun{
#' query_results("results/sizes", "SELECT r0, mean_final_size FROM points ORDER BY r0")
#' }
#' @export
query_results <- function(x, sql) {
  folder <- temporary_folder()
  on.exit(unlink(folder, recursive = TRUE))
  statements <- file.path(folder, "query.sql")
  writeLines(enc2utf8(sql), statements, useBytes = TRUE)
  result <- file.path(folder, "result")
  tables <- if (is.null(x)) "--no-results" else results_path(x)
  call_episweep(c("sql", tables, "--file", statements, "--out", result), quiet = TRUE)
  read_parquet(sort(list.files(result, "^part-.*\\.parquet$", full.names = TRUE)))
}

#' Solve one point
#'
#' Solves one set of parameters, without Spark and without a results folder.
#'
#' @param solver The name of a solver.
#' @param ... Its parameters, by name.
#' @param model For a solver that takes one: the name of a bundled model, the path of a model file, or a list.
#' @param seed The seed of a stochastic solver.
#' @param table The table to return: `"points"`, or one of the solver's detail tables.
#' @return A data frame. There is a warning if the point is not `ok`.
#' @examples
#' \dontrun{
#' solve_point("branching", r0 = 2.5, dispersion = 0.16)
#' }
#' @export
solve_point <- function(solver, ..., model = NULL, seed = NULL, table = "points") {
  sweep <- Filter(length, list(solver = solver, model = model, seed = seed, parameters = list(...)))
  printed <- with_sweep(sweep, "solve_point", c("eval", "-", "--format=json", paste0("--table=", table)), quiet = TRUE)
  rows <- jsonlite::parse_json(paste(printed, collapse = "\n"))
  if (table == "points") {
    rows <- list(rows)
  }
  names <- unique(unlist(lapply(rows, names)))
  list2DF(stats::setNames(lapply(names, function(name) json_column(name, lapply(rows, `[[`, name))), names))
}

# Joins the cells of one column of JSON, which has no types, and writes infinity as text.
json_column <- function(name, cells) {
  if (any(vapply(cells, is.list, TRUE))) {
    as_numbers <- function(cell) as.numeric(unlist(cell))
    return(lapply(cells, function(cell) {
      if (is.list(cell[[1]])) as_matrix(lapply(cell, as_numbers)) else as_numbers(cell)
    }))
  }
  is_number <- vapply(cells, function(cell) is.null(cell) || is.numeric(cell) || cell %in% c("inf", "-inf"), TRUE)
  if (all(is_number) && !name %in% c("message", "date")) {
    return(vapply(cells, function(cell) if (is.null(cell)) NA_real_ else as.numeric(cell), 0))
  }
  texts <- vapply(cells, function(cell) if (is.null(cell)) NA_character_ else as.character(cell), "")
  if (name == "date" && all(is.na(texts) | grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", texts))) as.Date(texts) else texts
}

with_sweep <- function(sweep, name, arguments, quiet) {
  folder <- temporary_folder()
  on.exit(unlink(folder, recursive = TRUE))
  written <- write_sweep(sweep, folder, name)
  call_episweep(arguments, written$path, written$describe, quiet)
}

temporary_folder <- function() {
  folder <- tempfile("episweep")
  dir.create(folder)
  folder
}

# A path that still holds if the working directory changes, and that cannot be taken for an option. A URI is kept.
absolute_path <- function(path, what) {
  if (!is.character(path) || length(path) != 1 || is.na(path) || !nzchar(path)) {
    refuse(what, " must be one path")
  }
  path <- path.expand(path)
  if (grepl("^(/|[A-Za-z][A-Za-z0-9+.-]+:/)", path)) path else file.path(getwd(), path)
}

results_path <- function(x) {
  if (inherits(x, "episweep_results")) x$path else absolute_path(x, "x")
}
