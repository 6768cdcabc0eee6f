# SEIR in a city, where the reproduction number wanders as people change their habits.
start_date: 2024-01-01
compartments: [S, E, I, R]
infected: [E, I]
parameters: {first_reproduction: 1.5, wander: 0.04}
noise:
  drift: {walk: wander}
define:
  reproduction: first_reproduction * exp(drift)
flows:
  - {from: S, to: E, rate: reproduction / 4 * S * I / 200000}
  - {from: E, to: I, per_head: 1 / 3, name: onsets}
  - {from: I, to: R, per_head: 1 / 4}
initial: {S: 199900, E: 40, I: 60}
series:
  daily_onsets: new(onsets)
  current_reproduction: reproduction * S / 200000
