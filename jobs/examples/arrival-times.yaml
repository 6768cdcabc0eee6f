# When does an epidemic that starts in one town reach each of 60, and how much does cutting travel delay it? The values are made up.
solver: trajectory
model:
  groups:
    town: {file: data/towns.csv}
  compartments: [S, I, R]
  infected: [I]
  parameters:
    travel_cut: 0
    people: {by: town, file: data/towns.csv}
    trips: {by: [town, town], file: data/trips.csv, default: 0}   # each day; pairs that the file leaves out have none
    first_cases: {by: town, values: {A1: 10}, default: 0}
  flows:
    - {from: S, to: I, rate: 0.5 * S * I / (S + I + R)}
    - {from: I, to: R, per_head: 1 / 5}
    - {from: [S, I, R], into: {town: trips}, per_head: (1 - travel_cut) / people}
  initial: {S: people - first_cases, I: first_cases}
  outputs:
    arrival: first_time(I >= 10)      # one value for each town, in the table `outputs`
    last_arrival: max(arrival, town)
    far_corner: arrival.F10
parameters:
  travel_cut: [0, 0.5, 0.9]
  end_time: 500
details: [outputs]
