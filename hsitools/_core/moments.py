"""The mean and covariance of many pixels, summed block by block in float64.

On request, large float32 data are multiplied in float32 within each block, which takes half the
time. That result is kept only if it shows that float32 was enough.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core.blocks import merge_blocks, offsets_from
from hsitools._core.lazy import lazy
from hsitools._core.pixels import BoolArray, FloatArray, IntArray, as_spectra, nothing_complete

_MANY_VALUES, _MANY_BANDS = 10_000_000, 32  # below these, float32 saves too little to try
_LEAST_SHARE = 1e-3  # see `_float32_was_enough`


class Moments(NamedTuple):
    """`scatter` is the sum of (x − mean)(x − mean)ᵀ over the pixels."""

    size: int
    mean: FloatArray
    scatter: FloatArray

    @property
    def covariance(self) -> FloatArray:
        return self.scatter / max(self.size - 1, 1)

    def merged(self, other: Moments) -> Moments:
        """Combine two groups without a sum of raw squares, which fails far from zero."""
        size, step = self.size + other.size, other.mean - self.mean
        share = other.size / max(size, 1)
        between = self.size * share * np.outer(step, step)
        return Moments(size, self.mean + share * step, self.scatter + other.scatter + between)


def _of_block(block: FloatArray) -> Moments:
    if not len(block):
        return Moments(0, np.zeros(block.shape[1]), np.zeros((block.shape[1],) * 2))
    offsets = block.astype(np.float64)
    offsets -= offsets[0].copy()  # so that a constant band is exactly 0
    shift = np.ones(len(block)) @ offsets / len(block)
    # Measured from one of the block's own pixels, the squares are small, and little cancels.
    scatter = offsets.T @ offsets - len(block) * np.outer(shift, shift)
    return Moments(len(block), block[0] + shift, scatter)


def _of_block_in_float32(block: FloatArray) -> Moments:
    if not len(block):
        return _of_block(block)
    near = block[::32].mean(axis=0, dtype=np.float64).astype(np.float32)
    sums, products = np.zeros(len(near)), np.zeros((len(near), len(near)))
    for _, offsets in offsets_from(near, block):
        sums += np.ones(len(offsets), np.float32) @ offsets
        products += offsets.T @ offsets
    shift = sums / len(block)
    return Moments(len(block), near + shift, products - len(block) * np.outer(shift, shift))


def _float32_was_enough(scatter: FloatArray, leading: int) -> bool:
    """Say whether the `leading` eigenvalues are right to better than one part in 10,000.

    Rounding moves an eigenvalue by under 10⁻⁷ of the variance of the bands that its vector uses.
    So it must not be too small a share of that variance.
    """
    if not np.isfinite(scatter).all():
        return False
    values, vectors = np.linalg.eigh(scatter)
    of_bands = np.diag(scatter) @ vectors**2
    return bool((values >= _LEAST_SHARE * of_bands)[-leading:].all())


def moments(table: FloatArray) -> Moments:
    """Measure a (pixels, bands) table without gaps."""
    return merge_blocks(_of_block, table)


class Survey(NamedTuple):
    """The `bands` that hold a value anywhere, and the moments of the pixels that have them all."""

    bands: BoolArray
    stats: Moments

    @classmethod
    def of(
        cls, table: FloatArray, pixels: FloatArray | None = None, *, quick: bool = False
    ) -> Survey:
        """Measure one block. If it was derived from `pixels`, those say which bands count."""
        measure = _of_block_in_float32 if quick else _of_block
        if len(table) and np.isfinite(table[::64]).all():  # any other gap shows in the mean
            with np.errstate(invalid="ignore"):
                stats = measure(table)
            if np.isfinite(stats.mean).all():
                return cls(np.ones(table.shape[1], bool), stats)
        finite = np.isfinite(table)
        source = finite if pixels is None else np.isfinite(pixels)
        bands = np.asarray(source.any(axis=0))
        return cls(bands, measure(table.compress(bands, axis=1)[(finite | ~bands).all(axis=1)]))

    def merged(self, other: Survey) -> Survey:
        """Combine two parts. One that lacks a band of the other has no complete pixels."""
        bands = self.bands | other.bands
        kept = [part.stats for part in (self, other) if np.array_equal(part.bands, bands)]
        return Survey(
            bands, reduce(Moments.merged, kept) if kept else _of_block(np.empty((0, bands.sum())))
        )


def survey_blocks(
    measure: Callable[..., Survey], data: Any, leading: int | None, *, rows: bool = False
) -> Survey:
    """Merge the surveys of blocks. With `leading`, float32 may serve for so many eigenvalues."""
    large = data.size >= _MANY_VALUES and data.shape[-1] >= _MANY_BANDS
    if leading and large and data.dtype == np.float32 and lazy(data) is None:
        with np.errstate(over="ignore", invalid="ignore"):
            found = merge_blocks(partial(measure, quick=True), data, rows=rows)
        if _float32_was_enough(found.stats.scatter, leading):
            return found
    return merge_blocks(measure, data, rows=rows)


def survey(data: ArrayLike, *, leading: int | None = None) -> Survey:
    """Measure spectra, leaving out what `pixels.complete` does. See `survey_blocks`."""
    spectra = as_spectra(data)
    found = survey_blocks(Survey.of, spectra, leading)
    if not found.bands.any() or not found.stats.size:
        raise nothing_complete(spectra.shape)
    return found


def moments_by_label(table: FloatArray, labels: IntArray, count: int) -> list[Moments]:
    """Measure the pixels of each label from 0 to count − 1. Those labelled -1 are left out."""
    slots, bands = labels + 1, table.shape[1]
    sizes = np.bincount(slots, minlength=count + 1)
    sums = np.stack([np.bincount(slots, band, count + 1) for band in table.T], axis=1)
    means = sums / np.maximum(sizes, 1)[:, np.newaxis]
    scatter = np.zeros((count + 1, bands, bands))
    for start in range(0, len(table), 2**20):
        part = slots[start : start + 2**20]
        offsets = np.ascontiguousarray((table[start : start + 2**20] - means[part]).T)
        for i, j in zip(*np.triu_indices(bands), strict=True):
            scatter[:, i, j] += np.bincount(part, offsets[i] * offsets[j], count + 1)
            scatter[:, j, i] = scatter[:, i, j]
    return [Moments(*group) for group in zip(sizes.tolist(), means, scatter, strict=True)][1:]
