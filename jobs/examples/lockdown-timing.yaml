# When should a lockdown of limited length start, to make the peak as low as it can be? The values are made up.
solver: trajectory
model: models/outbreak.yaml
parameters:
  lockdown_days: [14, 28, 42]
  end_time: 400
optimize:
  minimize: peak_infected
  over: {lockdown_start: [30, 90]}
