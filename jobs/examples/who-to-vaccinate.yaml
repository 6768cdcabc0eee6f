# Should scarce doses go to those who spread it, or to those who suffer most? The values are made up.
solver: trajectory
model:
  groups: {age: [child, adult, senior]}
  compartments: [S, I, H]
  infected: [I]
  parameters:
    people: {by: age, values: [200000, 600000, 200000]}
    contacts: {by: [age, age], values: [[11, 5.4, 0.5], [1.8, 7, 0.8], [0.5, 2.4, 2]]}
    severe: {by: age, values: [0.001, 0.005, 0.08]}
    doses: {by: age, values: [to_children, 0, 150000 - to_children]}
    to_children: 0
    reproduction: 2
  flows:
    # radius(contacts) scales infection so that R0 is `reproduction`, for cases that last 4 days.
    - {from: S, to: I, rate: "reproduction / 4 / radius(contacts) * mix(contacts, I / people) * S"}
    - {from: I, to: H, per_head: severe / 4}
    - {from: I, per_head: (1 - severe) / 4}       # a rate for each person; with no `to`, they leave
    - {from: H, per_head: 1 / 8}
  initial: {S: people - 0.8 * doses, I: each(10)}   # 8 doses in 10 protect; 10 cases at each age
  outputs: {peak_beds: peak(sum(H))}
parameters:
  to_children: [0, 75000, 150000]                 # of 150,000 doses; seniors get the rest
  reproduction: {from: 1.2, to: 3, step: 0.05}
  end_time: 730
