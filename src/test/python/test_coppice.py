"""The Python module and the ML stages on a real PySpark. submit/check-spark runs this."""

import math
import random
import tempfile
import unittest
from pathlib import Path
from typing import Any

import coppice
from pyspark.sql import SparkSession

SETTINGS: dict[str, Any] = {
    "window": (0, 100, 0, 100),
    "radius": 6,
    "saturation": math.inf,
    "model__medium__shape": "none",
    "penalty": "none",
    "inference": {"calls": False},
}

spark = SparkSession.builder.getOrCreate()
draw = random.Random(1)
trees = spark.createDataFrame(
    [(100 * draw.random(), 100 * draw.random(), name) for name in ["ash", "Ölbaum"] * 60],
    "x double, y double, species string",
)
fit = coppice.fit(trees, **SETTINGS)


class ModuleTest(unittest.TestCase):
    def test_tables_and_figures_come_back(self) -> None:
        self.assertEqual([row.other for row in fit.interactions.collect()][:2], ["ash", "Ölbaum"])
        self.assertIn("coefficients", fit.tables)
        self.assertIn("<svg", fit.figure("stem-map").svg)
        self.assertIn('srcdoc="&lt;!DOCTYPE html', fit.report()._repr_html_())
        self.assertEqual(fit.intensity(trees).filter("intensity > 0").count(), 120)

    def test_a_saved_fit_loads_and_parquet_has_the_same_numbers(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            fit.save(Path(folder) / "saved")
            loaded = coppice.load(Path(folder) / "saved")
            self.assertEqual(loaded.coefficients.collect(), fit.coefficients.collect())
            parquet = coppice.fit(trees, out=f"{folder}/out", output__format="parquet", **SETTINGS)
            stored = spark.read.parquet(f"{folder}/out/coefficients.parquet").collect()
            self.assertEqual(stored, parquet.coefficients.collect())
            self.assertAlmostEqual(stored[0].estimate, fit.coefficients.head(1)[0].estimate)

    def test_errors_are_pythons_own(self) -> None:
        with self.assertRaisesRegex(ValueError, "Did you mean model.saturation"):
            coppice.fit(trees, model={"saturaton": 2})
        with self.assertRaisesRegex(RuntimeError, "cannot be written"):
            coppice.fit(trees, out=Path(__file__) / "inside")

    def test_the_ml_stages_run_on_this_spark(self) -> None:
        jvm: Any = spark._jvm
        estimator = jvm.org.coppice.ml.GibbsEstimator().setRadius(6.0).setPenalty("none")
        with tempfile.TemporaryDirectory() as folder:
            estimator.setSettings("inference.calls = false").fit(trees._jdf).save(f"{folder}/model")
            model = jvm.org.coppice.ml.GibbsModel.load(f"{folder}/model")
        self.assertEqual(model.transform(trees._jdf).filter("intensity > 0").count(), 120)


if __name__ == "__main__":
    unittest.main()
