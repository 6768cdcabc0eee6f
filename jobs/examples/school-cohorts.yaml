# Children move up a class each September, and a dose is offered on entering school. How does coverage change R0 and
# the cases of a settled year? The values are made up.
solver: [floquet-r0, periodic-orbit]
model:
  groups:
    class: [preschool, first, second, third, older]
  compartments: [S, I, R]
  infected: [I]
  period: 365
  parameters:
    coverage: 0
    people: {by: class, values: [5000, 1000, 1000, 1000, 60000]}
    moving: {by: class, values: [1 / 5, 1, 1, 1, 0]}
    contacts:
      by: [class, class]
      values: [[3, 0.3, 0.3, 0.3, 4], [1.5, 8, 2, 1, 4], [1.5, 2, 8, 2, 4], [1.5, 1, 2, 8, 4], [0.3, 0.1, 0.1, 0.1, 7]]
  define:
    in_term: steps([7, 200, 243, 355], [1, 0, 1, 0])
  flows:
    - {to: S, into: {class: preschool}, rate: 1000 / 365}
    - {from: S, to: I, rate: "0.025 * (0.9 + 0.1 * in_term) * mix(contacts, I / people) * S", name: cases}
    - {from: I, to: R, per_head: 1 / 10}
    - {from: R, to: S, per_head: 1 / 500}
    - {from: [S, I, R], per_head: (class = "older") / (60 * 365)}
  events:
    - {at: 243, every: 365, from: [S, I, R], into: {class: next}, share: moving}
    - {at: 243, every: 365, from: S, to: R, share: coverage * (class = "first")}
  initial: {S: 0.5 * people, I: 0.01 * people, R: 0.49 * people}
  disease_free: {S: people}
  outputs:
    school_cases: final(sum(cases * (class > "preschool" and class < "older"))) * period / final(t)   # for each year
parameters:
  coverage: [0, 0.5, 0.9]
details: []
