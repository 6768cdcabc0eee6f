"""What a run costs apart from its solver: start-up, writing, cores, memory and chunks."""
import json
import re
import shutil
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Iterator

from product import CLUSTER, JAR, LOCAL_RUN, ROOT, best, megabytes, run, timed
from races import BASELINES, RACES

TRIVIAL = """solver: trivial
parameters:
  x: {from: 1, to: %d, step: 1}
  y: {from: 0.001, to: 1, step: 0.001}
  z: {from: 1/7, to: 1000/7, count: 1000}
"""
TINY = {"x": 1, "y": 1, "z": 1}


def trivial(folder, millions):
    """A sweep of so many million trivial points, and the jar with its solver."""
    jar, classes = folder / "benchmarks.jar", folder / "classes"
    if not jar.exists():
        sources = (ROOT / "jobs/src/test/java/org/episweep/jobs/benchmarks").glob("*.java")
        spark = max((ROOT / "deploy/target").glob("spark-[0-9]*"))
        subprocess.run(["javac", "-proc:none", "-nowarn", "-cp", f"{JAR}:{spark}/jars/*", "-d", classes, *sources], check=True)
        (classes / "META-INF/services").mkdir(parents=True)
        (classes / "META-INF/services/org.episweep.solvers.Solver").write_text("org.episweep.jobs.benchmarks.TrivialSolver")
        subprocess.run(["jar", "cf", jar, "-C", classes, "."], check=True)
    (folder / f"{millions}.yaml").write_text(TRIVIAL % millions)
    return folder / f"{millions}.yaml", jar


def start_up(folder):
    sweep = BASELINES / "household.yaml"
    hundred = {"community_rate": 1, "household_rate": 1}
    trillion = [word for name in ("community_rate", "household_rate", "recovery_rate") for word in ("--set", f"{name}={{from: 0.1, to: 1, count: 1e4}}")]
    point = ["community_rate=2", "household_rate=2", "recovery_rate=1", "day_fraction=0.5", "household_size=4"]
    commands = {
        "run, 100 points": lambda: run(sweep, folder / "out", cores="*", settings=hundred),
        "run, already complete": lambda: timed(LOCAL_RUN, "run", sweep, "--out", folder / "out", "--set", "community_rate=1", "--set", "household_rate=1"),
        "plan, 1e6 points": lambda: timed(LOCAL_RUN, "plan", sweep),
        "plan, 1e12 points": lambda: timed(LOCAL_RUN, "plan", sweep, *trillion),
        "eval": lambda: timed(LOCAL_RUN, "eval", "household", *point),
        "sql": lambda: timed(LOCAL_RUN, "sql", folder / "out", "SELECT avg(growth_rate) FROM points"),
        "sensitivity": lambda: timed(LOCAL_RUN, "sensitivity", folder / "out", "--output", "growth_rate"),
        "plot": lambda: timed(LOCAL_RUN, "plot", folder / "out", "--x", "recovery_rate", "--y", "growth_rate", "--out", folder / "plot.png"),
    }
    for name, command in commands.items():
        yield f"{name}: {statistics.median(command().seconds for _ in range(5)):.2f} s"


def writing(folder, millions=40):
    sweep, jar = trivial(folder, millions)

    def plain(rows):
        return timed(CLUSTER, "submit", "--master", "local[1]", "--conf", "spark.ui.enabled=false", "--class", "org.episweep.jobs.benchmarks.PlainSparkJob", jar, rows, folder / "plain")

    times = best(lambda: run(sweep, folder / "tiny", "--jars", jar, settings=TINY), lambda: run(sweep, folder / "out", "--jars", jar), lambda: plain(1), lambda: plain(millions * 10**6))
    ours, theirs = millions / (times[1] - times[0]), millions / (times[3] - times[2])
    yield f"{ours / theirs:.2f}x plain Spark (target 1): {ours:.2f} against {theirs:.2f} million rows a second"
    yield f"{sum(megabytes(folder / 'out')) / millions:.1f} against {sum(megabytes(folder / 'plain')) / millions:.1f} bytes a row, of which the two outputs are 16"


def syncing(folder, millions=3):
    """Against the same run with fsync made to do nothing."""
    (sweep, jar), library = trivial(folder, millions), folder / "no-sync.so"
    subprocess.run(["gcc", "-shared", "-x", "c", "-o", library, "-"], input="int fsync(int file) { return 0; }", text=True, check=True)
    synced, unsynced = best(*(lambda extra=extra: run(sweep, folder / "out", "--jars", jar, **extra) for extra in ({}, {"LD_PRELOAD": str(library)})))
    sizes = megabytes(folder / "out")
    yield f"{synced:.1f} s against {unsynced:.1f} s without, for {len(sizes)} parts of {sum(sizes):.0f} MB in all"


def cores(folder):
    sweep, tiny = BASELINES / "household.yaml", RACES["household"].tiny

    def scaled(thousands):
        return {"recovery_rate": {"from": 0.1, "to": 0.3, "count": thousands // 10}}

    def side_by_side(settings):
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(lambda name: run(sweep, folder / name, settings=settings), "ab"))

    times = best(lambda: run(sweep, folder / "out", cores=2, settings=tiny), lambda: run(sweep, folder / "out", cores=2, settings=scaled(4000)), lambda: side_by_side(tiny), lambda: side_by_side(scaled(2000)))
    yield f"local[2] has {100 * (times[3] - times[2]) / (times[1] - times[0]):.0f}% of the rate of two local[1] runs (target 90%)"


def live_heap(log):
    """The most that was left in use after a collection, in megabytes."""
    return max(int(size) for size in re.findall(r"->(\d+)M", log.read_text()))


def memory(folder):
    for millions in (10, 100):
        (sweep, jar), log, out = trivial(folder, millions), folder / f"{millions}.log", folder / f"out-{millions}"
        options = {"EPISWEEP_JAVA_OPTIONS": f"-Xmx1g -Xlog:gc:file={log}"}
        idle = run(sweep, folder / "tiny", "--jars", jar, settings=TINY, **options)
        whole = run(sweep, out, "--jars", jar, **options)
        sizes = megabytes(out)
        yield (f"{millions} million points: {millions / (whole.seconds - idle.seconds):.2f} million a second, heap after collection at most {live_heap(log)} MB, "
               f"resident {whole.peak_megabytes:.0f} MB, {len(sizes)} files of {statistics.median(sizes):.0f} MB")


def chunks(folder):
    """On a standalone cluster, so that the driver's process does nothing else."""
    (sweep, jar), log, out = trivial(folder, 1), folder / "gc.log", folder / "out"
    master = timed(CLUSTER, "start", folder / "cluster").out.strip()

    def submit(size):
        return timed(CLUSTER, "submit", "--master", master, "--conf", "spark.ui.enabled=false", "--jars", jar, JAR, "run", sweep, "--out", out, "--overwrite", "--chunk-size", size,
                     JAVA_TOOL_OPTIONS=f"-Xmx1g -Xlog:gc:file={log}")

    try:
        few, many = submit(100000), submit(10)
    finally:
        timed(CLUSTER, "stop", folder / "cluster")
    yield (f"100,000 chunks: {(many.cpu_seconds - few.cpu_seconds) / 100:.2f} ms of the driver's CPU and {(many.seconds - few.seconds) / 100:.2f} ms in all for each, "
           f"heap after collection at most {live_heap(log)} MB")
    yield f"status when complete: {timed(LOCAL_RUN, 'status', out).seconds:.1f} s"
    (out / "points/part-0.parquet").unlink()
    yield f"status when partial, reading every footer: {timed(LOCAL_RUN, 'status', out).seconds:.1f} s"


def sql_function(folder: Path) -> Iterator[str]:
    """The same points as a sweep and as calls in SQL, each of which selects five fields. Both write Parquet, on one core."""
    points = {
        "household": ({"household_size": 5, "household_rate": 0.2, "recovery_rate": 0.25, "day_fraction": 0.5}, "community_rate", "outbreak_probability growth_rate daily_multiplier", 1_500_000),
        "final-size": ({"population": 1000}, "r0", "mean_final_size sd_final_size mean_duration", 150_000)}
    for solver, (fixed, varied, outputs, count) in points.items():
        def as_sweep(rows: int):
            (folder / "sweep.json").write_text(json.dumps({"solver": solver, "details": [], "parameters": {**fixed, varied: {"from": 1, "to": 2, "count": rows}}}))
            return timed(LOCAL_RUN, "run", folder / "sweep.json", "--out", folder / "out", "--overwrite", "--strict", "--master", "local[1]")

        def as_function(rows: int):
            shutil.rmtree(folder / "rows", ignore_errors=True)
            call = f"{solver.replace('-', '_')}(struct({', '.join(f'{value}D AS {name}' for name, value in fixed.items())}, 1 + id / {rows} AS {varied}))"
            fields = ", ".join(f"{call}.{field} AS {field}" for field in [*outputs.split(), "status", "message"])
            return timed(LOCAL_RUN, "sql", "--no-results", f"SELECT id, {fields} FROM range({rows})", "--out", folder / "rows", "--master", "local[1]")

        short_run, long_run, short_query, long_query = best(*(partial(way, rows) for way in (as_sweep, as_function) for rows in (count // 3, count)))
        each = (long_query - short_query) / (count - count // 3)
        yield f"{solver}: {each * 1e6:.3g} µs a call, which is {(long_query - short_query) / (long_run - short_run):.2f} times a point of run (at most 1.5)"
