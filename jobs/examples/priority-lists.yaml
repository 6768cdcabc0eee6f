# Which order of ages saves most lives, at each speed of delivery? The values are made up.
solver: trajectory
model:
  start_date: 2021-01-04
  groups: {age: [child, adult, senior]}
  compartments: [S, V, I]
  infected: [I]
  parameters:
    people: {by: age, values: [200000, 600000, 200000]}
    contacts: {by: [age, age], values: [[11, 5.4, 0.5], [1.8, 7, 0.8], [0.5, 2.4, 2]]}
    fatal: {by: age, values: [0.00002, 0.001, 0.03]}
    rank: {by: age, values: [1, 1, 1]}
    daily_doses: 0
  define:
    force: 1.4 / 5 / radius(contacts) * mix(contacts, I / people)   # R0 is 1.4, for cases that last 5 days
  flows:
    - {from: S, to: I, rate: force * S, name: cases}
    - {from: V, to: I, rate: 0.1 * force * V, name: cases}
    - {from: I, per_head: 1 / 5}
    # The lowest rank is served first. A fifth of the people at each age refuse.
    - {from: S, to: V, rate: "allocate(daily_doses, S - 0.2 * people, rank)"}
  initial: {S: people, I: each(200)}
  outputs: {deaths: final(sum(fatal * cases))}
rows:
  - {strategy: oldest first, rank: [3, 2, 1]}
  - {strategy: youngest first, rank: [1, 2, 3]}
  - {strategy: no priority, rank: [1, 1, 1]}
parameters:
  daily_doses: {from: 500, to: 6000, step: 500}
  end_time: 2022-01-03
  output_step: 7
