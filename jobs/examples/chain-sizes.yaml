# R0 and superspreading from the sizes of 300 chains of transmission. The data are made up, from R0 = 0.6 and k = 0.3.
solver: branching
data:
  rows: data/chain-sizes.csv
  observe:
    chains: {distribution: frequency, probability: probability}
optimize:
  maximize: log_likelihood
  over:
    r0: [0.01, 3]
    dispersion: {between: [0.01, 100], scale: log}
