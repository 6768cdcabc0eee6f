# Do some cases spread far more than others? Two models of the same chains of transmission are compared by their log_evidence.
# A dispersion of inf gives Poisson offspring. The unknown k then has no effect, and so adds nothing to the evidence.
solver: branching
rows:
  - {offspring: poisson, superspreading: 0}
  - {offspring: negative-binomial, superspreading: 1}
parameters:
  dispersion: if(superspreading, k, inf)
data:
  rows: data/chain-sizes.csv
  observe:
    chains: {distribution: frequency, probability: probability}
posterior:
  priors:
    r0: {distribution: uniform, min: 0, max: 1.5}
    k: {distribution: lognormal, interval: [0.05, 20]}
