"""The background of a scene: its mean and covariance, and pixels as seen against it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.blocks import map_finite_bands, map_pixels
from hsitools._core.described import Described
from hsitools._core.lazy import lazy
from hsitools._core.moments import Survey, survey
from hsitools._core.pixels import BoolArray, FloatArray, as_float, as_mask, widened
from hsitools._core.threads import one_thread
from hsitools.reduction._projections import whitening

Score = Callable[[FloatArray, FloatArray, BoolArray], FloatArray]
"""Scores pixels from their offsets from the mean, a whitening matrix, and the bands of both."""


def read_mask(background: ArrayLike | None, given: Described) -> BoolArray | None:
    """Read a map of the pixels that count as background. A gap in it counts as False."""
    if background is None:
        return None
    values = as_float(door.per_pixel(background, given, "background"))
    if (others := values[np.isfinite(values) & (values != 0) & (values != 1)]).size:
        raise ValueError(
            f"background holds {others[0]:g}: give True for the pixels of the background, "
            "and False for the others"
        )
    mask = as_mask(values)
    if not mask.any():
        raise ValueError("background is False everywhere: give True for the pixels to learn from")
    return mask


def measure(given: Described, mask: BoolArray | None) -> Survey:
    """Find the mean and covariance of the background. A lazy cube is read once, chunk by chunk."""
    if mask is None:
        return survey(given)
    if lazy(given.data) is None:
        return survey(given.data[mask])
    return survey(np.where(mask[..., np.newaxis], given.data, np.nan))


class Background:
    """The statistics of a background, in those of the `wanted` bands in which it varies.

    `mean` has every band of the data. `covariance` and `whiten` have only the `bands` in use.
    """

    @one_thread()
    def __init__(self, found: Survey, wanted: BoolArray | None = None) -> None:
        self.size = found.stats.size
        self.mean = widened(found.stats.mean, found.bands)
        self.spread = widened(np.sqrt(np.diag(found.stats.covariance)), found.bands)
        self.bands = self.spread > 0
        if not self.bands.any():
            raise ValueError(
                f"the background has {self.size} usable pixels, which do not vary: "
                "give an image or a table of unlike spectra"
            )
        if wanted is not None:
            self.bands &= wanted
            if not self.bands.any():
                raise ValueError("the target has no value in any band where the background varies")
        kept = self.bands[found.bands]
        self.covariance = found.stats.covariance[np.ix_(kept, kept)]
        self.whiten = whitening(self.covariance, self.size)

    def scores(self, score: Score, given: Described) -> FloatArray:
        """Score every pixel, in its own finite bands."""

        def with_gaps(pixels: FloatArray, bands: BoolArray) -> FloatArray:
            if not bands.any():
                return np.full(len(pixels), np.nan)
            return score(pixels - self.mean[bands], self._whiten_only(bands), bands)

        def of_block(block: FloatArray) -> FloatArray:
            with np.errstate(all="ignore"):
                result = score(self._offsets(block), self.whiten, self.bands)
                again = ~np.isfinite(result)  # a gap spoils only its own pixel's score
                if again.any():
                    result[again] = map_finite_bands(with_gaps, block[again], self.bands)
                return result.astype(block.dtype, copy=False)

        return map_pixels(of_block, given)

    def _offsets(self, block: FloatArray) -> FloatArray:
        """Subtract the mean in the block's own type, and then what rounding took from the mean."""
        mean = self.mean[self.bands]
        near = mean.astype(block.dtype)
        offsets = (block if self.bands.all() else block.compress(self.bands, axis=1)) - near
        offsets -= (mean - near).astype(block.dtype)
        return offsets

    def _whiten_only(self, bands: BoolArray) -> FloatArray:
        """Give a whitening matrix for pixels that have only some of the bands."""
        have = bands[self.bands]
        if self.whiten.shape[1] < len(have) or have.mean() < 0.5:
            return whitening(self.covariance[np.ix_(have, have)], self.size)
        # A missing value could move the whitened pixel anywhere along its band's row of the matrix.
        # To leave out those directions gives the same scores as to whiten afresh, in far less time.
        unknown = np.linalg.qr(self.whiten[~have].T).Q
        known = self.whiten[have]
        return known - known @ unknown @ unknown.T
