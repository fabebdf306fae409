"""The sums behind the angle and the distance, in one pass. numba compiles it on first use."""

from __future__ import annotations

import numpy as np

from hsitools._core.compiled import ANY_ORDER, compiled
from hsitools._core.pixels import FloatArray


def products(block: FloatArray, references: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Give x·x for each pixel, and x·r as (references, pixels), all summed in float64."""
    count, bands = references.shape
    padded = np.vstack([references, np.zeros((-count % 5, bands))])
    xx, xr = np.empty(len(block)), np.empty((len(padded), len(block)))
    for start in range(0, count, 5):
        _with_five(block, padded[start : start + 5], xx, xr[start : start + 5])
    return xx, xr[:count]


@compiled(nogil=True, fastmath=ANY_ORDER)
def _with_five(block: FloatArray, r: FloatArray, xx: FloatArray, xr: FloatArray) -> None:
    """Fill in the sums for five references. Each value is read once, and serves all six sums."""
    for i in range(len(block)):
        own = a = b = c = d = e = 0.0
        for band in range(block.shape[1]):
            x = np.float64(block[i, band])
            own += x * x
            a += x * r[0, band]
            b += x * r[1, band]
            c += x * r[2, band]
            d += x * r[3, band]
            e += x * r[4, band]
        xx[i], xr[0, i], xr[1, i], xr[2, i], xr[3, i], xr[4, i] = own, a, b, c, d, e


@compiled(nogil=True, error_model="numpy")
def cosines(xx: FloatArray, xr: FloatArray, rr: FloatArray) -> FloatArray:
    """Give x·r / √(x·x r·r) as (pixels, references), kept from −1 to 1. It writes over `xr`."""
    result = np.empty((len(xx), len(rr)))
    for j in range(len(rr)):
        for i in range(len(xx)):
            cosine = xr[j, i] / np.sqrt(xx[i] * rr[j])
            xr[j, i] = 1.0 if cosine > 1 else -1.0 if cosine < -1 else cosine  # NaN stays NaN
        for i in range(len(xx)):
            result[i, j] = xr[j, i]
    return result
