# Tables 4 and 5 of Wang (2021): deterministic_final_size and mean_final_size from one case.
solver: final-size
parameters:
  r0: [0.5, 1, 2, 5, 10]
  population: [20, 100]
