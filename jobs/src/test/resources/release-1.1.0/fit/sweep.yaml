# The counts in cases.csv are made up.
solver: trajectory
model:
  compartments: [S, I, R]
  infected: [I]
  parameters: {beta: 0.4, seeded: 10}
  flows:
    - {from: S, to: I, rate: beta * S * I / 10000, name: infections}
    - {from: I, to: R, per_head: 1 / 4}
  initial: {S: 10000 - seeded, I: seeded}
rows: [{region: north}, {region: south}]
parameters: {k: [10, 40]}
data:
  rows: cases.csv
  observe:
    reported: {distribution: negative-binomial, mean: 0.5 * new(infections), dispersion: k}
optimize:
  maximize: log_likelihood
  over:
    beta: [0.2, 1]
    seeded: {between: [1, 100], scale: log}
