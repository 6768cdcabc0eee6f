"""What the parts of a real study add to the cost of a bare run."""
import json
from functools import partial
from pathlib import Path
from typing import Iterator

from product import Timing, best, megabytes, query, run
from races import BASELINES


def daily_rows(folder: Path) -> Iterator[str]:
    def sweep(count: int, details: list[str]) -> Timing:
        (folder / "sweep.json").write_text(json.dumps({
            "solver": "trajectory", "model": str(BASELINES / "ages.yaml"), "details": details,
            "parameters": {"beta": {"from": 0.03, "to": 0.08, "count": count}, "end_time": 365, "output_step": 1}}))
        return run(folder / "sweep.json", folder / "out")

    times = best(*(lambda count=count, details=details: sweep(count, details) for details in ([], ["trajectory"]) for count in ((10_000, 50_000) if not details else (1000, 3000))), rounds=2)
    bare, with_rows = (times[1] - times[0]) / 40_000, (times[3] - times[2]) / 2000
    yield f"{with_rows / bare:.3g} times as long with daily rows (target: under 2): {with_rows * 1e3:.3g} ms against {bare * 1e3:.3g} ms, for {sum(megabytes(folder / 'out')):.0f} MB"


def switch_fit(folder: Path) -> Iterator[str]:
    """A switch that lowers transmission by a tenth, in a model so small that watching it shows, and in one of 16 ages."""
    def seir(ages: bool, switched: bool) -> dict[str, object]:
        people, force = ("people", "0.12 * beta * mix(contacts, I / people)") if ages else ("100000", "beta * I / 100000")
        tables = {"people": {"by": "age", "file": str(BASELINES / "ages-people.csv")}, "contacts": {"by": ["age", "age"], "file": str(BASELINES / "ages-contacts.csv")}}
        return {
            **({"groups": {"age": {"file": str(BASELINES / "ages-people.csv")}}} if ages else {}),
            "compartments": list("SEIR"), "infected": list("EI"), "parameters": {"beta": 0.5, "seeded": 10, **(tables if ages else {})},
            **({"switches": {"closed": {"starts": f"sum(I) > 0.03 * sum({people})", "ends": f"sum(I) < 0.01 * sum({people})"}}} if switched else {}),
            "flows": [
                {"from": "S", "to": "E", "rate": force + (" * (1 - 0.1 * closed)" if switched else "") + " * S"},
                {"from": "E", "to": "I", "per_head": "1 / 3", "name": "onsets"}, {"from": "I", "to": "R", "per_head": "1 / 4"}],
            "initial": {"S": f"{people} * (1 - seeded / 100000)", "I": f"{people} * seeded / 100000"}, "define": {"share": f"100000 / sum({people})"}}

    def fits(ages: bool, switched: bool, repeat: int) -> Timing:
        (folder / "fit.json").write_text(json.dumps({
            "solver": "trajectory", "model": seir(ages, switched), "details": [], "repeat": repeat,
            "data": {"rows": str(BASELINES / "small-weeks.csv"), "observe": {"reported": {"distribution": "negative-binomial", "mean": "0.3 * share * sum(new(onsets))", "dispersion": 12}}},
            "optimize": {"maximize": "log_likelihood", "over": {"beta": [0.4, 0.7], "seeded": {"between": [1, 100], "scale": "log"}}}}))
        return run(folder / "fit.json", folder / f"out-{switched}")

    for label, ages, few, many in (("SEIR", False, 600, 1800), ("16 ages", True, 100, 300)):
        times = best(*(partial(fits, ages, switched, repeat) for switched in (False, True) for repeat in (few, many)), rounds=2)
        plain, watched = ((times[2 * k + 1] - times[2 * k]) / (many - few) / query(folder / f"out-{k == 1}", "avg(evaluations)") for k in (0, 1))
        yield f"{label}: {watched / plain:.3g} times the cost of an evaluation (target: under 1.5), {watched * 1e6:.3g} µs against {plain * 1e6:.3g} µs"
