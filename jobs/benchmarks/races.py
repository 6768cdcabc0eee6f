"""The whole product on one core, Parquet included, beside the programs in baselines/."""
import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

from product import best, query, run, timed

BASELINES = Path(__file__).resolve().parent / "baselines"


class Race(NamedTuple):
    target: float  # times the baseline's speed
    size: int  # the baseline's argument
    work: str  # SQL for the work done, in the baseline's unit
    result: str  # SQL for the baseline's third figure
    same: dict  # settings that give the baseline's own problem
    tiny: dict  # settings that leave only start-up
    tolerance: float = 1e-7
    program: str = ""  # the baseline, where it is not named as the race is


def grid(target, size, result, tolerance=1e-7, **axes):
    same = {name: {"from": low, "to": high, "count": size} for name, (low, high) in axes.items()}
    return Race(target, size, "count(*)", f"avg({result})", same, {name: high for name, (_, high) in axes.items()}, tolerance)


RACES = {
    "household": grid(2, 40, "outbreak_probability", community_rate=(0.31, 1.51), household_rate=(0.05, 1), recovery_rate=(0.1, 0.3)),
    "final-size": Race(15, 100000, "sum(population)", "avg(mean_final_size)", {"r0": 2}, {"population": 10, "r0": 2}),
    "gillespie": Race(1, 10000, "sum(replicates * (2 * mean_infections + 10))", "avg(mean_infections)", {"replicates": 10000}, {"replicates": 2}, 2e-3),
    "floquet-r0": grid(150, 10, "r0", sigma=(0, 0.5), phi=(0.05, 0.5)),
    "network-gamma": grid(150, 25, "growth_rate", infection_pressure=(1.5, 6), shape=(1, 10)),
    "ages-ode": grid(1, 20, "infections", 1e-6, beta=(0.03, 0.08), latent_days=(2, 5), infectious_days=(4, 7)),
    "ages-gillespie": Race(1, 300, "sum(replicates * (3 * mean_infections + 160))", "avg(mean_infections)", {"replicates": 300}, {"replicates": 1}, 2e-3),
    "ages-leap": Race(1, 2000, "sum(replicates)", "avg(mean_infections)", {"replicates": 2000}, {"replicates": 1}, 1e-4),
    "gillespie-named": Race(1, 10000, "sum(replicates * (2 * mean_infections + 10))", "avg(mean_cases)", {"replicates": 10000}, {"replicates": 2}, 2e-3, "gillespie"),
    "beds-outputs": grid(1, 14, "peak_beds", 1e-6, beta=(0.05, 0.08), latent_days=(2, 5), infectious_days=(4, 7)),
    "beds-likelihood": grid(1, 14, "log_likelihood", 1e-6, beta=(0.05, 0.08), latent_days=(2, 5), infectious_days=(4, 7)),
    "small-likelihood": grid(1, 200, "log_likelihood", 1e-6, beta=(0.4, 0.6), seeded=(2, 20)),
    "filter": grid(1, 40, "log_likelihood", 1e-3, beta=(0.54, 0.56)),
}


def baseline(name, folder):
    """The baseline's language, and a function that runs it and returns its seconds per unit of work and its result."""
    source = BASELINES / f"{RACES[name].program or name}.c"
    if source.exists():
        command = [folder / name]
        subprocess.run(["gcc", "-O3", "-march=native", "-o", *command, source, "-lm"], check=True)
    else:
        command = [shutil.which("python3", path=os.defpath), BASELINES / "with_scipy.py", name]

    def measure():
        work, seconds, result = map(float, timed(*command, RACES[name].size, cwd=BASELINES, OPENBLAS_NUM_THREADS="1").out.split()[:3])
        return seconds / work, result

    return "C" if source.exists() else "SciPy", measure


def race(name, folder):
    rules, sweep, out = RACES[name], BASELINES / f"{name}.yaml", folder / "out"
    run(sweep, out, settings=rules.same)
    got, (language, measure) = query(out, rules.result), baseline(name, folder)
    rounds = [(*measure(), run(sweep, out, settings=rules.tiny).seconds, run(sweep, out).seconds) for _ in range(3)]
    theirs, want, start_up, whole = map(min, zip(*rounds))
    if abs(got - want) > rules.tolerance * abs(want):
        raise SystemExit(f"{name}: episweep gives {got}, and {language} gives {want}")
    ours = (whole - start_up) / query(out, rules.work)
    yield f"{theirs / ours:.3g}x {language} (target {rules.target}): {ours * 1e6:.3g} µs against {theirs * 1e6:.4g} µs a unit of work"


def million(folder):
    sweep, (_, measure) = BASELINES / "final-size.yaml", baseline("final-size", folder)
    start_up, whole = best(*(lambda n=n: run(sweep, folder / "out", settings={"population": n, "r0": 2}) for n in (10, 1000000)))
    theirs = measure()[0] * 100000
    yield f"{whole - start_up:.2f} s, which is {(whole - start_up) / theirs:.2f} of C's time for 100,000 people (target: under 3)"
