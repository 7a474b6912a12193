"""What the module needs of the two kinds of session, the classic one and Spark Connect's."""

from __future__ import annotations

import os
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TypeAlias

from pyspark.sql import DataFrame

Location: TypeAlias = "str | os.PathLike[str]"


@dataclass(frozen=True)
class Request:
    """A command with its input and its settings, each of which is a line of HOCON."""

    command: str
    source: DataFrame | str | None
    config: str | None
    settings: list[str]
    out: str | None
    overwrite: bool


class StoredRun(Protocol):
    """The folder of a finished run. The methods are those of Java's ``Result`` and ``Fit``."""

    def tables(self) -> list[str]: ...
    def table(self, name: str) -> DataFrame: ...
    def summary(self) -> str: ...
    def warnings(self) -> list[str]: ...
    def folder(self) -> str: ...
    def files(self) -> list[str]: ...
    def text(self, file: str) -> str: ...
    def save(self, folder: str, overwrite: bool) -> None: ...
    def intensity(self, locations: DataFrame) -> DataFrame: ...


class Engine(Protocol):
    """Runs commands on one session. Messages go to ``sys.stderr``, which a cell shows."""

    def run(self, request: Request) -> StoredRun: ...
    def load(self, folder: str) -> StoredRun: ...


def own_jar() -> Path:
    """The jar that this module was imported from, for a session that lacks it."""
    jar = Path(__file__).absolute().parent.parent
    if not zipfile.is_zipfile(jar):
        raise RuntimeError(
            "Spark was started without coppice.jar. Give it with --jars or as a library, "
            "or put the jar on sys.path before you import coppice."
        )
    return jar
