# A vaccine for newborns against a winter virus that has a large epidemic every second year. The values are made up.
# What it averts in its first years depends on which year of that cycle it arrives in, so the sweep tries both.
solver: trajectory
model:
  groups: {age: [infant, older]}
  compartments: [S, E, I, R]
  infected: [E, I]
  period: 365
  parameters:
    coverage: 0
    people: {by: age, values: [12500, 987500]}
    dying: {by: age, values: [0, 1 / (79 * 365)]}
  define:
    births: 12500 / 365 * (age = "infant")
    force: 0.3 * (1 + 0.5 * cos(2 * pi * t / period)) * sum(I) / sum(people)
  flows:
    - {to: S, rate: births * (1 - coverage)}
    - {to: R, rate: births * coverage}
    - {from: S, to: E, rate: force * S, name: cases}
    - {from: E, to: I, per_head: 1 / 4}
    - {from: I, to: R, per_head: 1 / 9}
    - {from: R, to: S, per_head: 1 / 600}
    - {from: [S, E, I, R], into: {age: next}, per_head: 1 / 365}
    - {from: [S, E, I, R], per_head: dying}
  initial: {S: 0.5 * people, I: 0.001 * people, R: 0.499 * people}   # only a guess, from which the model settles
  settle: {coverage: 0}
  outputs: {cases_by_age: final(cases)}
parameters:
  coverage: [0.5, 0.9]
  settled_phase: [0, 1]
  end_time: 3 * 365
  output_step: 7
baseline: {coverage: 0}
outputs:
  infant_cases_averted: baseline(cases_by_age.infant) - cases_by_age.infant
