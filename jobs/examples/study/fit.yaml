# The first half of a study: a posterior from one region's weekly cases, which are made up.
#   ./local-run.sh run jobs/examples/study/fit.yaml --out results/study-fit
solver: trajectory
model: ../models/campaign.yaml
parameters:
  region: north
data:
  rows: ../data/weekly-cases.csv
  observe:
    reported: {distribution: negative-binomial, mean: reporting * new(onsets), dispersion: k}
posterior:
  priors:
    reproduction: {distribution: lognormal, interval: [1.1, 3.5]}
    first_cases: {distribution: log-uniform, min: 0.1, max: 1000}
    reporting: {distribution: beta, alpha: 2, beta: 5}
    k: {distribution: lognormal, meanlog: 2, sdlog: 1}
