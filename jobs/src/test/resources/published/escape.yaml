solver: trajectory
model: escape-model.yaml
parameters: {end_time: 36500}
