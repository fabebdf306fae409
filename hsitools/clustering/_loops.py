"""The pixel-by-pixel loops of the two ERTS programs. numba compiles them on first use."""

from __future__ import annotations

import numpy as np

from hsitools._core.compiled import compiled
from hsitools._core.pixels import FloatArray, IntArray


@compiled(nogil=True)
def scan(
    lines: FloatArray,
    noise: FloatArray,
    run: int,
    limit: float,
    counts: FloatArray,
    means: FloatArray,
    squares: FloatArray,
) -> None:
    """Carry the populations along some scan lines. A slot with a count of 0 is free.

    There is one slot more than there may be populations, and it is always free afterwards.
    `squares` holds sums of squared offsets from the mean, and `noise` each band's variance.
    """
    current, middle = 0, np.zeros(len(noise))
    for line in lines:
        column = 0
        while column < len(line):
            x = line[column]
            if not _misfit(x, current, noise, counts, means, squares) <= limit:
                current = _best_fit(x, limit, noise, counts, means, squares)
            samples = line[column : column + run]
            if current >= 0:
                _add(x, current, counts, means, squares)
            elif (
                len(samples) == run
                and _alike(samples, noise, limit, middle)
                and _best_fit(middle, limit, noise, counts, means, squares) < 0  # not just a stray
            ):
                current = int(np.argmin(counts))
                for sample in samples:
                    _add(sample, current, counts, means, squares)
                if counts.min() > 0:
                    _merge_most_alike(noise, counts, means, squares)
                column += run - 1
            column += 1


@compiled()
def _best_fit(
    x: FloatArray,
    limit: float,
    noise: FloatArray,
    counts: FloatArray,
    means: FloatArray,
    squares: FloatArray,
) -> int:
    """Give the population that a sample fits best, or -1."""
    best, least = -1, limit
    for j in range(len(counts)):
        misfit = _misfit(x, j, noise, counts, means, squares)
        if misfit <= least:
            best, least = j, misfit
    return best


@compiled()
def _misfit(
    x: FloatArray,
    j: int,
    noise: FloatArray,
    counts: FloatArray,
    means: FloatArray,
    squares: FloatArray,
) -> float:
    """Give the mean squared offset from population j, in its own variances."""
    if j < 0 or counts[j] == 0:
        return np.inf
    total = 0.0
    for band in range(len(x)):
        total += (x[band] - means[j, band]) ** 2 / max(squares[j, band] / counts[j], noise[band])
    return total / len(x)


@compiled()
def _alike(samples: FloatArray, noise: FloatArray, limit: float, middle: FloatArray) -> bool:
    """Put the samples' mean in `middle`. Would they all fit it, with no spread but the noise?"""
    for band in range(len(noise)):
        middle[band] = 0.0
        for sample in samples:
            middle[band] += sample[band] / len(samples)
    for sample in samples:
        total = 0.0
        for band in range(len(noise)):
            total += (sample[band] - middle[band]) ** 2 / noise[band]
        if not total <= limit * len(noise):
            return False
    return True


@compiled()
def _add(x: FloatArray, j: int, counts: FloatArray, means: FloatArray, squares: FloatArray) -> None:
    counts[j] += 1
    for band in range(len(x)):
        offset = x[band] - means[j, band]
        means[j, band] += offset / counts[j]
        squares[j, band] += offset * (x[band] - means[j, band])


@compiled()
def _merge_most_alike(
    noise: FloatArray, counts: FloatArray, means: FloatArray, squares: FloatArray
) -> None:
    least, a, b = np.inf, 0, 1
    for i in range(len(counts)):
        for j in range(i + 1, len(counts)):
            apart = 0.0
            for band in range(len(noise)):
                spread = squares[i, band] / counts[i] + squares[j, band] / counts[j]
                apart += (means[i, band] - means[j, band]) ** 2 / max(spread, 2 * noise[band])
            if apart < least:
                least, a, b = apart, i, j
    share = counts[b] / (counts[a] + counts[b])
    for band in range(len(noise)):
        step = means[b, band] - means[a, band]
        squares[a, band] += squares[b, band] + step**2 * counts[a] * share
        means[a, band] += step * share
        means[b, band] = squares[b, band] = 0.0
    counts[a], counts[b] = counts[a] + counts[b], 0.0


@compiled(nogil=True)
def enclosing(
    pixels: FloatArray,
    means: FloatArray,
    whiteners: FloatArray,
    log_sizes: FloatArray,
    limit: float,
) -> IntArray:
    """Label each pixel with the likeliest class whose ellipse holds it, or -1.

    A class's whitener is lower triangular, and turns its ellipse into a ball.
    """
    labels = np.full(len(pixels), -1)
    for p in range(len(pixels)):
        best = np.inf
        for j in range(len(means)):
            squared = 0.0
            for row in range(pixels.shape[1]):
                z = 0.0
                for band in range(row + 1):
                    z += whiteners[j, row, band] * (pixels[p, band] - means[j, band])
                squared += z * z
                if squared > limit:
                    break
            if squared <= limit and squared + log_sizes[j] < best:
                best, labels[p] = squared + log_sizes[j], j
    return labels


@compiled(nogil=True)
def join_nearest(sizes: FloatArray, means: FloatArray, count: int) -> IntArray:
    """Join the cheapest pair of groups until `count` are left (Ward 1963). Give each one's leader.

    `means` is (bands, groups). A leader's size and mean become those of its whole group, and the
    other sizes become 0.
    """
    leader, room = np.arange(len(sizes)), np.empty(len(sizes))
    partner, cost = np.zeros(len(sizes), np.int64), np.zeros(len(sizes))
    for group in range(len(sizes)):
        partner[group], cost[group] = _cheapest_partner(group, sizes, means, room)
    for _ in range(len(sizes) - count):
        kept = cost.argmin()
        gone = partner[kept]
        share = sizes[gone] / (sizes[kept] + sizes[gone])
        for band in range(len(means)):
            means[band, kept] += share * (means[band, gone] - means[band, kept])
        sizes[kept] += sizes[gone]
        sizes[gone], cost[gone] = 0.0, np.inf
        for group in range(len(sizes)):
            if leader[group] == gone:
                leader[group] = kept
            if sizes[group] > 0 and (partner[group] == kept or partner[group] == gone):
                partner[group], cost[group] = _cheapest_partner(group, sizes, means, room)
    return leader


@compiled(error_model="numpy")
def _cheapest_partner(
    group: int, sizes: FloatArray, means: FloatArray, added: FloatArray
) -> tuple[int, float]:
    """Find the group whose joining would add least to the sum of squares, and how much.

    `added` is room to work in. Each loop does the same to every group, so the processor can take
    several groups at once.
    """
    added[:] = 0.0
    for band in range(len(means)):
        own = means[band, group]
        for other in range(len(sizes)):
            added[other] += (own - means[band, other]) ** 2
    size = sizes[group]
    for other in range(len(sizes)):
        weighted = added[other] * size * sizes[other] / (size + sizes[other])
        added[other] = weighted if sizes[other] > 0 and other != group else np.inf
    best, least = group, np.inf
    for other in range(len(sizes)):
        if added[other] < least:
            best, least = other, added[other]
    return best, least
