# The risk that one case starts an outbreak, over the community and household rates, for a census-like mix of
# household sizes. The threshold, daily_multiplier = 1, moves from a community rate of 0.4 to about 0.14.
solver: household
parameters:
  households_by_size: [30, 35, 15, 13, 5, 2]
  community_rate: {from: 0, to: 0.8, step: 0.01}
  household_rate: {from: 0, to: 1, step: 0.02}
  recovery_rate: 1 / 5
  day_fraction: 0.5
