# Risk at home and in the community, from counts of households by size and cases. The data are made up, from a household
# rate of 0.06 and an escape probability of 0.85.
solver: household-final-size
parameters:
  households_by_size: [150, 180, 90, 70, 30]
  recovery_rate: 0.25
data:
  rows: data/household-cases.csv
  observe:
    households: {distribution: frequency, probability: probability}
optimize:
  maximize: log_likelihood
  over:
    household_rate: [0, 1]
    escape_probability: [0.01, 1]
