"""The merging step of the spatial program: from homogeneous areas to classes.

Four rules keep unlike ground apart.

- Areas are cut into small pieces, because on real ground an area often leaks through a faint
  boundary into the next field.
- The most alike groups merge first.
- The ellipse that decides a merge describes only the scatter within the pieces. If it covered the
  whole group, each merge would widen it and invite the next.
- Its size does not grow with the number of bands. One pixel strays further with every band, but
  the mean of many pixels hardly does, and two covers may differ in a single band.
"""

from __future__ import annotations

import numpy as np

from hsitools._core.moments import Moments, moments, moments_by_label
from hsitools._core.pixels import FloatArray, IntArray
from hsitools.clustering._statistics import invertible

_FEWEST_GROUPS = 30
_FEW_BANDS = 6
_BATCH = 128  # pieces are taken so many at a time, since each is compared with all the others
_CHANCE = 0.001  # how seldom two samples of the same ground may be told apart


def cut_into_pieces(areas: IntArray, side: int) -> IntArray:
    """Number from 0 the pieces that a grid of squares cuts the areas into; -1 elsewhere."""
    rows, columns = np.nonzero(areas >= 0)
    square = (rows // side) * areas.shape[1] + columns // side
    pair = square * (int(areas.max()) + 1) + areas[rows, columns]
    pieces = np.full(areas.shape, -1)
    pieces[rows, columns] = np.unique(pair, return_inverse=True)[1]
    return pieces


def merge_pieces(
    table: FloatArray, pieces: IntArray, *, merge: float, max_classes: int
) -> tuple[list[Moments], IntArray]:
    """Give the classes, and the class of each piece. `pieces` has an entry for each table row."""
    inside = pieces >= 0
    if not inside.any():
        return [], np.zeros(0, int)
    pixels, piece_of = table[inside], pieces[inside]
    sizes = np.bincount(piece_of).astype(float)
    means = np.column_stack([np.bincount(piece_of, band) / sizes for band in pixels.T])
    group_of = _gather(sizes, means, max(max_classes, _FEWEST_GROUPS))

    labels = group_of[piece_of]
    if pixels.shape[1] <= _FEW_BANDS:  # then it is faster to measure all the groups at once
        groups = moments_by_label(pixels, labels, labels.max() + 1)
        within = moments_by_label(pixels - means[piece_of], labels, len(groups))
    else:
        members = [np.flatnonzero(labels == j) for j in range(labels.max() + 1)]
        groups = [moments(pixels[rows]) for rows in members]
        within = [moments(pixels[rows] - means[piece_of[rows]]) for rows in members]
    scatters = np.array([group.scatter for group in within])
    freedom = np.bincount(group_of, sizes - 1)
    average = scatters.sum(axis=0) / max(freedom.sum(), 1)
    rounding = np.diag(_rounding_variances(table))

    def shape(scatter: FloatArray, degrees: float, mean: FloatArray) -> FloatArray:
        """A few pixels cannot show a shape, so a group borrows one average pixel for each band."""
        lent = len(mean)
        return invertible((scatter + lent * average) / (degrees + lent) + rounding, mean)

    shapes = list(map(shape, scatters, freedom, [group.mean for group in groups]))
    whiteners = [_whitener(covariance) for covariance in shapes]
    while pair := _most_alike(groups, whiteners, merge):
        kept, gone = pair
        groups[kept] = groups[kept].merged(groups[gone])
        scatters[kept] += scatters[gone]
        freedom[kept] += freedom[gone]
        whiteners[kept] = _whitener(shape(scatters[kept], freedom[kept], groups[kept].mean))
        del groups[gone], whiteners[gone]
        scatters, freedom = np.delete(scatters, gone, axis=0), np.delete(freedom, gone)
        group_of = np.where(group_of == gone, kept, group_of - (group_of > gone))

    classes = [
        Moments(size, mean, shape(scatter, size - 1, mean) * max(size - 1, 1))
        for size, mean, scatter in groups
    ]
    return classes, group_of


def _gather(sizes: FloatArray, means: FloatArray, count: int) -> IntArray:
    """Sort the pieces into at most `count` tight groups, numbered from 0."""
    from hsitools.clustering._loops import join_nearest

    sizes, means = sizes.copy(), means.copy()
    joined, leaders = np.arange(len(sizes)), np.zeros(0, int)
    for start in range(0, len(sizes), _BATCH):
        stop = min(start + _BATCH, len(sizes))
        pool = np.concatenate([leaders, np.arange(start, stop)])
        wanted = count if stop == len(sizes) else max(count, _BATCH)
        pool_sizes, pool_means = sizes[pool], means[pool].T.copy()
        joined[pool] = pool[join_nearest(pool_sizes, pool_means, wanted)]
        sizes[pool], means[pool] = pool_sizes, pool_means.T
        leaders = pool[pool_sizes > 0]
    while (joined != joined[joined]).any():  # a piece's leader may have joined another since
        joined = joined[joined]
    return np.unique(joined, return_inverse=True)[1]


def _rounding_variances(table: FloatArray) -> FloatArray:
    """Give the variance that rounding to each band's grey levels can hide: a step squared over 12.

    Without it, ground that stays within one grey level would get an ellipse of no width.
    """
    sample = table[:: max(len(table) // 50_000, 1)]
    gaps = [np.diff(np.unique(band).astype(float)) for band in sample.T]
    steps = np.array([gap.min() if gap.size else 0.0 for gap in gaps])
    return steps**2 / 12


def _whitener(covariance: FloatArray) -> FloatArray:
    """Give the matrix after which a row's length is its Mahalanobis distance."""
    return np.linalg.inv(np.linalg.cholesky(covariance)).T


def _most_alike(
    groups: list[Moments], whiteners: list[FloatArray], merge: float
) -> tuple[int, int] | None:
    """Find the best pair to merge among those whose ellipses hold each other's centres."""
    from scipy.special import chdtri

    means = np.array([group.mean for group in groups])
    sizes = np.array([group.size for group in groups])
    offsets = means - means[:, np.newaxis]  # from each group's mean to every other
    seen_from = ((offsets @ np.array(whiteners)) ** 2).sum(axis=2)
    squared = np.maximum(seen_from, seen_from.T)
    uncertainty = 1 / sizes[:, np.newaxis] + 1 / sizes  # the variance of a difference of two means
    by_chance = uncertainty * chdtri(means.shape[1], _CHANCE)
    allowed = np.triu(squared <= merge**2 + by_chance, 1)
    if not allowed.any():
        return None
    cost = np.where(allowed, squared / uncertainty, np.inf)
    first, second = np.unravel_index(cost.argmin(), cost.shape)
    return int(first), int(second)
