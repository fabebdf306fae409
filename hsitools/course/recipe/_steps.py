"""Say whether a step applies to a cube, or print why it does not."""

from __future__ import annotations

from importlib.util import find_spec
from typing import Any

import numpy as np

from hsitools import masks, unmixing
from hsitools._core.moments import survey
from hsitools._core.pixels import check_count
from hsitools._core.scale import sample
from hsitools.cube import Cube, band_index
from hsitools.io._regions._place import Place
from hsitools.reduction import neighbor_noise

_MANY_BANDS = 20  # with fewer, bands do not repeat each other, and none can be spared
MOST_BANDS = 3000  # a covariance matrix of more takes too long
_PIXELS_A_BAND = 10


def skip(step: str, reason: str) -> bool:
    """Print why a step is left out, and give False."""
    print(f"Skipped {step}: {reason}.")
    return False


def holds_reflectance(cube: Cube) -> bool:
    """Say whether a cube is marked as reflectance or not at all, and runs from about 0 to 1."""
    if cube.quantity != "unknown" and "reflectance" not in cube.quantity.lower():
        return False
    values = sample(cube.data)
    return bool(values.size and np.percentile(values, 90) <= 1.5)


def _checked(cube: Cube) -> Cube:
    if not isinstance(cube, Cube):
        raise ValueError(f"got a {type(cube).__name__}: give a Cube, as from open_cube")
    return cube.compute()


def can_judge_noise(cube: Cube) -> bool:
    """Say whether noisy bands can be found by comparing neighbouring pixels.

    That needs 20 bands, so that a noisy one stands out, and 50 pairs of neighbours in a row.

    Parameters
    ----------
    cube : Cube
        The scene.

    Examples
    --------
    >>> can_judge_noise(Cube(np.ones((50, 50, 3))))
    Skipped the search for noisy bands: it needs 20 bands to compare, and there are 3.
    False
    """
    step, cube = "the search for noisy bands", _checked(cube)
    if cube.shape[2] < _MANY_BANDS:
        return skip(step, f"it needs {_MANY_BANDS} bands to compare, and there are {cube.shape[2]}")
    measured = ~masks.empty(cube)
    if (pairs := np.sum(measured[:, 1:] & measured[:, :-1])) < 50:
        return skip(step, f"it needs 50 pairs of neighbouring pixels, and there are {pairs}")
    left, right = cube.data[:, :-1], cube.data[:, 1:]
    if not np.any((left < right) | (left > right)):  # unlike !=, that is False for NaN
        return skip(step, "no pixel differs from the next one in its row")
    return True


def can_mask_cloud(cube: Cube, **settings: Any) -> bool:
    """Say whether `masks.cloud` applies, and leaves enough of the scene to make a map.

    It needs reflectance from 0 to 1, with bands near 470, 630, 860 and 1610 nm.

    Parameters
    ----------
    cube : Cube
        The scene.
    **settings : object
        The options that you will give to `masks.cloud`.
    """
    step, cube = "the cloud mask", _checked(cube)
    if cube.wavelengths is None:
        return skip(step, 'the file has no wavelengths. If you know them, set "wavelengths"')
    for nm in (masks._BLUE, *masks._AVHRR):
        try:
            band_index(cube.wavelengths, nm, tolerance=masks._TOLERANCE)
        except ValueError:
            return skip(step, f"it needs a band near {nm} nm")
    if not holds_reflectance(cube):
        return skip(step, f"it needs reflectance from 0 to 1, and {_about_values(cube)}")
    cloud = masks.cloud(cube, cube.wavelengths, **settings)
    if (share := cloud[~masks.empty(cube)].mean()) > 0.98:
        return skip(
            step,
            f"{share:.0%} of the scene looks like cloud, so nothing would be left. Unless the "
            "ground is white, your maps will show cloud and not ground: find a clearer day",
        )
    return True


def _about_values(cube: Cube) -> str:
    if cube.quantity not in ("unknown", "reflectance"):
        return f"the file holds {cube.quantity}"
    highest = sample(cube.data).max(initial=0)
    advice = '. If they are reflectance × 10,000, set "scale" to 0.0001' if highest > 255 else ""
    return f"these values reach about {highest:,.0f}{advice}"


def can_denoise(cube: Cube) -> bool:
    """Say whether `reduction.MNF` can tell a scene's noise from its detail.

    It needs 20 bands, 10 pixels for each band, and neighbouring pixels that are alike: by
    `reduction.neighbor_noise`, under a quarter of the variance must be noise.

    Parameters
    ----------
    cube : Cube
        The scene.
    """
    step, cube = "denoising", _checked(cube)
    finite = np.isfinite(cube.data)
    used = finite.any(axis=(0, 1))
    complete = np.asarray((finite | ~used).all(axis=2))
    bands, pixels = used.sum(), complete.sum()
    if bands < _MANY_BANDS:
        return skip(step, f"it needs {_MANY_BANDS} bands that repeat each other, not {bands}")
    if pixels < _PIXELS_A_BAND * bands:
        needed = _PIXELS_A_BAND * bands
        return skip(step, f"{bands} bands need about {needed:,} pixels, and there are {pixels:,}")
    if np.sum(complete[:, 1:] & complete[:, :-1]) < pixels / 2:
        return skip(step, "most pixels have no neighbour in their row to be compared with")
    variance = np.trace(survey(cube).stats.covariance)
    if not np.nansum(np.diag(neighbor_noise(cube))) < variance / 4:
        return skip(step, "neighbouring pixels differ so much that detail would be taken for noise")
    return True


def can_unmix(cube: Cube, count: int) -> bool:
    """Say whether a scene has the bands and the variety for `unmixing.nfindr`.

    Parameters
    ----------
    cube : Cube
        The scene.
    count : int
        How many endmembers you want. There must be at least as many bands.
    """
    step, cube = "unmixing", _checked(cube)
    check_count("count", count)
    bands = cube.shape[2]
    if bands < count:
        return skip(step, f"{count} endmembers need at least {count} bands, not {bands}")
    if bands > MOST_BANDS:
        return skip(step, f"{bands:,} bands are too many. Use sensors.resample first")
    try:
        unmixing.nfindr(cube, count)
    except ValueError as error:
        return skip(step, f"we cannot find {count} endmembers ({error})")
    return True


def can_locate(cube: Cube, latitude: float, longitude: float) -> bool:
    """Say whether a cube has a map position, and holds a place.

    Parameters
    ----------
    cube : Cube
        The scene.
    latitude, longitude : float
        Degrees on WGS 84, positive to the north and to the east.
    """
    step, place = "the GPS point", Place.of(cube)
    if place.kind != "degrees":
        return skip(step, "the file does not say where on Earth it lies")
    try:
        cube.locate(latitude, longitude)
    except ValueError:
        east, north = place.in_degrees(place.middle)[0]
        return skip(
            step,
            f"({latitude}, {longitude}) is not in the scene, whose middle is at latitude "
            f"{north:.5f} and longitude {east:.5f}",
        )
    return True


def can_stream() -> bool:
    """Say whether Dask is installed, which ``open_cube(..., chunks=)`` needs."""
    if find_spec("dask") is None:
        return skip("the whole file", 'run  python -m pip install "dask[array,distributed]"  first')
    return True
