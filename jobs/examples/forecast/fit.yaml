# The first half of a forecast: a posterior from eight weeks of daily cases, which are made up.
#   ./local-run.sh run jobs/examples/forecast/fit.yaml --out results/drift-fit
solver: simulate
model: ../models/drifting.yaml
data:
  rows: ../data/daily-cases.csv
  observe:
    reported: {distribution: negative-binomial, mean: 0.1 + 0.4 * new(onsets), dispersion: 30}
parameters: {method: binomial, time_step: 1, replicates: 128}
posterior:
  draws: 1000
  priors:
    first_reproduction: {distribution: lognormal, interval: [1, 2.5]}
    wander: {distribution: lognormal, interval: [0.01, 0.1]}
