solver: final-size
rows: rows.csv
parameters: {r0: [0.5, 2]}
