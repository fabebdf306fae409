"""The c-factor, which evens out the light on slopes."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.pixels import (
    FloatArray,
    as_float,
    as_mask,
    without_infinities,
)
from hsitools._core.scale import warn
from hsitools.radiometry import _cos_zenith

_MOST_BRIGHTENING = (
    20  # a slope with less than a twentieth of level ground's light shows only noise
)


def c_correction(
    reflectance: ArrayLike,
    cos_incidence: ArrayLike,
    *,
    zenith: float,
    fit_on: ArrayLike | None = None,
) -> FloatArray:
    """Level the terrain: ρ (cos θ + c) / (cos i + c), by Teillet et al. (1982).

    In each band, c is the intercept over the slope of the line through ρ against cos i. It stands
    for the sky's light, and is held at 0 or more. A band that does not brighten with cos i is left
    as it is. A slope with under a twentieth of the light of level ground is NaN.

    Parameters
    ----------
    reflectance : array_like
        ρ, with bands on the last axis.
    cos_incidence : array_like
        cos i, of the sun's angle to each pixel's slope.
    zenith : float
        θ, in degrees.
    fit_on : array_like, optional
        True for the pixels that fix c, best all of one surface. By default, all.

    Examples
    --------
    >>> c_correction([[0.2], [0.3], [0.4]], [0.25, 0.5, 0.75], zenith=60).round(6).tolist()
    [[0.3], [0.3], [0.3]]
    """
    given = door.spectra(reflectance)
    cosine = without_infinities(as_float(door.per_pixel(cos_incidence, given, "cos_incidence")))
    if (np.abs(cosine) > 1.0001).any():
        raise ValueError(
            f"cos_incidence reaches {np.nanmax(np.abs(cosine)):g}: give a cosine, not an angle"
        )
    cosine = np.maximum(cosine, 0)
    chosen = True if fit_on is None else as_mask(door.per_pixel(fit_on, given, "fit_on"))
    level, data = _cos_zenith(zenith), as_float(given)
    result = np.where(np.isfinite(cosine)[..., np.newaxis] & np.isfinite(data), data, np.nan)
    seen = np.isfinite(result).any(axis=-1)
    if _varies(cosine[seen]) and np.sum(chosen & seen) > 1 and not _varies(cosine[chosen & seen]):
        warn("the pixels of fit_on are all lit alike, so nothing is corrected: include some slopes")
    for band in np.moveaxis(result, -1, 0):
        used = chosen & np.isfinite(band)
        if used.sum() < 2 and np.isfinite(band).any():
            raise ValueError(f"only {used.sum()} pixels can fix c: widen fit_on")
        if _varies(cosine[used]):
            slope, intercept = np.polyfit(cosine[used].astype(float), band[used].astype(float), 1)
            if slope > 0:
                c = max(intercept / slope, 0)
                lit = cosine + c > (level + c) / _MOST_BRIGHTENING
                band *= (level + c) / np.where(lit, cosine + c, np.nan)
    return result


def _varies(cosine: FloatArray) -> bool:
    return bool(cosine.size and np.ptp(cosine) > 1e-6)
