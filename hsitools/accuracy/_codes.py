"""Read a map of class codes, and say what to do with a map of names."""

from __future__ import annotations

from typing import Any

import numpy as np

from hsitools._core.described import Described, describe
from hsitools._core.pixels import IntArray, as_labels


def described_codes(labels: Any, name: str) -> Described:
    """Describe a label map. Names, which `PixelClassifier` takes and gives, are refused."""
    try:
        return describe(labels)
    except ValueError:
        if not _holds_names(labels):
            raise
    raise ValueError(
        f"{name} holds names: number the classes from 0, with -1 for no label. Use one list of "
        "names for every map, as in np.select([np.asarray(labels) == name for name in names], "
        "range(len(names)), -1), and pass that list where a function takes classes="
    )


def as_codes(labels: Any) -> IntArray:
    """Give one label map as integers."""
    return as_labels(described_codes(labels, "labels"), "labels")


def _holds_names(labels: Any) -> bool:
    kind = getattr(getattr(labels, "dtype", None), "kind", "O")
    if kind == "O":
        values = np.asarray(labels, dtype=object)  # a single string is more likely a file's name
        return values.ndim > 0 and any(isinstance(value, str) for value in values.flat)
    return kind in "UT"
