compartments: [S, I, R]
infected: [I]
period: 50
parameters: {beta: 0.3, gamma: 1 / 10, population: 1e3}
define:
  term: steps([0, 30], [1, 0.8])
flows:
  - {from: S, to: I, rate: beta * term * S * I / population}
  - {from: I, to: R, rate: gamma * I}
initial: {S: population - 1, I: 1}
