"""What reading costs as files grow, and what each solver costs a point."""
import json
import os
import re
from pathlib import Path

from product import LOCAL_RUN, best, run, timed

HOUSEHOLD = "solver: household\nparameters:\n  household_rate: 1\n  recovery_rate: 1\n  day_fraction: 0.5\n  household_size: 2\n"


def reading(folder):
    def csv(size):
        (folder / f"{size}.csv").write_text("site,community_rate\n" + "".join(f"site {i},{i / size}\n" for i in range(size)))
        return HOUSEHOLD + f"rows: {size}.csv\n"

    def inline(size):
        return HOUSEHOLD + "rows:\n" + "".join(f"  - {{site: site {i}, community_rate: {i / size}}}\n" for i in range(size))

    def definitions(size):
        return HOUSEHOLD + "  community_rate: a0\n" + "".join(f"  a{i}: a{i + 1} + 1 / {size}\n" for i in range(size)) + f"  a{size}: 0\n"

    for kind, largest in ((csv, 1500000), (inline, 90000), (definitions, 4900)):
        files = [folder / f"{kind.__name__}-{size}.yaml" for size in (1, largest // 10, largest)]
        for file, size in zip(files, (1, largest // 10, largest)):
            file.write_text(kind(size))
        idle, small, large = best(*(lambda file=file: timed(LOCAL_RUN, "eval", file, "--point", 0, EPISWEEP_JAVA_OPTIONS="-Xmx512m") for file in files))
        yield f"{kind.__name__}: {small - idle:.2f} s for {largest // 10:,} and {large - idle:.2f} s for {largest:,}, in a 512 MB heap"


def solvers(folder):
    """Each point of points.json, repeated on one core. Taking off a run a fifth as long leaves out start-up and compiling.

    EPISWEEP_SOLVERS may hold a pattern for the solvers to measure.
    """
    for case in json.loads(Path(__file__).with_name("points.json").read_text().replace("BASELINES", str(Path(__file__).resolve().with_name("baselines")))):
        if not re.search(os.environ.get("EPISWEEP_SOLVERS", ""), case["solver"]):
            continue
        label, seconds = case.pop("label"), []
        counts = (case["repeat"] // 5, case["repeat"])
        for count in counts:
            (folder / "sweep.json").write_text(json.dumps({**case, "repeat": count}))
            seconds.append(run(folder / "sweep.json", folder / "out").seconds)
        yield f"{case['solver']}, {label}: {1e3 * (seconds[1] - seconds[0]) / (counts[1] - counts[0]):.2g} ms"
