"""Simple masks of cloud, of water, and of pixels that hold no measurement."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.blocks import map_pixels
from hsitools._core.pixels import BoolArray, FloatArray, as_float, as_mask, without_infinities
from hsitools.cube import _band_indices

__all__ = ["cloud", "empty", "water"]

_AVHRR = (630, 860, 1610)  # channels 1, 2 and 3A, which most land sensors have too
_BLUE = 470
_TOLERANCE = 60  # nm


def _bands_near(wanted: Sequence[float], reflectance: ArrayLike, wavelengths: ArrayLike) -> Any:
    """Give the bands near some wavelengths. A lazy cube stays lazy."""
    given = door.spectra(reflectance)
    bands = _band_indices(given, wavelengths, wanted, tolerance=_TOLERANCE)
    return door.reflectance(given, bands)[..., bands]


def _channels(reflectance: ArrayLike, wavelengths: ArrayLike) -> FloatArray:
    """Give the three bands of AVHRR/3's channels 1, 2 and 3A, or of a sensor like it."""
    return without_infinities(as_float(_bands_near(_AVHRR, reflectance, wavelengths)))


def cloud(
    reflectance: ArrayLike,
    wavelengths: ArrayLike,
    *,
    threshold: float = 0.3,
    grow: int = 0,
    whiteness: float | None = None,
) -> BoolArray:
    """Mark what is brighter than `threshold` both in red and at 1610 nm, where snow is dark.

    It misses thin cloud, and takes bright desert for cloud unless `whiteness` is given. White
    roofs, salt and pale grey rock pass even then. In an image, `grow` widens the mask by so many
    pixels, to catch cloud's edges and the nearest shadows.

    Parameters
    ----------
    reflectance : array_like
        At the surface, from 0 to 1, with bands on the last axis.
    wavelengths : array_like
        The centre of each band, in nm.
    threshold : float
        The reflectance above which a band is bright.
    grow : int
        How many pixels to widen the mask by.
    whiteness : float, optional
        Cloud must also reflect this many times as much blue (470 nm) as red, such as 0.85. Cloud
        is white, and most bright ground is yellow or brown.

    Examples
    --------
    >>> cloud([[0.8, 0.8, 0.5], [0.9, 0.8, 0.05]], [630, 860, 1610]).tolist()
    [True, False]
    >>> cloud_and_sand = [[0.8, 0.8, 0.8, 0.5], [0.25, 0.45, 0.5, 0.6]]
    >>> cloud(cloud_and_sand, [470, 630, 860, 1610], whiteness=0.85).tolist()
    [True, False]
    """
    if whiteness is not None and not 0 <= whiteness <= 2:
        raise ValueError(f"whiteness is {whiteness}: give a ratio of blue to red, such as 0.85")

    def is_cloud(block: FloatArray) -> BoolArray:
        red, _, swir, *blue = without_infinities(block).T
        bright = (red > threshold) & (swir > threshold)
        return bright if whiteness is None else bright & (blue[0] >= whiteness * red)

    wanted = _AVHRR if whiteness is None else (*_AVHRR, _BLUE)
    # Block by block, so that of a lazy cube only the mask comes into memory.
    mask = as_mask(map_pixels(is_cloud, _bands_near(wanted, reflectance, wavelengths)))
    if grow == 0:
        return mask
    if mask.ndim != 2 or grow < 0:
        raise ValueError(f"grow is {grow}: it must be 0 or more, and needs an image")
    from scipy.ndimage import maximum_filter

    return maximum_filter(mask, 2 * grow + 1)


def water(reflectance: ArrayLike, wavelengths: ArrayLike, *, threshold: float = 0.08) -> BoolArray:
    """Mark what is darker than `threshold` at both 860 and 1610 nm. Deep shadow passes too.

    Parameters
    ----------
    reflectance : array_like
        At the surface, from 0 to 1, with bands on the last axis.
    wavelengths : array_like
        The centre of each band, in nm.
    threshold : float
        The reflectance below which a band is dark.

    Examples
    --------
    >>> water([[0.03, 0.01, 0.0], [0.03, 0.25, 0.1]], [630, 860, 1610]).tolist()
    [True, False]
    """
    return _channels(reflectance, wavelengths)[..., 1:].max(axis=-1) < threshold


def empty(data: ArrayLike) -> BoolArray:
    """Mark the pixels that hold no measurement, such as those beside a flight line.

    They are missing in every band, or they hold a fill that their file does not declare: one
    value, 0 or below, in all of three bands or more. Water so dark that a product cuts it off at
    0 in every band is marked too.

    Parameters
    ----------
    data : array_like
        Spectra of any quantity, with bands on the last axis.

    Examples
    --------
    >>> empty([[np.nan, np.nan, np.nan], [0, 0, 0], [0, 0.2, 0.1]]).tolist()
    [True, True, False]
    """
    return as_mask(map_pixels(_holds_nothing, door.spectra(data)))


def _holds_nothing(block: FloatArray) -> BoolArray:
    values = without_infinities(block)
    lowest, highest = np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)
    count = np.isfinite(values).sum(axis=1)
    return (count == 0) | ((count >= 3) & (lowest == highest) & (highest <= 0))
