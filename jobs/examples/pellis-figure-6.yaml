# Figure 6 of Pellis, Spencer and House (2015): growth_rate against mean_degree on four networks, at the infection
# pressure that would give a growth rate of 0.5 under homogeneous mixing.
solver: network-sir
parameters:
  degree_distribution: [regular, poisson, geometric, negative-binomial]
  shape: [0.5, 1, 2, 10, inf]
  mean_degree: {from: 1.5, to: 20, step: 0.25}
  degree_variance: 5 * mean_degree
  mean_time: 1
solve: {for: infection_pressure, until: growth_rate_homogeneous = 0.5, between: [1, 3]}
