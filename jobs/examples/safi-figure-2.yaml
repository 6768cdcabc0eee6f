# Figure 2 of Safi, Imran and Gumel (2012): below the threshold, infection dies out from any start.
# Plot E + I + Q + H from the table `trajectory`. R0 is 0.6824 here, not the 0.7583 that the paper prints.
solver: trajectory
model: seiqhr
parameters:
  beta0: 0.08
  initial_infected: [500, 1000, 2000, 4000]
  end_time: 300
  output_step: 0.5
