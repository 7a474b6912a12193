"""Runs the Databricks notebook under spark-submit, with stand-ins for what Databricks defines.

Arguments: the notebook, then NAME=VALUE for each of its widgets.
"""

import runpy
import sys
from types import SimpleNamespace

from pyspark.sql import SparkSession

values = dict(argument.split("=", 1) for argument in sys.argv[2:])
pages: list[str] = []
runpy.run_path(
    sys.argv[1],
    {
        "spark": SparkSession.builder.getOrCreate(),
        "dbutils": SimpleNamespace(widgets=SimpleNamespace(text=values.setdefault, get=values.get)),
        "display": lambda table: table.show(),
        "displayHTML": pages.append,
    },
)
figures, report = pages
assert figures.count("<svg") >= 2 and "hickory" in figures
assert report.startswith("<!DOCTYPE html>")
