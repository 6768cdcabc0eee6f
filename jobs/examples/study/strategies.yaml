# The second half of a study: what would each vaccination campaign have averted, and at what cost? Run fit.yaml first.
#   ./local-run.sh run jobs/examples/study/strategies.yaml --out results/study
#   ./local-run.sh summarize results/study --output averted,cost
#   ./local-run.sh decide results/study --among strategy --maximize "value * averted - cost" --over "value=[20, 40, 60]"
solver: trajectory
model: ../models/campaign.yaml
rows:
  - {strategy: none, daily_doses: 0, fixed_cost: 0}
  - {strategy: pharmacies, daily_doses: 400, fixed_cost: 10000}
  - {strategy: clinics, daily_doses: 900, fixed_cost: 90000}
  - {strategy: door to door, daily_doses: 1500, fixed_cost: 350000}
sample: {from: ../../../results/study-fit, size: 1000}
parameters:
  end_time: 365
  campaign_days: 28
  efficacy: {distribution: beta, interval: [0.5, 0.85]}
  dose_cost: {distribution: gamma, interval: [8, 15]}
baseline: {daily_doses: 0}
outputs:
  averted: baseline(cases) - cases
  cost: fixed_cost + dose_cost * daily_doses * campaign_days
details: {trajectory: [I]}
