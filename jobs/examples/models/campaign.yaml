# An outbreak in a town, with a vaccination campaign that is off unless a sweep gives it some doses. The values are made up.
start_date: 2024-01-01
compartments: [S, V, E, I, R]
infected: [E, I]
parameters:
  population: 50000
  reproduction: 2
  first_cases: 10
  campaign_start: 35
  campaign_days: 28
  daily_doses: 0
  efficacy: 0.7
define:
  vaccinating: daily_doses * (t >= campaign_start and t < campaign_start + campaign_days)
flows:
  - {from: S, to: E, rate: reproduction / 4 * S * I / population}
  - {from: E, to: I, per_head: 1 / 3, name: onsets}
  - {from: I, to: R, per_head: 1 / 4}
  - {from: S, to: V, per_head: efficacy * vaccinating / population}
initial: {S: population - first_cases, I: first_cases}
outputs:
  cases: final(onsets)
