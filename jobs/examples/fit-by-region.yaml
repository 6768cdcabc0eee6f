# One fit to weekly cases for each region. The data are made up, from reproduction numbers of 1.9, 1.6 and 2.3.
solver: trajectory
model: models/outbreak.yaml
rows:
  - {region: north, population: 50000}
  - {region: coast, population: 120000}
  - {region: valley, population: 30000}
data:
  rows: data/weekly-cases.csv
  observe:
    reported: {distribution: negative-binomial, mean: reporting * new(onsets), dispersion: k}
optimize:
  maximize: log_likelihood
  over:
    reproduction: [1, 4]
    first_cases: {between: [0.1, 1000], scale: log}
    reporting: [0.01, 1]
    k: {between: [0.5, 1000], scale: log}
