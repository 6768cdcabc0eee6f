solver: trajectory
model: model.yaml
rows:
  - {town: north, population: 500}
  - {town: south}
parameters:
  beta: [0.25, 1/3]
  end_time: 60
