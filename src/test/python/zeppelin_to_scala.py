"""Prints a Zeppelin note's Scala paragraphs as one block for spark-shell.

The shell carries on after an error and exits 0, so the block itself sets the exit status.
"""

import json
import sys
from pathlib import Path

texts = [paragraph["text"] for paragraph in json.loads(Path(sys.argv[1]).read_text())["paragraphs"]]
print("object z { def show(table: org.apache.spark.sql.DataFrame): Unit = table.show() }")
print("var status = 1")
print("locally {")
print("\n".join(text.removeprefix("%spark\n") for text in texts if text.startswith("%spark\n")))
print("status = 0 }")
print("sys.exit(status)")
