"""What a run gives: tables, figures and the report."""

from __future__ import annotations

import base64
import html
import os
from dataclasses import dataclass

from pyspark.sql import DataFrame

from coppice.engine import Location, StoredRun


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

    def __init__(self, stored: StoredRun) -> None:
        self._stored = stored

    def __getitem__(self, table: str) -> DataFrame:
        return self._stored.table(table)

    def __repr__(self) -> str:
        return self.summary

    @property
    def tables(self) -> list[str]:
        """The names of the tables."""
        return self._stored.tables()

    @property
    def summary(self) -> str:
        """What the command line prints at the end, and then each warning."""
        return self._stored.summary()

    @property
    def warnings(self) -> list[str]:
        """What may change the conclusions."""
        return self._stored.warnings()

    @property
    def folder(self) -> str:
        """Where the run is stored: ``out``, or a folder that lasts as long as the session."""
        return self._stored.folder()

    @property
    def figures(self) -> list[str]:
        """The names that ``figure`` takes."""
        return [
            name.removeprefix("figures/").removesuffix(".svg")
            for name in self._stored.files()
            if name.startswith("figures/")
        ]

    def figure(self, name: str) -> Figure:
        """One figure, as SVG."""
        if name not in self.figures:
            raise ValueError(f"This run has no figure {name}. It has {', '.join(self.figures)}.")
        return Figure(self._stored.text(f"figures/{name}.svg"))

    def report(self) -> Report:
        """The page with all figures."""
        return Report(self._stored.text("report.html"))

    def save(self, folder: Location, *, overwrite: bool = False) -> None:
        """Copies the run to a folder on any Hadoop file system; on Connect, of the client."""
        self._stored.save(os.fspath(folder), overwrite)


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
        return self._stored.intensity(locations)
