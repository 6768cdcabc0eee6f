# Winter influenza with a yearly vaccination campaign whose protection wanes. Time is in days from 1 January.
# The values are illustrative, not fitted.
compartments: [S, V, E, I, R]
infected: [E, I]
period: 365
parameters:
  population: 100000
  contact_rate: 0.5
  amplitude: 0.3
  campaign_start: 280
  campaign_rate: 0.02
define:
  beta: contact_rate * (1 + amplitude * cos(2 * pi * t / period))
  campaign: mod(t - campaign_start, period) < 30
flows:
  - {from: S, to: E, rate: beta * S * I / population}
  - {from: E, to: I, rate: E / 2}
  - {from: I, to: R, rate: I / 3}
  - {from: R, to: S, rate: R / 730}
  - {from: S, to: V, rate: campaign * campaign_rate * S}
  - {from: V, to: S, rate: V / 180}
initial: {S: population - 10, I: 10}
disease_free: {S: population}
