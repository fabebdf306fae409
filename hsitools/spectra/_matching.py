"""How alike two spectra are."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.blocks import map_pixels
from hsitools._core.described import Described
from hsitools._core.pixels import MISSING, FloatArray, IntArray

# A compiled loop repays its loading only on large data, and beats a matrix product only while
# the references are few.
_MANY_VALUES, _FEW_REFERENCES = 10_000_000, 10

_Measure = Callable[[FloatArray, FloatArray, FloatArray], FloatArray]


def _as_rows(references: ArrayLike) -> Described:
    """Read references, with a single spectrum as a table of one row."""
    given = door.spectra(references)
    return replace(given, data=np.atleast_2d(given.data))


def _sums(block: FloatArray, r: FloatArray, compiled: bool) -> tuple[FloatArray, FloatArray]:
    """Give x·x for each pixel, and x·r as (references, pixels), in float64."""
    if compiled:
        from hsitools.spectra._products import products

        return products(np.ascontiguousarray(block), r)
    x = block.astype(np.float64, copy=False)
    with np.errstate(invalid="ignore"):
        return np.vecdot(x, x), r @ x.T


def _compiled_angles(xx: FloatArray, xr: FloatArray, rr: FloatArray) -> FloatArray:
    from hsitools.spectra._products import cosines

    found = cosines(xx, xr, rr)
    return np.arccos(found, out=found)


def _to_each(
    measure: _Measure,
    data: ArrayLike,
    references: ArrayLike,
    *,
    fewest: int,
    any_scale: bool,
    quick: _Measure | None = None,
) -> FloatArray:
    """Apply measure(x·x, x·r, r·r) to each pixel and reference, over the bands they share.

    On large data with no gaps, `quick` takes its place, and gives (pixels, references).
    """
    given, single = door.spectra(data), door.spectra(references).data.ndim == 1
    library = door.references(_as_rows(references), given, "references")
    if not any_scale:
        given = door.same_scale(given, library, "the references")
    spectra = library.data
    known = np.isfinite(spectra).astype(float)
    r = np.ascontiguousarray(np.where(known, spectra, 0))
    compiled = given.data.size >= _MANY_VALUES and len(r) <= _FEW_REFERENCES
    lengths, is_whole = np.vecdot(r, r), known.all()

    def compare(block: FloatArray) -> FloatArray:
        xx, xr = _sums(block, r, compiled)
        has_gaps = not (is_whole and np.isfinite(xx).all())
        if quick and compiled and not has_gaps and block.shape[1] >= fewest:
            return quick(xx, xr, lengths).astype(block.dtype, copy=False)
        rr, shared = lengths[:, None], known.sum(axis=1)[:, None]
        if has_gaps:
            finite = np.isfinite(block)
            x = np.where(finite, block, 0).astype(np.float64)
            xx, xr, rr, shared = known @ x.T**2, r @ x.T, r**2 @ finite.T, known @ finite.T
        with np.errstate(all="ignore"):
            result = measure(xx, xr, np.where(shared >= fewest, rr, np.nan))
        return np.stack(list(result), axis=1, dtype=block.dtype)

    result = map_pixels(compare, given)
    return result[..., 0][()] if single else result


def spectral_angle(data: ArrayLike, references: ArrayLike) -> FloatArray:
    """Give the angle in radians between spectra as vectors, arccos(x·r / (‖x‖ ‖r‖)).

    It ignores brightness. It is NaN for a spectrum of zeros, or with under two bands in common.

    Parameters
    ----------
    data : array_like
        Spectra, with bands on the last axis.
    references : array_like
        (references, bands), which become the last axis of the result; or one spectrum.

    Examples
    --------
    >>> spectral_angle([3000, 4000], [[3, 4], [4, 3]]).round(4).tolist()
    [0.0, 0.2838]

    Without gaps, it is this plain NumPy, which the function runs block by block:

    >>> x, r = np.array([0.1, 0.4, 0.3]), np.array([0.2, 0.3, 0.3])
    >>> plain = np.arccos(x @ r / (np.linalg.norm(x) * np.linalg.norm(r)))
    >>> np.allclose(spectral_angle(x, r), plain)
    True
    """

    def angle(xx: FloatArray, xr: FloatArray, rr: FloatArray) -> FloatArray:
        return np.arccos(np.clip(xr / np.sqrt(xx * rr), -1, 1))

    return _to_each(angle, data, references, fewest=2, any_scale=True, quick=_compiled_angles)


def euclidean_distance(data: ArrayLike, references: ArrayLike) -> FloatArray:
    """Give ‖x − r‖ over the bands in common.

    Parameters
    ----------
    data : array_like
        Spectra, with bands on the last axis.
    references : array_like
        (references, bands), in the unit of the data. They become the last axis of the result. One
        spectrum adds no axis.

    Examples
    --------
    >>> euclidean_distance([3, 4], [[0, 0], [3, 5]]).tolist()
    [5.0, 1.0]

    The function expands the square, to meet all references at once. In plain NumPy:

    >>> x, r = np.array([0.1, 0.4, 0.3]), np.array([0.2, 0.3, 0.3])
    >>> np.allclose(euclidean_distance(x, r), np.sqrt(np.sum((x - r) ** 2)))
    True
    """

    def distance(xx: FloatArray, xr: FloatArray, rr: FloatArray) -> FloatArray:
        return np.sqrt(np.maximum(xx - 2 * xr + rr, 0))

    return _to_each(distance, data, references, fewest=1, any_scale=False)


def classify_by_angle(
    data: ArrayLike, references: ArrayLike, *, max_angle: float = np.pi
) -> IntArray:
    """Label each pixel with the reference at the smallest angle: the spectral angle mapper.

    A pixel further than `max_angle` radians from all of them is rejected, and gets the next code
    after the last reference. A missing pixel is -1.

    Parameters
    ----------
    data : array_like
        Spectra, with bands on the last axis.
    references : array_like
        (references, bands). Their rows are the codes, from 0.
    max_angle : float
        The largest angle that is accepted, in radians.

    Examples
    --------
    >>> classify_by_angle([[9, 1], [1, 1], [0, 0]], [[1, 0], [0, 1]], max_angle=0.2).tolist()
    [0, 2, -1]
    """
    if not 0 <= max_angle <= np.pi:
        raise ValueError(f"max_angle is {max_angle}: give it in radians, from 0 to π")

    def label(angles: FloatArray) -> IntArray:
        angles = np.nan_to_num(angles, nan=9)
        least, rejected = angles.min(axis=1), angles.shape[1]
        return np.select(
            [least == 9, least > max_angle], [MISSING, rejected], angles.argmin(axis=1)
        )

    return map_pixels(label, spectral_angle(data, _as_rows(references)))[()]
