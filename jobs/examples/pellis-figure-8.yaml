# Figure 8 (a) and (b) of Pellis, Spencer and House (2015): the R0 that a growth rate implies, for gamma-shaped profiles.
#   (a) r0 and r0_from_growth against growth_rate
#   (b) r0 against growth_rate * generation_time, and
#       r0_homogeneous against growth_rate_homogeneous * generation_time_homogeneous
# The paper shows positive growth only. pellis-figure-8-sir.yaml has the other two panels.
solver: network-gamma
parameters:
  degree_distribution: regular
  mean_degree: 3
  shape: [0.5, 1, 2, 10, inf]
  infection_pressure: {from: 1, to: 100, count: 201, scale: log}
  mean_time: 1
