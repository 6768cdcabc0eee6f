# The launcher runs this once, to record the classes that commands load.
solver: [floquet-r0, trajectory]
model: sir
parameters:
  transmission_rate: {from: 1, to: 2, count: 4}
  recovery_rate: [0.5, 1 / 4]
  end_time: 10
  output_step: 5
