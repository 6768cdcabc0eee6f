skip_without_episweep <- function() {
  testthat::skip_if(!nzchar(Sys.getenv("EPISWEEP_HOME")) && !nzchar(Sys.which("episweep")), "episweep is not installed")
}

# A model in which I falls from `first` at the rate `pace`, so that it is first * exp(-pace * t).
decay <- function(...) {
  utils::modifyList(list(
    compartments = c("S", "I"),
    infected = "I",
    parameters = list(pace = 0.1, first = 100),
    flows = list(list(from = "S", to = "I", rate = "0 * S"), list(from = "I", per_head = "pace")),
    initial = list(I = "first")
  ), list(...))
}

run_quietly <- function(sweep, out = tempfile()) {
  run_sweep(sweep, out, quiet = TRUE)
}
