solver: network-sir
parameters:
  degree_distribution: [regular, poisson]
  mean_degree: [4, 8]
  shape: 2
  mean_time: 1
solve: {for: infection_pressure, until: growth_rate = 0.5, between: [1, 5]}
