# Table 1 of Neal (2015): extinction_probability in households of four, for infectious periods of 4 hours to a week.
solver: household
rows:
  - {community_contacts: 1.1, household_contacts: 5}
  - {community_contacts: 2, household_contacts: 2}
  - {community_contacts: 3, household_contacts: 1}
parameters:
  household_size: 4
  recovery_rate: [6, 2, 1, 1/3, 1/7]
  day_fraction: [0.25, 0.5, 0.75]
  community_rate: community_contacts * recovery_rate
  household_rate: household_contacts * recovery_rate
