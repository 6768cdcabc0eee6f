# Figure 6 of Safi, Imran and Gumel (2012): the fixed points of the Poincare map, in the table `section`.
# They leave zero at beta0 = 0.11723, where R0 is 1, and not at the printed 0.10497.
solver: periodic-orbit
model: seiqhr
details: [section]
parameters:
  beta0: {from: 0, to: 0.5, step: 0.005}
