"""coppice from PySpark: keyword settings in, DataFrames out, figures shown inline.

    fit = coppice.fit(trees, window=(0, 1000, 0, 500), model={"short": {"radius": 10}})
    fit.interactions.filter("q < 0.05").show()
    fit.figure("network")

This file is inside coppice.jar, so ``--jars coppice.jar --py-files coppice.jar`` installs both.
"""

from __future__ import annotations

import base64
import html
import json
import math
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from pyspark.sql import DataFrame, SparkSession

__all__ = ["Figure", "Fit", "Report", "Result", "fit", "load", "run"]

Location: TypeAlias = "str | os.PathLike[str]"

_SHORTCUTS = {"radius": "model.short.radius", "saturation": "model.saturation"}


@dataclass(frozen=True, repr=False)
class Figure:
    """One figure of the report. A notebook shows it when it ends a cell."""

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        data = base64.b64encode(self.svg.encode()).decode()
        return f'<img alt="figure" style="max-width:100%" src="data:image/svg+xml;base64,{data}">'


@dataclass(frozen=True, repr=False)
class Report:
    """The whole report. A notebook shows it in a frame when it ends a cell."""

    page: str

    def _repr_html_(self) -> str:
        style = "width:100%;height:800px;border:0"
        return f'<iframe style="{style}" srcdoc="{html.escape(self.page)}"></iframe>'


class Result:
    """A finished run of any command. ``result["summary"]`` is its table of that name."""

    def __init__(self, spark: SparkSession, java: Any) -> None:
        self._spark = spark
        self._java = java

    def __getitem__(self, table: str) -> DataFrame:
        return DataFrame(_call(self._java.table, table), self._spark)

    def __repr__(self) -> str:
        return self.summary

    @property
    def tables(self) -> list[str]:
        """The names of the tables."""
        return self._texts(self._java.tables())

    @property
    def summary(self) -> str:
        """What the command line prints at the end."""
        return str(self._java.summary())

    @property
    def warnings(self) -> list[str]:
        """What may change the conclusions."""
        return self._texts(self._java.warnings())

    @property
    def folder(self) -> str:
        """Where the run is stored: ``out``, or a folder that lasts as long as the session."""
        return str(self._java.folder())

    @property
    def figures(self) -> list[str]:
        """The names that ``figure`` takes."""
        files = self._texts(self._java.files())
        return [
            name.removeprefix("figures/").removesuffix(".svg")
            for name in files
            if name.startswith("figures/")
        ]

    def figure(self, name: str) -> Figure:
        """One figure, as SVG."""
        if name not in self.figures:
            raise ValueError(f"This run has no figure {name}. It has {', '.join(self.figures)}.")
        return Figure(_call(self._java.text, f"figures/{name}.svg"))

    def report(self) -> Report:
        """The page with all figures."""
        return Report(_call(self._java.text, "report.html"))

    def save(self, folder: Location, *, overwrite: bool = False) -> None:
        """Copies the run to a folder on any Hadoop file system."""
        _call(self._java.save, os.fspath(folder), overwrite)

    @staticmethod
    def _texts(java_list: Iterable[Any]) -> list[str]:
        return [str(text) for text in java_list]


class Fit(Result):
    """A fitted Gibbs model."""

    @property
    def interactions(self) -> DataFrame:
        """A row for each pair of species."""
        return self["interactions"]

    @property
    def coefficients(self) -> DataFrame:
        """A row for each coefficient."""
        return self["coefficients"]

    @property
    def path(self) -> DataFrame:
        """A row for each penalty on the path."""
        return self["path"]

    def intensity(self, locations: DataFrame) -> DataFrame:
        """The locations (x, y, species) with the conditional intensity as one more column."""
        return DataFrame(_call(self._java.intensity, locations._jdf), self._spark)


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
    cannot finish raises RuntimeError.
    """
    spark = _session()
    java = _coppice(spark)
    if config is not None:
        java = _call(java.configFile, os.fspath(config))
    for key, value in settings.items():
        java = _call(java.config, _hocon(key, value))
    if out is not None:
        java = java.out(os.fspath(out))
    if overwrite:
        java = java.overwrite()
    if source is None:
        return Result(spark, _call(java.run, command))
    if isinstance(source, Result):
        source = source.folder
    if isinstance(source, str | os.PathLike):
        return Result(spark, _call(java.run, command, os.fspath(source)))
    if not isinstance(source, DataFrame):
        raise TypeError("Give a Spark DataFrame or a path. spark.createDataFrame takes pandas'.")
    return Result(spark, _call(java.run, command, source._jdf))


def load(folder: Location) -> Fit:
    """Loads a fit or a search that was saved, or written by the command line."""
    spark = _session()
    return Fit(spark, _call(_coppice(spark).load, os.fspath(folder)))


def _hocon(key: str, value: Any) -> str:
    key = _SHORTCUTS.get(key, key.replace("__", "."))
    if key == "penalty" and isinstance(value, str):
        key = "penalty.kind"
    plain = _plain(value)
    if key == "window" and isinstance(plain, list):
        plain = ",".join(str(side) for side in plain)
    return f"{key} = {json.dumps(plain)}"


def _plain(value: Any) -> Any:
    """The value in the types of JSON: also from paths, tuples, ranges and NumPy."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(name): _plain(inner) for name, inner in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(item) for item in value]
    return "infinite" if value == math.inf else value


def _session() -> SparkSession:
    return SparkSession.active()


def _coppice(spark: SparkSession) -> Any:
    if ".connect." in type(spark).__module__:
        raise RuntimeError(
            "This is a Spark Connect session, and coppice needs a classic one. "
            "On Databricks, use a dedicated cluster."
        )
    jvm: Any = spark._jvm
    try:
        return jvm.org.coppice.Coppice.on(spark._jsparkSession)
    except TypeError:
        raise RuntimeError(
            "Spark was started without coppice.jar. Give it with --jars or spark.jars, and restart."
        ) from None


def _call(method: Callable[..., Any], *arguments: Any) -> Any:
    """Calls Java, and raises coppice's own errors as Python's, without the JVM's stack."""
    try:
        return method(*arguments)
    except Exception as error:
        thrown = getattr(error, "java_exception", None) or getattr(error, "_origin", None)
        if thrown is not None and thrown.getClass().getName() == "org.coppice.base.RunFailed":
            raise RuntimeError(thrown.getMessage()) from None
        if type(error).__name__ == "IllegalArgumentException":
            raise ValueError(str(error)) from None
        raise
