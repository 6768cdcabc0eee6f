solver: trajectory
model: reported.yaml
details: []
data:
  rows: small-weeks.csv
  observe:
    reported: {distribution: negative-binomial, mean: 0.3 * new(onsets), dispersion: 25 * beta}
parameters:
  beta: {from: 0.4, to: 0.6, count: 500}
  seeded: {from: 2, to: 20, count: 500}
