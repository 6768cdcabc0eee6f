# The Monte Carlo setting of section 5 of Pellis, Spencer and House (2015), for a profile with no closed form: after a
# random latent period infectivity rises and falls, at a level that varies between cases, until the case is isolated.
# How soon must that be for growth_rate to fall below 0? The values are illustrative, in days.
solver: network-random
model:
  parameters: {edge_infectivity: 0.8, isolation_delay: 3}
  draw:
    latent: {distribution: lognormal, mean: 3, sd: 1}
    level: {distribution: gamma, shape: 2, mean: edge_infectivity}
    delay: {distribution: gamma, shape: 4, mean: isolation_delay}
  rate: if(t > latent and t < latent + delay, level * (t - latent) * exp(latent - t), 0)
  horizon: 60
parameters:
  degree_distribution: [poisson, geometric]
  mean_degree: 4
  isolation_delay: {from: 0.5, to: 5, step: 0.25}
  samples: 4000
