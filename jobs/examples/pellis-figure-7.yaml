# Figure 7 of Pellis, Spencer and House (2015): it matters which time is held at 1 when infectious periods are compared.
# A change of the unit of time only scales a growth rate, so one sweep gives all four panels:
#   (a) growth_rate_homogeneous against r0_homogeneous   (b) the same times generation_time_homogeneous
#   (c) growth_rate and growth_rate_approx against r0    (d) the same times generation_time
solver: network-sir
parameters:
  degree_distribution: regular
  mean_degree: 3
  shape: [0.5, 1, 2, 10, inf]
  infection_pressure: {from: 0.05, to: 5000, count: 301, scale: log} # far enough for r0 to near its bound of 2
  mean_time: 1
