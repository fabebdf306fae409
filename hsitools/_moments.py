"""The mean and covariance of many pixels, summed block by block in float64."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hsitools._pixels import FloatArray, IntArray, blocks


class Moments(NamedTuple):
    """`scatter` is the sum of (x − mean)(x − mean)ᵀ over the pixels."""

    size: int
    mean: FloatArray
    scatter: FloatArray

    @property
    def covariance(self) -> FloatArray:
        return self.scatter / max(self.size - 1, 1)

    def merged(self, other: "Moments") -> "Moments":
        """Combine two groups without a sum of raw squares, which fails far from zero."""
        size, step = self.size + other.size, other.mean - self.mean
        share = other.size / max(size, 1)
        between = self.size * share * np.outer(step, step)
        return Moments(size, self.mean + share * step, self.scatter + other.scatter + between)


def moments_of_parts(parts: Iterable[FloatArray], bands: int) -> Moments:
    """Measure (pixels, bands) tables without gaps, as if they were one."""
    total = Moments(0, np.zeros(bands), np.zeros((bands, bands)))
    for part in parts:
        if len(part):
            offsets = np.subtract(part, part[0], dtype=np.float64)  # a constant band is exactly 0
            shift = offsets.mean(axis=0)
            offsets -= shift
            total = total.merged(Moments(len(part), part[0] + shift, offsets.T @ offsets))
    return total


def moments(table: FloatArray) -> Moments:
    """Measure a (pixels, bands) table without gaps."""
    return moments_of_parts((table[rows] for rows in blocks(table)), table.shape[1])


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
