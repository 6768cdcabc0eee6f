solver: simulate
model: sir
seed: 7
repeat: 2
details: [replicates, paths]
parameters:
  transmission_rate: 1
  method: [gillespie, tau-leap]
  time_step: 0.5
  replicates: 5
  end_time: 20
  output_step: 5
