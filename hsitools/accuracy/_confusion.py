"""Count how two label maps agree."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.pixels import FloatArray, IntArray, as_labels
from hsitools._core.scale import warn
from hsitools.accuracy._codes import as_codes, described_codes

if TYPE_CHECKING:
    import pandas as pd

Classes = type[IntEnum] | Mapping[int, str] | Sequence[str]


def _names_by_code(classes: Classes) -> Mapping[int, str]:
    if isinstance(classes, type):
        return {member.value: member.name.lower() for member in classes}
    if isinstance(classes, Mapping) and not any(isinstance(key, str) for key in classes):
        return classes
    names = [] if isinstance(classes, Mapping | str | set) else list(classes)
    if not names or not all(isinstance(name, str) for name in names):
        raise ValueError(
            f"classes is {classes!r:.60}: list the names in the order of the codes, "
            "or give {code: name}"
        )
    rows = list(classes.keys()) if hasattr(classes, "keys") else []  # the index of a pandas Series
    if any(isinstance(row, Integral) and row != code for code, row in enumerate(rows)):
        warn(
            "the classes were numbered from 0, in their order: if their index holds the codes, "
            "pass classes.to_dict()"
        )
    return dict(enumerate(map(str, names)))


def class_names(classes: Classes | None, *maps: IntArray) -> dict[int, str]:
    """Name the classes by code, in rising order, and check that the maps hold no others."""
    found = [code for code in np.unique(np.concatenate(maps, axis=None)).tolist() if code >= 0]
    if classes is None:
        return {code: str(code) for code in found}
    names = _names_by_code(classes)
    if unknown := [code for code in found if code not in names]:
        raise ValueError(f"the map holds the code {unknown[0]}: add it to classes, {list(names)}")
    return dict(sorted(names.items()))


def _paired(first: ArrayLike, second: ArrayLike) -> tuple[IntArray, IntArray]:
    """Give two maps of one place as integers."""
    names = "the first map", "the second map"
    one, other = described_codes(first, names[0]), described_codes(second, names[1])
    a, b = door.pair(one, other, names)
    if a.shape[2:] == (1,) and (one.has_bands or other.has_bands):  # as a saved map opens
        a, b = a[..., 0], b[..., 0]
    return as_labels(a, names[0]), as_labels(b, names[1])


@dataclass(frozen=True, eq=False)
class Confusion:
    """How two label maps agree.

    Attributes
    ----------
    counts : ndarray
        `counts[i, j]` pixels are `names[i]` in the reference and `names[j]` in the other map.
    names : tuple of str
        The name of each class.
    left_out : int
        How many pixels have a label in the reference, but are missing or unclassified (-1) in the
        other map. No score counts them. With them as errors, the overall accuracy would be
        ``counts.trace() / (counts.sum() + left_out)``.
    """

    counts: IntArray
    names: tuple[str, ...]
    left_out: int = 0

    @property
    def overall(self) -> float:
        """The share of pixels on which the maps agree."""
        return float(np.trace(self.counts) / self.counts.sum())

    @property
    def kappa(self) -> float:
        """Cohen's kappa: 1 for perfect agreement, and 0 for no more than chance would give."""
        shares = self.counts / self.counts.sum()
        chance = shares.sum(axis=0) @ shares.sum(axis=1)
        return float((self.overall - chance) / (1 - chance)) if chance < 1 else np.nan

    @property
    def recall(self) -> FloatArray:
        """Producer's accuracy: the share of each class's reference pixels that were found.

        It is NaN for a class that the reference lacks.
        """
        with np.errstate(invalid="ignore"):
            return np.diag(self.counts) / self.counts.sum(axis=1)

    @property
    def precision(self) -> FloatArray:
        """User's accuracy: the share of the pixels mapped as each class that are right.

        It is NaN for a class that the map lacks.
        """
        with np.errstate(invalid="ignore"):
            return np.diag(self.counts) / self.counts.sum(axis=0)

    def table(self, *, rows: str = "truth", columns: str = "map") -> pd.DataFrame:
        """Give the counts with their names, leaving out classes that the reference lacks.

        `scores` gives the accuracies that go with them.

        Parameters
        ----------
        rows : str
            The heading for the reference's classes.
        columns : str
            The heading for the other map's classes.
        """
        import pandas as pd

        table = pd.DataFrame(self.counts, index=list(self.names), columns=list(self.names))
        return table[self.counts.any(axis=1)].rename_axis(index=rows, columns=columns)

    def scores(self) -> pd.DataFrame:
        """Give each class's producer's and user's accuracy, with the pixels that each rests on.

        Examples
        --------
        >>> confusion([0, 0, 1, 1], [0, 1, 1, 1], classes=["land", "water"]).scores().round(2)
               producer's  user's  in reference  in map
        land          0.5    1.00             2       1
        water         1.0    0.67             2       3
        """
        import pandas as pd

        columns = {
            "producer's": self.recall,
            "user's": self.precision,
            "in reference": self.counts.sum(axis=1),
            "in map": self.counts.sum(axis=0),
        }
        return pd.DataFrame(columns, index=list(self.names))


def confusion(
    reference: ArrayLike, predicted: ArrayLike, *, classes: Classes | None = None
) -> Confusion:
    """Count the pixels of every pair of classes, leaving out those missing in either map.

    A map that rejects its hard pixels looks better than it is, so see the result's `left_out`.

    Parameters
    ----------
    reference, predicted : array_like
        Label maps of one shape. Two dates give a from–to table.
    classes : IntEnum, mapping or sequence of str, optional
        An `IntEnum`, names by code, or a list of names for the codes from 0. By default, the codes
        that occur.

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
    names = class_names(classes, a, b)
    codes, n = list(names), len(names)
    pairs = np.searchsorted(codes, a[both]) * n + np.searchsorted(codes, b[both])
    counts = np.bincount(pairs, minlength=n * n).reshape(n, n)
    return Confusion(counts, tuple(names.values()), left_out=int(np.sum((a >= 0) & (b < 0))))


def class_counts(labels: ArrayLike, *, classes: Classes | None = None) -> dict[str, int]:
    """Count the pixels of each class, leaving out the missing ones.

    Parameters
    ----------
    labels : array_like
        A map of class codes from 0, with -1 where there is none.
    classes : IntEnum, mapping or sequence of str, optional
        An `IntEnum`, names by code, or a list of names for the codes from 0. By default, the codes
        that occur.

    Examples
    --------
    >>> class_counts([0, 1, 1, -1], classes={0: "land", 1: "water"})
    {'land': 1, 'water': 2}
    """
    codes = as_codes(labels)
    counts: dict[str, int] = {}
    for code, name in class_names(classes, codes).items():
        counts[name] = counts.get(name, 0) + int((codes == code).sum())
    return counts
