#' Read a table of results
#'
#' Reads the Parquet files of a results folder on this machine, without starting Java.
#'
#' @param x The result of [run_sweep()], or the path of a results folder.
#' @param table `"points"`, or the name of a detail table.
#' @return A data frame in order of `point_id`. A list or a matrix parameter is a list column. There is a warning if the
#'   run is unfinished, or if some points are not `ok`.
#' @examples
#' \dontrun{
#' read_results("results/fit", "fit")
#' }
#' @export
read_results <- function(x, table = "points") {
  results <- open_results(x)
  rows <- read_table(results, table)
  warn_unless_ok(if (table == "points") rows else read_table(results, "points", c("status", "message")))
  rows
}

#' Read a posterior's draws
#'
#' @param x The result of [run_sweep()] for a sweep with `posterior`, or the path of its results folder.
#' @param point The `point_id` of the posterior. It may be left out if the sweep has only one point.
#' @return An array of iterations by chains by variables, which the packages posterior and bayesplot accept. The
#'   variables are the unknowns, the parameters that follow them, and the outputs that are finite in every draw.
#' @examples
#' \dontrun{
#' posterior::summarise_draws(read_draws("results/fit"))
#' }
#' @export
read_draws <- function(x, point = NULL) {
  results <- open_results(x)
  points <- read_table(results, "points", c("point_id", "status", "message"))
  if (is.null(point) && results$manifest$points == 1) {
    point <- 0
  }
  if (length(point) != 1 || !point %in% points$point_id) {
    refuse("give point as one point_id of read_results(x), which has ", nrow(points), " rows")
  }
  row <- points[points$point_id == point, ]
  if (row$status != "ok") {
    refuse("point ", point, " has no draws, because it is ", row$status, ": ", row$message)
  }
  if (!is.na(row$message)) {
    warn(sub("^warning: ", "", row$message))
  }
  first_id <- point %/% results$manifest$chunk_size * results$manifest$chunk_size
  results$parts <- results$parts[part_ids(results$parts) == first_id]
  draws <- read_table(results, "draws")
  as_chains(draws[draws$point_id == point, ])
}

as_chains <- function(draws) {
  is_variable <- vapply(draws, function(column) is.numeric(column) && all(is.finite(column)), TRUE)
  variables <- setdiff(names(draws)[is_variable], c("point_id", "draw", "chain"))
  chains <- split(seq_len(nrow(draws)), draws$chain)
  # An array needs chains of one length, which loses up to three draws if their number is not a multiple of four.
  iterations <- seq_len(min(lengths(chains)))
  structure(
    as.matrix(draws[unlist(lapply(chains, `[`, iterations)), variables, drop = FALSE]),
    dim = c(length(iterations), length(chains), length(variables)),
    dimnames = list(iteration = iterations, chain = seq_along(chains), variable = variables),
    class = c("draws_array", "draws", "array")
  )
}

# Reads a folder's manifest, and finds the parts that every table has.
open_results <- function(x) {
  path <- results_path(x)
  if (!file.exists(file.path(path, "_sweep.json"))) {
    refuse(path, " is not a results folder on this machine; for a URI, use query_results()")
  }
  manifest <- jsonlite::read_json(file.path(path, "_sweep.json"))
  if (!identical(manifest$format_version, 1L)) {
    refuse(path, " is in a newer format; install the R package of the episweep that wrote it")
  }
  tables <- vapply(manifest$tables, `[[`, "", "name")
  parts <- Reduce(intersect, lapply(file.path(path, tables), list.files, "^part-[0-9]+\\.parquet$"))
  parts <- parts[order(part_ids(parts))]
  is_ours <- function(part) {
    all(vapply(file.path(path, tables, part), function(file) {
      identical(sub(" .*", "", parquet_metadata(file, "episweep.part")), manifest$fingerprint)
    }, TRUE))
  }
  parts <- Filter(is_ours, parts)
  chunks <- ceiling(manifest$points / manifest$chunk_size)
  if (length(parts) < chunks) {
    warn("the run is unfinished, with ", length(parts), " of ", chunks, " chunks done; run it again to finish it")
  }
  list(path = path, manifest = manifest, tables = stats::setNames(manifest$tables, tables), parts = parts)
}

part_ids <- function(parts) {
  as.numeric(gsub("[^0-9]", "", parts))
}

read_table <- function(results, table, columns = NULL) {
  if (length(table) != 1 || !table %in% names(results$tables)) {
    refuse("the results have no table ", toString(table), "; they have ", toString(names(results$tables)))
  }
  described <- results$tables[[table]]$columns
  names(described) <- vapply(described, `[[`, "", "name")
  described <- described[if (is.null(columns)) names(described) else columns]
  rows <- if (length(results$parts) == 0) {
    list2DF(lapply(described, empty_column))
  } else {
    # A run that a later release resumed may have further columns in its later parts.
    read_parquet(file.path(results$path, table, results$parts), names(described))
  }
  if (table == "fit" && is.character(rows[["date"]])) {
    rows$date <- as.Date(rows$date)
  }
  rows
}

empty_column <- function(column) {
  if (identical(column$unit, "calendar date")) {
    return(as.Date(character()))
  }
  switch(column$type, number = , count = numeric(), text = character(), list())
}

warn_unless_ok <- function(points) {
  bad <- which(points[["status"]] != "ok")
  if (length(bad) > 0) {
    warn(
      length(bad), " of ", nrow(points), " points ", if (length(bad) == 1) "is" else "are", " not ok; the first is ",
      points$status[[bad[[1]]]], ": ", points$message[[bad[[1]]]]
    )
  }
}
