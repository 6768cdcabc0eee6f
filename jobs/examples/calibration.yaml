# A calibration to three published estimates, where there is no time series. The estimates are made up.
solver: trajectory
model: models/outbreak.yaml
parameters: {end_time: 365}
targets:
  infections / population: {distribution: beta, interval: [0.6, 0.75]}   # from a serological survey
  peak_time: [70, 84]                                                    # the peak came in the 11th or 12th week
  deaths_per_infection * infections: {distribution: normal, mean: 170, sd: 15}
posterior:
  priors:
    reproduction: {distribution: uniform, min: 1, max: 4}
    first_cases: {distribution: log-uniform, min: 0.1, max: 1000}
    deaths_per_infection: {distribution: beta, interval: [0.001, 0.02]}
