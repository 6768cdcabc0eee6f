# A posterior for each region's weekly cases. The data are made up, from reproduction numbers of 1.9, 1.6 and 2.3.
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
posterior:
  priors:
    reproduction: {distribution: lognormal, interval: [1.1, 3.5]}
    first_cases: {distribution: log-uniform, min: 0.1, max: 1000}
    reporting: {distribution: beta, alpha: 2, beta: 5}
    k: {distribution: lognormal, meanlog: 2, sdlog: 1}
