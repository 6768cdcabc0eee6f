# Section 5 of Neal (2015): extinction_probability for a two-stage infectious period and for three latent periods, with
# no spread at home. The printed 0.808, 0.758, 0.776 and 0.814 are close to the rows with index_stage 2.
solver: household-stages
rows:
  - {course: two-stage period, first_rate: 2, second_rate: 2, first_community_rate: 2.5}
  - {course: latent for 10 days, first_rate: 0.1, second_rate: 1, first_community_rate: 0}
  - {course: latent for 1 day, first_rate: 1, second_rate: 1, first_community_rate: 0}
  - {course: latent for 0.2 days, first_rate: 5, second_rate: 1, first_community_rate: 0}
parameters:
  household_size: 1
  stage_rates: [first_rate, second_rate]
  community_rates: [first_community_rate, 2.5]
  household_rates: [0, 0]
  day_fraction: 0.5
  index_stage: [1, 2]
