# Figure 7 of Safi, Imran and Gumel (2012): the bifurcation diagram.
# Plot `minimum` and `maximum` from the table `extremes`, where the compartment is I.
solver: periodic-orbit
model: seiqhr
details: [extremes]
parameters:
  beta0: {from: 0, to: 0.5, step: 0.005}
