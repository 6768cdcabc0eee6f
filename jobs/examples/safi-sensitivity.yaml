# Which rates decide R0 in the model of Safi, Imran and Gumel (2012)? The ranges are illustrative.
# Ask with: sensitivity DIR --output r0
solver: floquet-r0
model: seiqhr
sample: {method: saltelli, size: 512}
parameters:
  beta0: {distribution: log-uniform, min: 0.05, max: 0.2}
  sigma: {distribution: uniform, min: 0, max: 0.3}           # quarantine of the exposed
  phi: {distribution: uniform, min: 0.05, max: 0.4}          # isolation of the ill
  eta: {distribution: beta, alpha: 4, beta: 4}               # infectiousness in quarantine and in hospital
  latent_days: {distribution: gamma, shape: 16, mean: 6.37}
  kappa: 1 / latent_days
