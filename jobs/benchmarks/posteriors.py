"""What a posterior costs, beside Stan and on more cores."""
import csv
import json
import os
import shutil
from functools import partial
from pathlib import Path
from typing import Iterator

from product import Timing, best, query, run, timed
from races import BASELINES

STAN_CHAINS = 4


def stan_run(cmdstan: Path, program: Path, data: Path, seed: int) -> tuple[float, float, float]:
    """The CPU seconds of Stan's default four chains, warm-up included, their smallest effective size, and the median of beta."""
    outputs = [program.with_name(f"chain-{seed}-{chain}.csv") for chain in range(STAN_CHAINS)]
    seconds = sum(
        timed(program, "sample", f"id={chain + 1}", "data", f"file={data}", "random", f"seed={seed}", "output", f"file={output}").cpu_seconds
        for chain, output in enumerate(outputs))
    summary = program.with_name(f"summary-{seed}.csv")
    timed(cmdstan / "bin/stansummary", f"--csv_filename={summary}", "--sig_figs=6", *outputs)
    rows = {row["name"]: row for row in csv.DictReader(line for line in summary.read_text().splitlines() if not line.startswith("#"))}
    size = min(float(rows[name][kind]) for name in ("beta", "log_seeded", "reporting", "k") for kind in ("ESS_bulk", "ESS_tail"))
    return seconds, size, float(rows["beta"]["50%"])


def stan(folder: Path) -> Iterator[str]:
    """Effective draws for each CPU second. The difference between few and many posteriors leaves out start-up and compilation."""
    if "CMDSTAN" not in os.environ:
        raise SystemExit("install CmdStan, as with 'micromamba install -c conda-forge cmdstan', and set CMDSTAN to its folder")
    cmdstan, program, data = Path(os.environ["CMDSTAN"]), folder / "reported", folder / "north.json"
    shutil.copy(BASELINES / "reported.stan", folder)
    timed("make", program, cwd=cmdstan)
    north = [row for row in csv.DictReader((BASELINES / "reported-cases.csv").read_text().splitlines()) if row["region"] == "north"]
    data.write_text(json.dumps({
        "weeks": len(north), "time": [float(row["time"]) for row in north],
        "reported": [int(row["reported"]) if row["reported"].isdigit() else -1 for row in north]}))

    def ours(repeat: int) -> Timing:
        (folder / "sweep.json").write_text(json.dumps({
            "solver": "trajectory", "model": str(BASELINES / "reported.yaml"), "rows": [{"region": "north"}], "repeat": repeat,
            "data": {"rows": str(BASELINES / "reported-cases.csv"), "observe": {"reported": {"distribution": "negative-binomial", "mean": "reporting * new(onsets)", "dispersion": "k"}}},
            "posterior": {"draws": 4000, "priors": {
                "beta": {"distribution": "uniform", "min": 0.25, "max": 2}, "seeded": {"distribution": "log-uniform", "min": 0.1, "max": 1000},
                "reporting": {"distribution": "beta", "alpha": 2, "beta": 5}, "k": {"distribution": "lognormal", "meanlog": 2, "sdlog": 1}}}}))
        return run(folder / "sweep.json", folder / "out")

    # Stan's best seed counts, so that a chain that is stuck in its warm-up does not flatter us.
    seconds, size, median = max((stan_run(cmdstan, program, data, seed) for seed in (1, 2, 3)), key=lambda found: found[1] / found[0])
    few, many = 20, 80
    first = ours(few).cpu_seconds
    each = (ours(many).cpu_seconds - first) / (many - few)
    our_size, our_median = query(folder / "out", "avg(effective_draws)"), query(folder / "out", "avg(beta)")
    if abs(our_median - median) > 0.003:
        raise SystemExit(f"the median of beta is {our_median}, and Stan's is {median}")
    yield f"{our_size / each / (size / seconds):.3g} times Stan's effective draws for each CPU second (target: 30): {our_size:.0f} in {each:.3g} s, against {size:.0f} in {seconds:.3g} s"


def shared_point(folder: Path) -> Iterator[str]:
    """One posterior of a model with 16 ages, on one core and on two. Start-up is the time of a single likelihood."""
    sweep = {
        "solver": "trajectory", "model": str(BASELINES / "beds.yaml"),
        "data": {"rows": str(BASELINES / "beds-weeks.csv"), "observe": {"reported": {"distribution": "negative-binomial", "mean": "5 + sum(new(admissions))", "dispersion": "k"}}}}
    (folder / "single.json").write_text(json.dumps({**sweep, "parameters": {"k": 20}}))
    for draws in (2000, 20_000, 60_000):
        (folder / "posterior.json").write_text(json.dumps({**sweep, "posterior": {"draws": draws, "priors": {
            "beta": {"distribution": "uniform", "min": 0.03, "max": 0.12}, "latent_days": {"distribution": "gamma", "interval": [2, 5]},
            "infectious_days": {"distribution": "gamma", "interval": [3, 8]}, "k": {"distribution": "lognormal", "meanlog": 3, "sdlog": 1}}}}))
        start_up, one, two = best(
            partial(run, folder / "single.json", folder / "single"), *(partial(run, folder / "posterior.json", folder / "out", cores=cores) for cores in (1, 2)))
        yield (f"{draws} draws: {(two - start_up) / (one - start_up):.3g} of the time on two cores (target: at most 0.65), {two - start_up:.3g} s against "
               f"{one - start_up:.3g} s, for {query(folder / 'out', 'evaluations')} evaluations")


def particles(folder: Path) -> Iterator[str]:
    """The filter of the race, with more and more particles in a 1 GB heap, and with an output that makes each a separate run."""
    def timing(sweep: Path, replicates: int, points: int) -> Timing:
        settings = {"replicates": replicates, "beta": {"from": 0.54, "to": 0.56, "count": points} if points > 1 else 0.55}
        return run(sweep, folder / "out", settings=settings, EPISWEEP_JAVA_OPTIONS="-Xmx1g")

    sweep = BASELINES / "filter.yaml"
    start_up = timing(sweep, 100, 1).seconds
    each = {}
    for replicates, points in ((10_000, 50), (100_000, 5), (1_000_000, 1)):
        measured = timing(sweep, replicates, points)
        each[replicates] = (measured.seconds - start_up) / (replicates * points)
        yield (f"{replicates:,} particles: {each[replicates] * 1e6:.3g} µs each, or {each[replicates] / each[10_000]:.2f} times as much as among 10,000; "
               f"{measured.peak_megabytes:.0f} MB resident")
    for name in ("filter.yaml", "filter-days.csv"):
        shutil.copy(BASELINES / name, folder)
    (folder / "reported.yaml").write_text((BASELINES / "reported.yaml").read_text() + "outputs: {most: peak(I)}\n")
    separate = (timing(folder / "filter.yaml", 10_000, 15).seconds - start_up) / 150_000
    yield f"with a peak among the outputs: {separate / each[10_000]:.2g} times as long"
