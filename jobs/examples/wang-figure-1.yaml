# Figure 1 of Wang (2021): the four fates of the deterministic SIR model, in the table `trajectory`.
solver: trajectory
model: sir
rows:
  - {panel: "a: births, dies out", transmission_rate: 0.25, recovery_rate: 0.5, birth_rate: 0.5}
  - {panel: "b: births, endemic", transmission_rate: 1, recovery_rate: 0.25, birth_rate: 0.25}
  - {panel: "c: no births, no epidemic", transmission_rate: 0.25, recovery_rate: 0.5, birth_rate: 0}
  - {panel: "d: no births, epidemic", transmission_rate: 0.5, recovery_rate: 0.25, birth_rate: 0}
parameters:
  population: 100
  initial_infected: 10
  end_time: 40
  output_step: 0.1
