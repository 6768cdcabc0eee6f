solver: floquet-r0
model: sir
sample: {method: sobol, size: 4}
parameters:
  days: {distribution: gamma, shape: 16, mean: 6}
  target: {from: 1, to: 4, count: 2, scale: log}
  recovery_rate: 1 / days
where: not (days > 100) and -target < max(0, pi)
solve: {for: transmission_rate, until: r0 = target, between: [1e-6, 10 / days]}
