# The share of people who must be vaccinated to prevent an outbreak, for three ways of sharing out the doses.
solver: household-standard
parameters:
  households_by_size: [29, 35, 16, 14, 5, 2]
  allocation: [households, people, optimal]
  community_rate: {from: 0.26, to: 0.8, count: 28}
  household_rate: {from: 0, to: 0.6, count: 31}
  recovery_rate: 0.25
  efficacy: 0.95
solve: {for: coverage, until: r_star = 1, between: [0, 1]}
