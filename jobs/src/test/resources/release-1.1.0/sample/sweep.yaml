solver: floquet-r0
model: sir
seed: 11
sample: {method: latin-hypercube, size: 4}
parameters:
  a: {distribution: uniform, min: 1, max: 2}
  b: {distribution: log-uniform, min: 0.1, max: 10}
  c: {distribution: triangular, min: 1, mode: 2, max: 4}
  d: {distribution: normal, mean: 1, sd: 2, min: 0}
  f: {distribution: lognormal, mean: 3, sd: 1}
  g: {distribution: gamma, shape: 16, mean: 6, max: 7}
  h: {distribution: exponential, mean: 2}
  j: {distribution: beta, alpha: 2, beta: 5}
  k: {distribution: integer, min: 1, max: 9}
  m: {distribution: choice, values: [1, 10, 100], weights: [3, 2, 1]}
  transmission_rate: (a + b + c + d + f) / 20
  recovery_rate: 1 / (g + h + j + k + m)
