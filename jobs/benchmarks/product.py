"""Starts episweep and other programs, and times them."""
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
LOCAL_RUN = ROOT / "local-run.sh"
CLUSTER = ROOT / "deploy/bin/episweep-cluster"
JAR = ROOT / "jobs/target/episweep.jar"


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_megabytes: float
    out: str


def timed(*words, expect=0, cwd=None, **environment):
    """Runs a command to its end."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.monotonic()
        process = subprocess.Popen(list(map(str, words)), stdin=subprocess.DEVNULL, stdout=out, stderr=err, cwd=cwd, env={**os.environ, **environment})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if process.returncode != expect:
            raise SystemExit(f"{' '.join(map(str, words))} exited with {process.returncode}: {err.read()[-500:]}")
        return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, out.read())


def run(sweep, out, *options, cores=1, settings=None, **environment):
    changes = [word for name, value in (settings or {}).items() for word in ("--set", f"{name}={json.dumps(value)}")]
    return timed(LOCAL_RUN, "run", sweep, "--out", out, "--overwrite", "--strict", "--master", f"local[{cores}]", *changes, *options, **environment)


def query(out, expression):
    return json.loads(timed(LOCAL_RUN, "sql", out, f"SELECT {expression} AS x FROM points", "--format", "json").out)[0]["x"]


def best(*commands, rounds=3):
    """The shortest time of each command, from rounds in which they take turns."""
    return [min(times) for times in zip(*([command().seconds for command in commands] for _ in range(rounds)))]


def megabytes(folder):
    return [path.stat().st_size / 1e6 for path in Path(folder).rglob("*.parquet")]
