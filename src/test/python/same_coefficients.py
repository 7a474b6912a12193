"""Fails unless two finished runs have the same coefficients, to 1e-8."""

import csv
import sys
from pathlib import Path


def estimates(folder: Path) -> dict[tuple[str, ...], float]:
    assert (folder / "_SUCCESS").exists(), f"{folder} did not finish"
    with (folder / "coefficients.csv").open(encoding="utf-8") as table:
        return {
            (row.get("third", ""), row["term"], row["species"], row["other"]): float(
                row["estimate"]
            )
            for row in csv.DictReader(table)
        }


expected, found = (estimates(Path(folder)) for folder in sys.argv[1:3])
assert expected.keys() == found.keys()
worst = max(abs(expected[key] - found[key]) for key in expected)
print(f"{len(found)} coefficients differ by at most {worst:.2g}")
assert worst <= 1e-8
