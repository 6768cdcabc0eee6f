"""What vaccination adds to a household point, and what a long list of households adds to a fit."""
import json
import random
from collections import Counter
from pathlib import Path
from typing import Iterator

from models import cost
from product import LOCAL_RUN, timed

HOMES: dict[str, object] = {"households_by_size": [29, 35, 16, 14, 5, 2]}
RATES: dict[str, object] = {"community_rate": 0.9, "household_rate": 0.2, "recovery_rate": 0.25}
POINTS: dict[str, tuple[dict[str, object], int]] = {
    "household": ({**RATES, "day_fraction": 0.6}, 900_000),
    "household-stages": ({"stage_rates": [0.5, 0.25], "community_rates": [0, 0.9], "household_rates": [0, 0.2], "day_fraction": 0.6}, 12_000),
    "household-standard": (RATES, 900_000),
    "household-final-size": (RATES, 150_000),
}


def vaccination(folder: Path) -> Iterator[str]:
    """Each solver is timed with its dearest allocation. Every point is above the threshold, with or without the vaccine."""
    for solver, (parameters, count) in POINTS.items():
        allocation = "optimal" if solver in ("household-standard", "household-final-size") else "households"
        plain, vaccinated = (
            cost(folder, {"solver": solver, "parameters": {**HOMES, **parameters, **doses}}, count)
            for doses in ({}, {"coverage": 0.3, "efficacy": 0.8, "allocation": allocation}))
        yield f"{solver}: {vaccinated * 1e6:.3g} µs with the allocation {allocation}, which is {vaccinated / plain:.2f} times a plain point (at most 2)"


def long_list(folder: Path) -> Iterator[str]:
    """A whole run of a posterior, from a row for each of 5,000 households and from a row for each of their outcomes."""
    generator = random.Random(1)
    homes = []
    while len(homes) < 5000:
        children, adults, risk = generator.randint(0, 3), generator.randint(1, 2), generator.betavariate(1, 2)
        home = (children, adults, *(sum(generator.random() < risk for _ in range(members)) for members in (children, adults)))
        homes += [home] if home[2] + home[3] else []
    header = ["children", "adults", "ill_children", "ill_adults"]
    tables = {"rows": [header, *homes], "households": [[*header, "households"], *([*home, count] for home, count in Counter(homes).items())]}
    seconds = {}
    for measure, rows in tables.items():
        (folder / "data.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
        (folder / "sweep.json").write_text(json.dumps({
            "solver": "household-study",
            "data": {"rows": "data.csv", "conditions": header, "observe": {measure: {"distribution": "frequency", "probability": "probability"}}},
            "parameters": {"members": header[:2], "cases": header[2:], "susceptibility": ["child", 1], "escape_probability": [0.9, 0.9], "at_least_one": 1, "recovery_rate": 1},
            "posterior": {"priors": {name: {"distribution": "lognormal", "interval": [0.1, 5]} for name in ("household_rate", "child")}}}))
        seconds[measure] = min(timed(LOCAL_RUN, "run", folder / "sweep.json", "--out", folder / "out", "--overwrite", "--strict", "--master", "local[1]").seconds for _ in range(3))
    yield f"{seconds['rows']:.3g} s for 5,000 households, which is {seconds['rows'] / seconds['households']:.2f} times their {len(set(homes))} distinct outcomes (at most 2)"
