# Do children catch the infection at home as easily as adults? Each row of the data is one household that was found
# through a case. The data are made up, from a household rate of 0.1 and a children's susceptibility of 0.5.
solver: household-study
data:
  rows: data/households.csv
  conditions: [children, adults, ill_children, ill_adults]
  observe:
    rows: {distribution: frequency, probability: probability}
parameters:
  members: [children, adults]
  cases: [ill_children, ill_adults]
  susceptibility: [child_susceptibility, 1]
  escape_probability: [0.9, 0.9]
  at_least_one: true
  recovery_rate: 0.25
posterior:
  priors:
    household_rate: {distribution: lognormal, interval: [0.01, 1]}
    child_susceptibility: {distribution: lognormal, interval: [0.2, 5]}
