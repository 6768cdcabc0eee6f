# Figure 5 of Pellis, Spencer and House (2015): generation_time, r0, growth_rate and growth_rate_approx against
# infection_pressure, for gamma-distributed infectious periods on three networks of mean degree 3.
solver: network-sir
parameters:
  degree_distribution: [regular, poisson, negative-binomial]
  mean_degree: 3
  degree_variance: 5 * mean_degree
  shape: [0.5, 1, 2, 10, inf]
  infection_pressure: {from: 0.05, to: 5, step: 0.05}
  mean_time: 1
