# Section 5 of Neal (2015): extinction_probability does not vary monotonically with the latent period, because a short
# one makes many cases turn infectious just as they go home.
solver: household-stages
parameters:
  household_size: 1
  latent_days: {from: 0.01, to: 10, count: 61, scale: log}
  stage_rates: [1 / latent_days, 1]
  community_rates: [0, 2.5]
  household_rates: [0, 0]
  day_fraction: 0.5
  index_stage: [1, 2]
