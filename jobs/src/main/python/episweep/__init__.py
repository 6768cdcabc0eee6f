"""Calls episweep's solvers from PySpark.

The job jar carries this module, so start Spark with ``--jars episweep.jar --py-files episweep.jar``.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from py4j.java_gateway import JavaClass
from py4j.protocol import Py4JJavaError
from pyspark.sql import DataFrame, SparkSession

__all__ = ["register", "solve"]


def solve(frame: DataFrame, solver: str, model: str | os.PathLike[str] | None = None, seed: int = 0) -> DataFrame:
    """Solve each row of a data frame, as in ``solve(frame, "simulate", model="sir", seed=1)``.

    A column that is named after one of the solver's parameters sets it, and a null takes the default. The result has
    every column of the input, then the solver's outputs, ``status`` and ``message``. It is computed lazily.

    :param frame: the parameters, with one row for each point
    :param solver: the name of a solver, such as ``"household"``
    :param model: for a solver that takes one, the name of a bundled model, or the path or URI of a model file
    :param seed: with a row's ``point_id``, or else with all its cells, this decides the row's random numbers
    :raises ValueError: if the solver, the model or the columns are wrong
    """
    if not isinstance(frame, DataFrame):
        raise ValueError("solve takes a Spark data frame; make one with spark.createDataFrame")
    with _refusals_as_value_errors():
        call = _java_api(frame.sparkSession).solver(solver).seed(int(seed))
        if model is not None:
            call = call.model(os.fspath(model))
        return DataFrame(call.solve(frame._jdf), frame.sparkSession)


def register(spark: SparkSession, name: str | None = None, path: str | os.PathLike[str] | None = None) -> None:
    """Make the solvers, or one sweep file, available as SQL functions.

    ``register(spark)`` adds a function for each solver that needs no model, such as ``final_size``.
    ``register(spark, "flu", "flu-point.yaml")`` adds a sweep of one point. Each function takes a struct of parameters,
    and returns a struct of the outputs, ``status`` and ``message``.

    :raises ValueError: if the name or the sweep file is wrong
    """
    with _refusals_as_value_errors():
        api = _java_api(spark)
        if name is None and path is None:
            api.register(spark._jsparkSession)
        elif name is None or path is None:
            raise ValueError("give both a name and the path of a sweep file, or neither")
        else:
            api.register(spark._jsparkSession, name, os.fspath(path))


def _java_api(spark: SparkSession) -> Any:
    if type(spark).__module__.startswith("pyspark.sql.connect") or spark._jvm is None:
        raise ValueError("episweep needs a classic Spark session, and this one uses Spark Connect")
    api = spark._jvm.org.episweep.jobs.Episweep
    if not isinstance(api, JavaClass):
        raise ValueError("Spark cannot find episweep's classes; start it with --jars episweep.jar")
    return api


@contextmanager
def _refusals_as_value_errors() -> Iterator[None]:
    try:
        yield
    except Py4JJavaError as error:
        if error.java_exception.getClass().getName() != "org.episweep.schemas.InputException":
            raise
        raise ValueError(error.java_exception.getMessage()) from None
