# Figure 5 of Safi, Imran and Gumel (2012): phase portraits, such as I against S from the table `trajectory`.
# From about day 500 on, the path winds onto the periodic orbit.
solver: trajectory
model: seiqhr
parameters:
  beta0: 1.6
  end_time: 1200
  output_step: 0.125
