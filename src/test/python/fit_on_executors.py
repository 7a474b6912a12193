"""Sends everything that coppice can send between a driver and executors, in a given session.

submit/check-spark runs this in a Kryo session, and in one that was started without the jar. It
provides fit.conf and thirds.csv, and compares the fits NAME and NAME-thirds with the launcher's.
"""

import sys

import coppice
from pyspark.sql import SparkSession

name = sys.argv[1]
spark = SparkSession.builder.config("spark.coppice.driverRows", "0").getOrCreate()
trees = spark.read.csv("thirds.csv", header=True, inferSchema=True).repartition(2)
spread = {"config": "fit.conf", "input__driver_megabytes": 0}

coppice.fit(trees.drop("third"), out=name, **spread)
fit = coppice.load(name)
assert fit.intensity(trees).filter("intensity > 0").count() == trees.count()
assert coppice.run("simulate", fit, simulate__replicates=2)["points"].count() > 0

spark.sparkContext.setLocalProperty("spark.coppice.driverRows", "1g")
coppice.fit("thirds.csv", by="third", out=f"{name}-thirds", **spread)
curves = coppice.run("summary", trees, prepare__filter="third = 'a'", summary__r=[0.1], **spread)
assert curves["summary"].count() > 0
assert coppice.fit(trees, config="fit.conf", penalty="none").coefficients.count() > 0
spark.stop()
