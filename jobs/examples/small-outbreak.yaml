# An outbreak among the 40 residents of a care home. With so few cases, the fit must allow for chance. The cases are made up.
solver: simulate
model:
  compartments: [S, E, I, R]
  infected: [E, I]
  parameters: {reproduction: 2, infectious_days: 3}
  flows:
    - {from: S, to: E, rate: reproduction / infectious_days * S * I / 40}
    - {from: E, to: I, per_head: 1 / 2, name: onsets}
    - {from: I, to: R, per_head: 1 / infectious_days}
  initial: {S: 39, I: 1}
data:
  rows:
    - {time: 3, reported: 1}
    - {time: 6, reported: 2}
    - {time: 9, reported: 5}
    - {time: 12, reported: 7}
    - {time: 15, reported: 6}
    - {time: 18, reported: 2}
    - {time: 21, reported: 1}
    - {time: 24, reported: 0}
  observe:
    reported: {distribution: binomial, size: new(onsets), probability: 0.8}
parameters: {replicates: 100}   # the number of particles
posterior:
  draws: 1000
  priors:
    reproduction: {distribution: lognormal, interval: [0.8, 8]}
    infectious_days: {distribution: lognormal, interval: [1.5, 6]}
