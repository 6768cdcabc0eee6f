solver: simulate
model: sir
seed: 7
repeat: 2
details: [replicates, paths]
parameters:
  method: [gillespie, tau-leap]
  time_step: 0.5
  replicates: 3
  end_time: 10
  output_step: 5
