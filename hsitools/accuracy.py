"""Compare two label maps: with the truth, with each other, or across two dates."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hsitools._pixels import FloatArray, IntArray, as_labels

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Confusion", "class_counts", "confusion"]

Classes = type[IntEnum] | Mapping[int, str]


def _class_names(classes: Classes | None, *maps: IntArray) -> dict[int, str]:
    """Name the classes by code, in rising order, and check that the maps hold no others."""
    found = [code for code in np.unique(np.concatenate(maps, axis=None)).tolist() if code >= 0]
    if classes is None:
        return {code: str(code) for code in found}
    names = classes if isinstance(classes, Mapping) else {c.value: c.name.lower() for c in classes}
    if unknown := [code for code in found if code not in names]:
        raise ValueError(f"the map holds the code {unknown[0]}: add it to classes, {list(names)}")
    return dict(sorted(names.items()))


def _paired(first: ArrayLike, second: ArrayLike) -> tuple[IntArray, IntArray]:
    """Give two maps of one place as integers."""
    a, b = as_labels(first, "the first map"), as_labels(second, "the second map")
    if a.shape != b.shape:
        raise ValueError(f"the maps have shapes {a.shape} and {b.shape}: they must be the same")
    return a, b


@dataclass(frozen=True, eq=False)
class Confusion:
    """`counts[i, j]` pixels are `names[i]` in the reference and `names[j]` in the other map."""

    counts: IntArray
    names: tuple[str, ...]

    @property
    def overall(self) -> float:
        """The share of pixels on which the maps agree."""
        return float(np.trace(self.counts) / self.counts.sum())

    @property
    def recall(self) -> FloatArray:
        """For each class, the share of its reference pixels that were found; NaN with none."""
        with np.errstate(invalid="ignore"):
            return np.diag(self.counts) / self.counts.sum(axis=1)

    def table(self, *, rows: str = "truth", columns: str = "map") -> "pd.DataFrame":
        """Give the counts with their names, leaving out classes that the reference lacks."""
        import pandas as pd

        table = pd.DataFrame(self.counts, index=list(self.names), columns=list(self.names))
        return table[self.counts.any(axis=1)].rename_axis(index=rows, columns=columns)


def confusion(
    reference: ArrayLike, predicted: ArrayLike, *, classes: Classes | None = None
) -> Confusion:
    """Count the pixels of every pair of classes, leaving out those missing in either map.

    Parameters
    ----------
    reference, predicted : label maps of one shape. Two dates give a from–to table.
    classes : an `IntEnum`, or names by code. By default, the codes that occur.

    Examples
    --------
    >>> result = confusion([0, 0, 1, 1, -1], [0, 1, 1, 1, 0])
    >>> result.counts.tolist(), result.overall
    ([[1, 1], [0, 2]], 0.75)
    """
    a, b = _paired(reference, predicted)
    both = (a >= 0) & (b >= 0)
    if not both.any():
        raise ValueError("no pixel has a label in both maps: check that they cover the same place")
    names = _class_names(classes, a, b)
    codes, n = list(names), len(names)
    pairs = np.searchsorted(codes, a[both]) * n + np.searchsorted(codes, b[both])
    return Confusion(np.bincount(pairs, minlength=n * n).reshape(n, n), tuple(names.values()))


def class_counts(labels: ArrayLike, *, classes: Classes | None = None) -> dict[str, int]:
    """Count the pixels of each class, leaving out the missing ones.

    Examples
    --------
    >>> class_counts([0, 1, 1, -1], classes={0: "land", 1: "water"})
    {'land': 1, 'water': 2}
    """
    codes = as_labels(labels, "labels")
    return {name: int((codes == code).sum()) for code, name in _class_names(classes, codes).items()}
