"""The fit of fit.yaml as a modeller would make it with SciPy, from eight starts. Prints its seconds and its maximum."""
import csv
import time
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import minimize
from scipy.stats import nbinom, qmc

with Path(__file__).with_name("reported-cases.csv").open() as file:
    rows = [row for row in csv.DictReader(file) if row["region"] == "north"]
TIMES = [0] + [float(row["time"]) for row in rows]
COUNTS = np.array([float(row["reported"]) if row["reported"] not in ("", "NA") else np.nan for row in rows])
LOW, HIGH = np.array([0.25, np.log(0.1), 0.01, np.log(0.1)]), np.array([2, np.log(1000), 1, np.log(1000)])


def loss(shares):
    beta, log_seeded, reporting, log_k = LOW + shares * (HIGH - LOW)
    seeded, k = np.exp(log_seeded), np.exp(log_k)

    def field(_, y):
        infection = beta * y[0] * y[2] / 100000
        return -infection, infection - y[1] / 3, y[1] / 3 - y[2] / 4, y[1] / 3

    onsets = solve_ivp(field, (0, TIMES[-1]), [100000 - seeded, 0, seeded, 0], method="LSODA", t_eval=TIMES, rtol=1e-8, atol=1e-8).y[3]
    mean = np.maximum(reporting * np.diff(onsets), 1e-10)
    return -np.nansum(nbinom.logpmf(COUNTS, k, k / (k + mean)))


start = time.process_time()
best = min(minimize(loss, place, method="L-BFGS-B", bounds=[(0, 1)] * 4).fun for place in qmc.Sobol(4, seed=0).random(8))
print(time.process_time() - start, -best)
