"""What it costs to start from the endemic state, and to link many towns."""
import json
import random
import shutil
from pathlib import Path
from typing import Iterator

from models import cost
from product import LOCAL_RUN, timed
from races import BASELINES

YEARS = sorted({round(5 * 1.05 ** step) for step in range(110)})


def seasonal_models(folder: Path) -> tuple[str, str]:
    """The seasonal model with 16 ages and a vaccine, without and with settle."""
    for name in ("ages-people.csv", "ages-contacts.csv"):
        shutil.copy(BASELINES / name, folder)
    text = (BASELINES / "ages-seasons.yaml").read_text()
    text = text.replace("parameters:\n", "parameters:\n  uptake: 0\n").replace("flows:\n", "flows:\n  - {from: S, to: R, per_head: uptake}\n")
    (folder / "plain.yaml").write_text(text + "outputs: {ill: final(sum(I))}\n")
    (folder / "settled.yaml").write_text(text + "outputs: {ill: final(sum(I))}\nsettle: {uptake: 0}\n")
    return "plain.yaml", "settled.yaml"


def values_of(folder: Path, model: str, parameters: dict[str, object]) -> list[dict[str, float]]:
    (folder / "sweep.json").write_text(json.dumps({"solver": "trajectory", "model": model, "details": [], "parameters": parameters}))
    timed(LOCAL_RUN, "run", folder / "sweep.json", "--out", folder / "out", "--overwrite", "--strict")
    rows: list[dict[str, float]] = json.loads(timed(LOCAL_RUN, "sql", folder / "out", "SELECT * FROM points ORDER BY point_id", "--format", "json").out)
    return rows


def cost_of_draw(folder: Path, model: str, beta: float, parameters: dict[str, object], count: int) -> float:
    """Each draw has a transmission rate of its own, so that no two share a settled state."""
    def seconds(draws: int) -> float:
        (folder / "sweep.json").write_text(json.dumps({
            "solver": "trajectory", "model": model, "details": [],
            "parameters": {"beta": {"from": beta, "to": beta * 1.0001, "count": draws}, **parameters}}))
        return min(timed(LOCAL_RUN, "run", folder / "sweep.json", "--out", folder / "out", "--overwrite", "--strict", "--master", "local[1]").seconds for _ in range(2))

    return (seconds(count) - seconds(count // 3)) / (count - count // 3)


def settle(folder: Path) -> Iterator[str]:
    """The burn-in is the shortest of YEARS that ends within 1e-8 of the cycle. The settled state of this model is closer than that."""
    plain, settled = seasonal_models(folder)
    for beta, count in ((0.06, 90), (0.12, 2400)):
        cycle = [row["ill"] for row in values_of(folder, settled, {"beta": beta, "end_time": 0, "settled_phase": [0, 1, 2]})]
        ends = values_of(folder, plain, {"beta": beta, "years": YEARS, "end_time": "365 * years"})
        years = next(int(row["years"]) for row in ends if any(abs(row["ill"] / ill - 1) <= 1e-8 for ill in cycle))
        burning = cost_of_draw(folder, plain, beta, {"end_time": 365 * (years + 5)}, count)
        one = cost_of_draw(folder, settled, beta, {"end_time": 365 * 5}, count)
        ten = cost_of_draw(folder, settled, beta, {"end_time": 365 * 5, "uptake": {"from": 0, "to": 0.0009, "count": 10}}, count // 2)
        yield (f"beta {beta}: {one * 1e3:.3g} ms to settle and run for 5 years, which is {one / burning:.2f} of the same after a burn-in of {years} years (at most 1); "
               f"ten policies cost {ten / one:.2f} times as much as one (at most 2)")


def linked_towns(folder: Path, towns: int) -> dict[str, object]:
    """SEIR with ten links from each town, along which people both infect and travel. Every town has cases from the start."""
    generator = random.Random(1)
    (folder / f"trips{towns}.csv").write_text("from,to,trips\n" + "".join(
        f"t{town},t{(town + step) % towns},0.1\n" for town in range(towns) for step in generator.sample(range(1, towns), 10)))
    return {
        "groups": {"town": [f"t{town}" for town in range(towns)]}, "compartments": list("SEIR"), "infected": list("EI"),
        "parameters": {"trips": {"by": ["town", "town"], "file": f"trips{towns}.csv", "default": 0}},
        "flows": [
            {"from": "S", "to": "E", "rate": "(0.4 * I + mix(0.05 * trips, I)) / 10000 * S"},
            {"from": "E", "to": "I", "per_head": "1 / 3"}, {"from": "I", "to": "R", "per_head": "1 / 5"},
            {"from": list("SEIR"), "into": {"town": "trips"}, "per_head": 0.002}],
        "initial": {"S": "each(9990)", "I": "each(10)"}}


def sparse_towns(folder: Path) -> Iterator[str]:
    for label, solver, parameters, count in (
            ("trajectory", "trajectory", {}, 3000),
            ("tau-leap", "simulate", {"method": "tau-leap", "time_step": 0.5, "replicates": 1}, 450)):
        few, many = (cost(folder, {"solver": solver, "model": linked_towns(folder, towns), "parameters": {"end_time": 200, **parameters}}, count * 100 // towns)
                     for towns in (100, 1000))
        yield f"{label}: {few * 1e3:.3g} ms for 100 towns, and {many / few:.3g} times that for 1,000 (at most 15)"
