"""What it costs to compare policies over many draws."""
import json
from functools import partial
from pathlib import Path
from typing import Iterator

from product import LOCAL_RUN, ROOT, Timing, best, run, timed
from races import BASELINES

HEAP = "-Xmx1g"


def write(path: Path, sweep: dict[str, object]) -> Path:
    path.write_text(json.dumps(sweep))
    return path


def summary_of(out: Path, *options: str) -> Timing:
    return timed(LOCAL_RUN, "summarize", out, *options, "--format", "csv", EPISWEEP_JAVA_OPTIONS=HEAP)


def summarize(folder: Path) -> Iterator[str]:
    """One policy's draws are the hardest case, since all of their values must be sorted together."""
    def points(draws: int) -> tuple[dict[str, object], list[str]]:
        return {
            "solver": "branching", "sample": {"method": "random", "size": draws}, "details": [],
            "parameters": {"r0": 0.5, "dispersion": 1, "cost": {"distribution": "gamma", "interval": [8, 15]}},
            "outputs": {"spent": "100 * cost"}}, ["--output", "spent"]

    def details(draws: int) -> tuple[dict[str, object], list[str]]:
        return {
            "solver": "trajectory", "model": str(BASELINES / "ages.yaml"), "sample": {"method": "sobol", "size": draws},
            "parameters": {"beta": {"distribution": "uniform", "min": 0.03, "max": 0.08}, "end_time": 365, "output_step": 1},
            "details": {"trajectory": ["I"]}}, ["--table", "trajectory", "--output", "I"]

    for name, question, draws in (("points", points, 10_000_000), ("365 days by 16 ages", details, 1000)):
        times = []
        for count in (draws // 10, draws):
            sweep, options = question(count)
            run(write(folder / "sweep.json", sweep), folder / "out", cores=2)
            if not times:
                summary_of(folder / "out", *options)  # the first query after a build also makes the launcher's class archive
            times.append(summary_of(folder / "out", *options))
        yield (f"{name}: {times[1].seconds:.1f} s for {draws:,} draws with {HEAP}, and {times[1].peak_megabytes:.0f} MB resident; "
               f"{times[1].seconds / times[0].seconds:.2g} times as long as a tenth of them (at most about 10)")


def baseline(folder: Path) -> Iterator[str]:
    """Ten sizes of campaign over the same draws, on one core and without start-up."""
    def sweep(draws: int, compared: bool) -> Timing:
        return run(write(folder / "sweep.json", {
            "solver": "trajectory", "model": str(ROOT / "jobs/examples/models/campaign.yaml"), "details": [],
            "sample": {"method": "sobol", "size": draws},
            "parameters": {
                "daily_doses": {"from": 100, "to": 1000, "step": 100}, "end_time": 365,
                "reproduction": {"distribution": "uniform", "min": 1.5, "max": 2.5}},
            **({"baseline": {"daily_doses": 0}, "outputs": {"averted": "baseline(cases) - cases"}} if compared else {})}), folder / "out")

    times = best(*(partial(sweep, draws, compared) for compared in (False, True) for draws in (10, 20_000)))
    plain, compared = times[1] - times[0], times[3] - times[2]
    yield f"{compared / plain:.3g} times as long with a baseline (at most 1.3): {compared:.1f} s against {plain:.1f} s, for 200,000 points"
