"""The stripes that a scanner leaves when its detectors differ."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.described import describe
from hsitools._core.pixels import (
    FloatArray,
    check_count,
    without_infinities,
)


def destripe(image: ArrayLike, *, detectors: int) -> FloatArray:
    """Match the detectors of a scanner that records rows in turn, such as the six of the MSS.

    In each band, every detector's rows are given the median of their means and of their spreads.

    Parameters
    ----------
    image : array_like
        (rows, columns, bands), or one band as (rows, columns).
    detectors : int
        How many rows the scanner records in one sweep.

    Examples
    --------
    >>> destripe([[1, 3], [1, 3], [12, 16]], detectors=3).tolist()
    [[1.0, 3.0], [1.0, 3.0], [1.0, 3.0]]
    """
    check_count("detectors", detectors)
    given = describe(image)
    result = without_infinities(door.image(given).data).copy()
    for band in np.moveaxis(result, -1, 0):
        seen = [band[first::detectors] for first in range(detectors)]
        seen = [rows for rows in seen if np.isfinite(rows).any()]
        stats = [(np.nanmean(rows, dtype=float), np.nanstd(rows, dtype=float)) for rows in seen]
        for rows, (mean, spread) in zip(seen, stats, strict=True):
            wanted_mean, wanted_spread = np.median(stats, axis=0)
            is_dead = np.nanmin(rows) == np.nanmax(rows)  # its spread is only rounding
            rows[:] = (rows - mean) * (1 if is_dead else wanted_spread / spread) + wanted_mean
    return result.reshape(given.data.shape)
