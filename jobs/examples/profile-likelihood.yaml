# The profile likelihood of the reproduction number in one region: at each value, the rest are fitted again. The data are
# made up. docs/results.md has the query for its 95% interval.
solver: trajectory
model: models/outbreak.yaml
parameters:
  region: north
  reproduction: {from: 1.8, to: 2, step: 0.01}
data:
  rows: data/weekly-cases.csv
  observe:
    reported: {distribution: negative-binomial, mean: reporting * new(onsets), dispersion: k}
optimize:
  maximize: log_likelihood
  starts: 2
  over:
    first_cases: {between: [0.1, 1000], scale: log}
    reporting: [0.01, 1]
    k: {between: [0.5, 1000], scale: log}
