# Five towns along a road. How much later does the epidemic reach the last one if travel is cut? The values are made up.
solver: simulate
model:
  groups:
    town: [port, mill, cross, ford, hill]
  compartments: [S, I, R]
  infected: [I]
  parameters:
    travel_cut: 0
    people: {by: town, values: [8000, 2000, 4000, 1500, 1000]}
    trips:                          # each day, from the row's town to the column's
      by: [town, town]
      values: [[0, 30, 0, 0, 0], [30, 0, 20, 0, 0], [0, 20, 0, 15, 0], [0, 0, 15, 0, 10], [0, 0, 0, 10, 0]]
  flows:
    - {from: S, to: I, rate: 0.5 * S * I / (S + I + R), name: cases}
    - {from: I, to: R, per_head: 1 / 5}
    - {from: [S, I, R], into: {town: trips}, per_head: (1 - travel_cut) / people}
  initial: {S: people, I: 10 * (town = "port")}
  outputs:
    reaches_hill: first_time(sum(cases * (town = "hill")) >= 10)
parameters:
  travel_cut: [0, 0.5, 0.9]
  replicates: 20
  end_time: 250
