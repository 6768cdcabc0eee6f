# The second half of a forecast: the filter runs again at each draw, and on for three weeks past the data. Run fit.yaml first.
#   ./local-run.sh run jobs/examples/forecast/forecast.yaml --out results/forecast
#   ./local-run.sh summarize results/forecast --table paths --output daily_onsets
solver: simulate
model: ../models/drifting.yaml
data:
  rows: ../data/daily-cases.csv
  observe:
    reported: {distribution: negative-binomial, mean: 0.1 + 0.4 * new(onsets), dispersion: 30}
sample: {from: ../../../results/drift-fit, size: 100}
parameters: {method: binomial, time_step: 1, replicates: 128, end_time: 2024-03-18, output_step: 1}
details: {paths: [daily_onsets, current_reproduction]}
