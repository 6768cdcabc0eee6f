solver: final-size
rows:
  - {town: Åre, population: 20}
  - {town: "007", population: 100}
  - {town: nowhere, population: 0}
parameters:
  r0: [0.5, 2]
where: population != 100 or r0 > 1
