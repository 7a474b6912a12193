"""coppice from PySpark: keyword settings in, DataFrames out, figures shown inline.

    fit = coppice.fit(trees, window=(0, 1000, 0, 500), model={"short": {"radius": 10}})
    fit.interactions.filter("q < 0.05").show()
    fit.figure("network")

This package is inside coppice.jar. Put the jar on ``sys.path``, and it adds itself to the session.
"""

from __future__ import annotations

import os
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from coppice.classic import ClassicEngine
from coppice.connect import ConnectEngine
from coppice.engine import Engine, Location, Request
from coppice.results import Figure, Fit, Report, Result
from coppice.settings import hocon

__all__ = ["Figure", "Fit", "Report", "Result", "fit", "load", "run"]


def fit(trees: DataFrame | Location, **settings: Any) -> Fit:
    """Fits the Gibbs model to a DataFrame or a census file. It takes the keywords of ``run``."""
    return load(run("fit", trees, **settings).folder)


def run(
    command: str,
    source: DataFrame | Result | Location | None = None,
    *,
    config: Location | None = None,
    out: Location | None = None,
    overwrite: bool = False,
    **settings: Any,
) -> Result:
    """Runs a command on trees, a file, an earlier result or nothing.

    Settings are nested dicts, or keywords with ``__`` for the dot: ``penalty__steps=50``.
    ``window``, ``radius``, ``saturation`` and ``penalty`` also take what their flags take.
    They win over the settings file ``config``. Bad input raises ValueError, and a run that
    cannot finish raises RuntimeError. Warnings go to ``sys.stderr``. An interrupt stops the run.
    """
    if isinstance(source, Result):
        source = source.folder
    if isinstance(source, str | os.PathLike):
        source = os.fspath(source)
    elif source is not None and not isinstance(source, DataFrame) and not _is_remote(source):
        raise TypeError("Give a Spark DataFrame or a path. spark.createDataFrame takes pandas'.")
    request = Request(
        command,
        source,
        None if config is None else os.fspath(config),
        [hocon(key, value) for key, value in settings.items()],
        None if out is None else os.fspath(out),
        overwrite,
    )
    return Result(_engine().run(request))


def load(folder: Location) -> Fit:
    """Loads a fit or a search that was saved, or written by the command line."""
    return Fit(_engine().load(os.fspath(folder)))


def _is_remote(value: object) -> bool:
    """Whether a session or DataFrame is Spark Connect's. Spark 3.5 has no common base class."""
    return ".connect." in type(value).__module__


def _engine() -> Engine:
    spark = SparkSession.active()
    return ConnectEngine(spark) if _is_remote(spark) else ClassicEngine(spark)
