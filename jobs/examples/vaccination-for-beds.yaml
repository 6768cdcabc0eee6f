# What coverage keeps the peak under 1,200 hospital beds, with and without children? The data are made up.
solver: [floquet-r0, trajectory]
model: models/beds.yaml
parameters:
  youngest: [0, 1]
  reproduction: {from: 1.6, to: 2, step: 0.1}
  end_time: 730
solve: {for: coverage, until: peak_beds = 1200, between: [0, 1]}
