# Figures 3 and 4 of Safi, Imran and Gumel (2012): above the threshold, a great epidemic and then a 12-day cycle.
# Plot E + I + Q + H from the table `trajectory`. Figure 4 is the tail, which `time >= 1300` shows.
solver: trajectory
model: seiqhr
parameters:
  beta0: 1
  initial_infected: [1, 10000]
  end_time: 1500
  output_step: 0.5
