"""Tests the module in the job jar. deploy/test-clients runs this file through spark-submit, with each Spark."""

import math
import sys
import tempfile
import traceback
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

import episweep
import pytest
from pyspark.sql import SparkSession


@pytest.fixture(scope="module")
def spark() -> Iterator[SparkSession]:
    session = SparkSession.builder.getOrCreate()
    yield session
    session.stop()


def test_the_module_comes_from_the_jar() -> None:
    assert ".jar" in episweep.__file__


def test_a_frame_gains_its_outputs(spark: SparkSession) -> None:
    frame = spark.createDataFrame(
        [('it\'s "a"', 1, Decimal("2.5"), None), ("b", 1, Decimal(-1), 0.5)],
        "site string, household_size int, community_rate decimal(3, 1), coverage double",
    ).selectExpr("*", "0 AS household_rate", "1 AS recovery_rate")
    good, bad = episweep.solve(frame, "household-standard").orderBy("status", ascending=False).collect()
    assert (good.site, good.outbreak_probability) == ('it\'s "a"', pytest.approx(1 - 1 / 2.5))
    assert (bad.status, bad.outbreak_probability) == ("invalid", None)
    assert episweep.solve(frame.limit(0), "household-standard").collect() == []


def test_the_seed_decides_a_random_run(spark: SparkSession) -> None:
    frame = spark.range(3).selectExpr("id AS point_id", "20 AS end_time", "20 AS replicates")
    first, again, other = (episweep.solve(frame, "simulate", model="sir", seed=seed).collect() for seed in (1, 1, 2**40))
    assert {row.status for row in first} == {"ok"}
    assert first == again != other


def test_solvers_and_sweeps_are_sql_functions(spark: SparkSession) -> None:
    episweep.register(spark)
    with tempfile.TemporaryDirectory(prefix="mes données ") as folder:
        sweep = Path(folder) / "threshold.yaml"
        sweep.write_text("solver: floquet-r0\nmodel: sir\nsolve: {for: transmission_rate, until: r0 = 3, between: [0, 9]}")
        episweep.register(spark, "threshold", sweep)
    size, rate = spark.sql("""
        SELECT final_size(struct(id AS r0, 2 AS population)).mean_final_size,
          threshold(struct(id AS recovery_rate)).transmission_rate
        FROM range(2, 3)""").collect()[0]
    assert math.isclose(size, 1.5) and math.isclose(rate, 6)


def test_bad_input_is_a_value_error_without_a_java_trace(spark: SparkSession) -> None:
    with pytest.raises(ValueError, match="household") as refusal:
        episweep.solve(spark.range(1), "househld")
    assert "org.episweep" not in "".join(traceback.format_exception(refusal.value))
    with pytest.raises(ValueError, match="needs a column named"):
        episweep.solve(spark.range(1), "household")
    with pytest.raises(ValueError, match="no such file"):
        episweep.register(spark, "flu", "missing.yaml")
    with pytest.raises(ValueError, match="both a name and"):
        episweep.register(spark, "flu")


if __name__ == "__main__":
    sys.exit(pytest.main([__file__, "-q", "-p", "no:cacheprovider"]))
