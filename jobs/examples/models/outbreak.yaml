# An outbreak in a town, with a lockdown that is off unless a sweep gives it some days. The values are made up.
start_date: 2024-01-01
compartments: [S, E, I, R]
infected: [E, I]
parameters:
  population: 50000
  reproduction: 2
  first_cases: 10
  lockdown_start: 0
  lockdown_days: 0
define:
  lockdown: t >= lockdown_start and t < lockdown_start + lockdown_days
flows:
  - {from: S, to: E, rate: reproduction / 4 * (1 - 0.6 * lockdown) * S * I / population}
  - {from: E, to: I, per_head: 1 / 3, name: onsets}
  - {from: I, to: R, per_head: 1 / 4}
initial: {S: population - first_cases, I: first_cases}
