# Starts the episweep program, and turns what it prints into messages, warnings and errors.

# How long an interrupted program has to stop Spark and remove its temporary files.
stop_wait_ms <- 15000

# How the program begins a warning, and how eval says that its point is not ok.
warning_pattern <- "^(warning|invalid|failed): "

refuse <- function(...) {
  stop(errorCondition(paste0(...), class = "episweep_error"))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "episweep_warning"))
}

find_launcher <- function() {
  home <- path.expand(Sys.getenv("EPISWEEP_HOME"))
  if (nzchar(home)) {
    candidates <- file.path(home, c("bin/episweep", "local-run.sh"))
    if (!any(file.exists(candidates))) {
      refuse(
        "EPISWEEP_HOME is ", home, ", which has no bin/episweep; ",
        "set it to the folder into which the release archive was unpacked"
      )
    }
    return(candidates[file.exists(candidates)][[1]])
  }
  launcher <- unname(Sys.which("episweep"))
  if (!nzchar(launcher)) {
    refuse(
      "the episweep program was not found; unpack the release archive, and then either put its bin folder on the PATH ",
      "or call Sys.setenv(EPISWEEP_HOME = \"its folder\")"
    )
  }
  launcher
}

# Runs one command, and returns the lines of its standard output.
#
# `input` is a file for the standard input. `describe` rewrites a message in the terms of the R call.
call_episweep <- function(arguments, input = NULL, describe = identity, quiet = FALSE) {
  output <- tempfile()
  on.exit(unlink(output))
  process <- processx::process$new(
    find_launcher(), enc2native(arguments),
    stdin = input, stdout = output, stderr = "|", encoding = "UTF-8", supervise = TRUE
  )
  on.exit(stop_process(process), add = TRUE, after = FALSE)
  lines <- follow_messages(process, describe, quiet)
  is_warning <- grepl(warning_pattern, lines)
  for (line in lines[is_warning]) {
    warn(sub("^warning: ", "", line))
  }
  status <- process$get_exit_status()
  if (status != 0) {
    # The reason for a failure is the last line that the program prints.
    reasons <- c(paste("episweep stopped with the status", status), lines[!is_warning])
    refuse(sub("^episweep: ", "", reasons[[length(reasons)]]))
  }
  readLines(output, encoding = "UTF-8", warn = FALSE)
}

# Shows the program's progress until it ends, and returns all the lines of its standard error.
follow_messages <- function(process, describe, quiet) {
  lines <- character()
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    new <- describe(process$read_error_lines())
    new <- new[nzchar(new)]
    lines <- c(lines, new)
    progress <- new[!grepl(warning_pattern, new)]
    if (!quiet && length(progress) > 0) {
      # A program that fails just after a line has given its reason, which the error will show.
      process$wait(1000)
      failed <- !process$is_alive() && process$get_exit_status() != 0
      if (!failed) message(paste(progress, collapse = "\n"))
    }
  }
  process$wait()
  lines
}

# Ends an interrupted program, with all that it started. One that ended by itself may still be preparing a quick start.
stop_process <- function(process) {
  if (process$is_alive()) {
    process$signal(tools::SIGTERM)
    process$wait(stop_wait_ms)
    process$kill_tree()
  }
}
