"""What the parts of a real study add to the cost of a bare run."""
import json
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

    times = best(*(lambda count=count, details=details: sweep(count, details) for details in ([], ["trajectory"]) for count in (4000, 12000)), rounds=2)
    bare, with_rows = (times[1] - times[0]) / 8000, (times[3] - times[2]) / 8000
    yield f"{with_rows / bare:.3g} times as long with daily rows (target: under 2): {with_rows * 1e3:.3g} ms against {bare * 1e3:.3g} ms, for {sum(megabytes(folder / 'out')):.0f} MB"


def switch_fit(folder: Path) -> Iterator[str]:
    def evaluation_seconds(switched: bool) -> float:
        model = {
            "compartments": list("SEIR"), "infected": list("EI"), "parameters": {"beta": 0.5, "seeded": 10},
            **({"switches": {"closed": {"starts": "I > 3000", "ends": "I < 1000"}}} if switched else {}),
            "flows": [
                {"from": "S", "to": "E", "rate": "beta * S * I / 100000" + (" * (1 - 0.1 * closed)" if switched else "")},
                {"from": "E", "to": "I", "per_head": "1 / 3", "name": "onsets"}, {"from": "I", "to": "R", "per_head": "1 / 4"}],
            "initial": {"S": "100000 - seeded", "I": "seeded"}}

        def fits(repeat: int) -> tuple[float, float]:
            (folder / "fit.json").write_text(json.dumps({
                "solver": "trajectory", "model": model, "details": [], "repeat": repeat,
                "data": {"rows": str(BASELINES / "small-weeks.csv"), "observe": {"reported": {"distribution": "negative-binomial", "mean": "0.3 * new(onsets)", "dispersion": 12}}},
                "optimize": {"maximize": "log_likelihood", "over": {"beta": [0.4, 0.7], "seeded": {"between": [1, 100], "scale": "log"}}}}))
            return best(lambda: run(folder / "fit.json", folder / "out"), rounds=2)[0], query(folder / "out", "sum(evaluations)")

        (short, few), (long, many) = fits(100), fits(300)
        return (long - short) / (many - few)

    plain, switched = evaluation_seconds(False), evaluation_seconds(True)
    yield f"{switched / plain:.3g} times the cost of an evaluation (target: under 1.5): {switched * 1e6:.3g} µs against {plain * 1e6:.3g} µs"
