# The three stochastic SIR models of Wang (2021): the discrete-time chain, the continuous-time chain and the diffusion.
# The table `paths` has three sample paths of each.
solver: simulate
model: sir
details: [paths]
parameters:
  method: [dtmc, gillespie, sde]
  population: 100
  transmission_rate: 1
  recovery_rate: 0.5
  initial_infected: 5
  replicates: 3
  end_time: 25
  time_step: 0.01
  output_step: 0.05
