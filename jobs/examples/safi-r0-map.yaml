# How much quarantine (sigma) and isolation (phi) bring R0 below 1 in the model of Safi, Imran and Gumel (2012).
# Plot `r0` as a heat map with a contour at 1.
solver: floquet-r0
model: seiqhr
parameters:
  beta0: 0.12
  sigma: {from: 0, to: 0.5, step: 0.01}
  phi: {from: 0.05, to: 0.5, step: 0.01}
