solver: trajectory
model: reported.yaml
parameters: {region: north}
repeat: 40
details: []
data:
  rows: reported-cases.csv
  observe:
    reported: {distribution: negative-binomial, mean: reporting * new(onsets), dispersion: k}
optimize:
  maximize: log_likelihood
  over:
    beta: [0.25, 2]
    seeded: {between: [0.1, 1000], scale: log}
    reporting: [0.01, 1]
    k: {between: [0.1, 1000], scale: log}
