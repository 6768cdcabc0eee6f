solver: trajectory
model: model.yaml
parameters:
  beta: [0.03, 0.04, 0.05, 0.06]
  end_time: 120
  output_step: 30
