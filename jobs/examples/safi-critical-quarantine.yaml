# How fast must the exposed be quarantined to bring R0 down to 1, in the model of Safi, Imran and Gumel (2012)?
solver: floquet-r0
model: seiqhr
parameters:
  phi: {from: 0.05, to: 0.2, step: 0.05}
  beta0: 0.11
solve: {for: sigma, until: r0 = 1, between: [0, 50]}
