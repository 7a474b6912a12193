"""Keyword settings as HOCON."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any

_SHORTCUTS = {"radius": "model.short.radius", "saturation": "model.saturation"}


def hocon(key: str, value: Any) -> str:
    """One keyword and its value, as a line of a settings file."""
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
