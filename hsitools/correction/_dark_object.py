"""Dark-object subtraction: the light of the air, from the darkest pixels."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.pixels import (
    FloatArray,
    as_float,
    without_infinities,
)
from hsitools._core.scale import warn


def subtract_dark_object(radiance: ArrayLike, *, percentile: float = 0.1) -> FloatArray:
    """Take each band's darkest values for the light of the air, and subtract them (Chavez 1988).

    The result is still radiance. `percentile` says how dark: a little above 0 passes over noise.
    It warns if the darkest values seem to be a border of 0 or a fill value, which must be NaN.

    Parameters
    ----------
    radiance : array_like
        A whole scene in any unit, with bands on the last axis.
    percentile : float
        The percentage of pixels that are darker than the value subtracted.

    Examples
    --------
    >>> subtract_dark_object([[5, 2], [7, 1], [9, 4]], percentile=0).tolist()
    [[0.0, 1.0], [2.0, 0.0], [4.0, 3.0]]
    """
    if not 0 <= percentile <= 100:
        raise ValueError(f"percentile is {percentile}: it must be from 0 to 100")
    data = without_infinities(as_float(door.spectra(radiance)))
    if data.ndim < 2:
        raise ValueError(f"radiance has shape {data.shape}: give a whole scene, not one spectrum")
    bands = (band[np.isfinite(band)] for band in np.moveaxis(data, -1, 0))
    dark = [np.percentile(band, percentile) if band.size else np.nan for band in bands]
    levels = np.unique([value for value in dark if np.isfinite(value)])
    if len(levels) == 1 and (levels[0] == 0 or levels[0] <= -999):
        warn(
            f"the darkest value is {levels[0]:g} in every band, which is not the light of the air: "
            "if it marks a border or a gap, make those pixels NaN"
        )
    return data - np.array(dark, data.dtype)
