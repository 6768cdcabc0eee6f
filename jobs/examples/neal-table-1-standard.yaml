# The last row of Table 1 of Neal (2015): the same contacts per day as in neal-table-1.yaml, spread round the clock.
solver: household-standard
rows:
  - {community_contacts: 1.1, household_contacts: 5}
  - {community_contacts: 2, household_contacts: 2}
  - {community_contacts: 3, household_contacts: 1}
parameters:
  household_size: 4
  recovery_rate: 1
  day_fraction: [0.25, 0.5, 0.75]
  community_rate: community_contacts * day_fraction
  household_rate: household_contacts * (1 - day_fraction)
