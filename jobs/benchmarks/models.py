"""Models of real size: seasons, many towns, many ages, and a fit."""
import json
import os
import re
import shutil
from functools import partial
from pathlib import Path
from typing import Iterator

from product import LOCAL_RUN, Timing, best, query, run, timed
from races import BASELINES, baseline


def cost(folder, sweep, count, launcher=LOCAL_RUN):
    """Seconds for one point. Taking off a run a third as long leaves out start-up and compiling."""
    def points(repeat):
        (folder / "sweep.json").write_text(json.dumps({"details": [], **sweep, "repeat": repeat}))
        return timed(launcher, "run", folder / "sweep.json", "--out", folder / "out", "--overwrite", "--strict", "--master", "local[1]", "--chunk-size", repeat)

    short, long = best(partial(points, count // 3), partial(points, count))
    return (long - short) / (count - count // 3)


def seasons(folder):
    """EPISWEEP_BEFORE may name the local-run.sh of a clone at 1.0.0, which gets the same model cell by cell."""
    before = os.environ.get("EPISWEEP_BEFORE")
    for solver, count, count_before in (("floquet-r0", 3000, 60), ("seasonal-outbreak", 300, 9), ("periodic-orbit", 45, 3)):
        first = {"parameters": {"introduced_into": "E.0-4"}} if solver == "seasonal-outbreak" else {}
        ours = cost(folder, {"solver": solver, "model": str(BASELINES / "ages-seasons.yaml"), **first}, count)
        theirs = before and cost(folder, {"solver": solver, "model": str(BASELINES / "ages-seasons-flat.yaml")}, count_before, before)
        yield f"{solver}: {ours * 1e3:.3g} ms" + (f", {theirs / ours:.3g}x 1.0.0 (target 10)" if before else "")


def short_orbits(folder: Path) -> Iterator[str]:
    """A sweep so short that the JVM is still compiling when it ends. EPISWEEP_BEFORE is as for `seasons`."""
    def seconds(launcher: Path | str, model: str, rounds: int) -> float:
        (folder / "sweep.json").write_text(json.dumps({"solver": "periodic-orbit", "model": str(BASELINES / model), "details": [], "repeat": 50}))
        return min(timed(launcher, "run", folder / "sweep.json", "--out", folder / "out", "--overwrite", "--strict", "--master", "local[1]").seconds for _ in range(rounds))

    ours, before = seconds(LOCAL_RUN, "ages-seasons.yaml", 3), os.environ.get("EPISWEEP_BEFORE")
    yield f"{ours:.1f} s for 50 points, start-up included" + (f", {seconds(before, 'ages-seasons-flat.yaml', 1) / ours:.3g}x 1.0.0 (target 10)" if before else "")


def next_generation(folder):
    ours = cost(folder, {"solver": "floquet-r0", "model": str(BASELINES / "ages.yaml")}, 720000)
    yield f"{ours * 1e6:.3g} µs, which is {ours / baseline('ages-ode', folder)[1]()[0]:.2f} of an ages-ode point in C (target: under 0.1)"


def grouped(ages, towns):
    """SEIRS in towns on a ring, each of which has cases from the start."""
    contacts = [[(0.25 + 2.2 * 0.5 ** abs(a - b)) * 12 / (0.25 * ages + 6) for b in range(ages)] for a in range(ages)]
    travel = [[0.002 * ((a - b) % towns in (1, towns - 1)) for b in range(towns)] for a in range(towns)]
    return {
        "groups": {"town": [f"t{n}" for n in range(towns)], "age": [f"a{n}" for n in range(ages)]},
        "compartments": list("SEIR"), "infected": list("EI"), "period": 365,
        "parameters": {"waning": 0, "contacts": {"by": ["age", "age"], "values": contacts}, "travel": {"by": ["town", "town"], "values": travel}},
        "flows": [
            {"from": "S", "to": "E", "rate": "0.04 * mix(contacts, I / 1000) * S"},
            {"from": "E", "to": "I", "per_head": "1 / 3"}, {"from": "I", "to": "R", "per_head": "1 / 5"}, {"from": "R", "to": "S", "per_head": "waning"},
            {"from": list("SEIR"), "into": {"town": "travel"}, "per_head": 1}],
        "initial": {"S": "each(998)", "I": "each(2)"}, "disease_free": {"S": "each(1000)"}}


def towns(folder):
    for label, solver, parameters, count in (("trajectory", "trajectory", {}, 6000), ("tau-leap", "simulate", {"method": "tau-leap", "time_step": 0.25, "replicates": 1}, 600), ("gillespie", "simulate", {"replicates": 1}, 240)):
        few, many = (cost(folder, {"solver": solver, "model": grouped(16, n), "parameters": {"end_time": 200, **parameters}}, count * 10 // n) for n in (10, 100))
        yield f"{label}: {few * 1e3:.3g} ms for 10 towns, and {many / few:.3g} times that for 100, which have 10 times the events"


def many_ages(folder):
    for solver, parameters in (("trajectory", {"end_time": 365}), ("simulate", {"end_time": 365, "replicates": 1}), ("floquet-r0", {}), ("seasonal-outbreak", {"introduced_into": "I.t0.a0"}), ("periodic-orbit", {})):
        model = grouped(85, 1)
        model["flows"][0]["rate"] += " * (1 + 0.1 * cos(2 * pi * t / period))"
        (folder / "sweep.json").write_text(json.dumps({"solver": solver, "model": model, "details": [], "parameters": {"waning": 0.005, **parameters}}))
        yield f"{solver}: {timed(LOCAL_RUN, 'eval', folder / 'sweep.json', '--point', 0, '--strict').seconds:.1f} s for 85 ages with seasons, start-up included"


def fit(folder):
    theirs, want = map(float, timed(shutil.which("python3", path=os.defpath), BASELINES / "fit_with_scipy.py", OPENBLAS_NUM_THREADS="1").out.split())
    for name in ("reported.yaml", "reported-cases.csv"):
        shutil.copy(BASELINES / name, folder)

    def fits(repeat: int) -> Timing:
        (folder / "fit.yaml").write_text(re.sub(r"repeat: \d+", f"repeat: {repeat}", (BASELINES / "fit.yaml").read_text()))
        return run(folder / "fit.yaml", folder / "out", "--chunk-size", repeat)

    # The two runs must differ by much more than start-up varies.
    few, many = best(lambda: fits(20), lambda: fits(320))
    got, ours = query(folder / "out", "min(log_likelihood)"), (many - few) / 300
    if abs(got - want) > 1e-3:
        raise SystemExit(f"fit: episweep's maximum is {got}, and SciPy's {want}")
    yield f"{theirs / ours:.3g}x SciPy (target 20): {ours:.3g} s against {theirs:.3g} s"
