# The launcher runs this once, to record the classes that a run loads.
solver: household
parameters:
  community_rate: {from: 1, to: 2, count: 5}
  household_rate: [1, 2 * recovery_rate]
  recovery_rate: 1
  day_fraction: 0.5
  households_by_size: [1, 2]
