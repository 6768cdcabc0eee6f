start_date: 2021-01-01
groups:
  age: {file: people.csv}
compartments: [S, E, I, R]
infected: [E, I]
parameters:
  beta: 0.04
  people: {by: age, file: people.csv}
  contacts: {by: [age, age], file: contacts.csv}
  uptake: {by: [time, age], file: uptake.csv, between: steps}
switches:
  closed: {starts: sum(I) > 500, lasts: 28}
flows:
  - {from: S, to: E, rate: "beta * (1 - closed / 2) * mix(contacts, I / people) * S"}
  - {from: S, to: R, per_head: uptake}
  - {from: E, to: I, per_head: 1 / 3, stages: 2, name: onsets}
  - {from: I, to: R, per_head: 1 / 5}
events:
  - {at: 30, from: S, to: R, share: 0.1 * (age = "child")}
initial: {S: people - 10, I: each(10)}
series:
  weekly: new(onsets, 7)
outputs:
  attack_rate: final(sum(onsets)) / sum(people)
  most_ill: peak(sum(I))
