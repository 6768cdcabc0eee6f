# The spread of hospital beds over time, when transmission and the vaccine are uncertain. The data are made up.
solver: trajectory
model: models/beds.yaml
sample: {method: sobol, size: 128}
parameters:
  coverage: [0, 0.3]
  reproduction: {distribution: normal, mean: 1.9, sd: 0.12, min: 1}
  efficacy: {distribution: beta, alpha: 16, beta: 4}
  end_time: 360
  output_step: 3
