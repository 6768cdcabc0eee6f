# Section 5 of Neal (2015): extinction_probability by the time of day at which the first case appears.
# For the four-hour infection it falls from 0.862 at dusk to 0.340 at dawn. For the one-day infection it is lowest in
# the middle of the night: 0.359, 0.340 and 0.423 at times 0.5, 0.7 and 1.
solver: household
rows:
  - {infection: four hours, community_rate: 18, household_rate: 6, recovery_rate: 6}
  - {infection: one day, community_rate: 2, household_rate: 2, recovery_rate: 1}
parameters:
  household_size: 4
  day_fraction: 0.5
  introduction_time: {from: 0, to: 1, step: 0.01}
