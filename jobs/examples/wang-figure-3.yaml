# Figure 3 of Wang (2021): the distribution of the final size among 20 people, in the table `distribution`.
# Above the threshold it has two humps, one of outbreaks that die out at once and one of those that take off.
solver: final-size
parameters:
  population: 20
  r0: [0.5, 1, 2, 5]
