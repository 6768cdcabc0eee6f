# Four age groups, a vaccine given before the epidemic, and hospital beds. The data and the values are made up.
groups:
  age: {file: ../data/people.csv}
compartments: [S, E, I, H, R]
infected: [E, I]
parameters:
  reproduction: 1.8
  coverage: 0
  efficacy: 0.8
  youngest: 0                       # the first age group that is offered the vaccine, counting from 0
  people: {by: age, file: ../data/people.csv}
  contacts: {by: [age, age], file: ../data/contacts.csv}
  offered: {by: age, values: [youngest <= 0, youngest <= 1, youngest <= 2, 1]}
  severe: {by: age, values: [0.001, 0.008, 0.04, 0.15]}
define:
  force: reproduction / 5 / radius(contacts) * mix(contacts, I / people)
  immune: coverage * efficacy * offered * people
flows:
  - {from: S, to: E, rate: force * S}
  - {from: E, to: I, per_head: 1 / 3, stages: 2, name: onsets}
  - {from: I, to: H, per_head: severe / 5, name: admissions}
  - {from: I, to: R, per_head: (1 - severe) / 5}
  - {from: H, to: R, per_head: 1 / 9}
initial: {S: people - immune - 10, I: each(10), R: immune}
disease_free: {S: people - immune, R: immune}
series:
  beds: sum(H)
outputs:
  peak_beds: peak(beds)
  doses: coverage * sum(offered * people)
  admitted: final(sum(admissions))
