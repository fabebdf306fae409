"""The loops of fast k-means. They take the steps of `_lloyd.py`, but skip what cannot matter.

numba compiles them, so this module is imported only when it is needed. They share one file because
numba does not notice a change in another. Distances and sums are in float64 whatever the type of
the pixels. An index is made unsigned where that spares a hot loop the check of its sign.
"""

from __future__ import annotations

import numpy as np

from hsitools._core.compiled import ANY_ORDER, compiled
from hsitools._core.pixels import MISSING, FloatArray, IntArray

_BATCH = 400  # pixels that are measured together, few enough for the processor's cache
_FEW_BANDS = 20
_LOOK_AHEAD = 8  # the rounds for which a list of watched pixels should last
_STRIDE = 64  # chances that are added at once


# A processor can do the same sum on several numbers at once. With many bands, those are the bands
# of one pixel. With few, they have to be one band of several pixels.


@compiled(inline="always")
def _squared(points: FloatArray, i: int, others: FloatArray, j: int) -> float:
    """Give the squared distance between one row of a table and one row of another."""
    total = 0.0
    for band in range(points.shape[1]):
        total += (np.float64(points[i, band]) - others[j, band]) ** 2
    return total


@compiled(inline="always")
def _squares(columns: FloatArray, others: FloatArray, j: int, squares: FloatArray) -> None:
    """Fill in the squared distance of each column of a table from one row of another."""
    for i in range(len(squares)):
        squares[i] = 0.0
    for band in range(len(columns)):
        value = np.float64(others[j, band])
        for i in range(len(squares)):
            squares[i] += (columns[band, i] - value) ** 2


@compiled(fastmath=ANY_ORDER)
def _between(centers: FloatArray) -> FloatArray:
    apart = np.empty((len(centers), len(centers)))
    for i in range(len(centers)):
        for j in range(len(centers)):
            apart[i, j] = np.sqrt(_squared(centers, i, centers, j))
    return apart


@compiled(fastmath=ANY_ORDER)
def _nearest(
    points: FloatArray, rows: IntArray, guesses: IntArray, centers: FloatArray, apart: FloatArray
) -> tuple[IntArray, FloatArray, FloatArray]:
    """Give some pixels' nearest centre, its squared distance, and a least one for the others."""
    count, bands = len(rows), points.shape[1]
    best, least, second = np.empty(count, np.intp), np.empty(count), np.empty(count)
    if bands > _FEW_BANDS:
        for n in range(count):
            guess = guesses[rows[n]]
            if guess == MISSING:
                guess = best[n - 1] if n else 0  # neighbours are alike
            best[n], least[n], second[n] = _near_a_guess(points, rows[n], guess, centers, apart)
        return best, least, second

    columns, squares = np.empty((bands, count)), np.empty(count)
    for band in range(bands):
        for n in range(count):
            columns[band, n] = points[np.uintp(rows[n]), band]
    for n in range(count):
        best[n], least[n], second[n] = 0, np.inf, np.inf
    for j in range(len(centers)):
        _squares(columns, centers, j, squares)
        for n in range(count):
            best[n] += (j - best[n]) * (squares[n] < least[n])  # j, if that is nearer
            second[n] = min(second[n], max(least[n], squares[n]))
            least[n] = min(least[n], squares[n])
    return best, least, second


@compiled(inline="always")
def _near_a_guess(
    points: FloatArray, i: int, guess: int, centers: FloatArray, apart: FloatArray
) -> tuple[int, float, float]:
    """Do the work of `_nearest` for pixel i, and try the guess first.

    A centre that is over three times as far from the guess as the pixel is must be over twice as
    far from the pixel, by the triangle inequality, and is skipped.
    """
    least = _squared(points, i, centers, guess)
    best, reach, second = guess, np.sqrt(least), np.inf
    for j in range(len(centers)):
        if apart[guess, j] > 3 * reach:
            second = min(second, (apart[guess, j] - reach) ** 2)
        elif j != guess:
            squared = _squared(points, i, centers, j)
            if squared < least or (squared == least and j < best):
                best, least, second = j, squared, min(second, least)
            else:
                second = min(second, squared)
    return best, least, second


@compiled(nogil=True)
def assign(points: FloatArray, centers: FloatArray) -> tuple[IntArray, FloatArray]:
    """Give each pixel's nearest centre and its squared distance; -1 and 0 if it has a gap."""
    count, apart = len(points), _between(centers)
    rows, labels, squares = np.empty(count, np.intp), np.empty(count, np.intp), np.empty(count)
    for i in range(count):
        rows[i], labels[i], squares[i] = i, MISSING, 0.0
    for start in range(0, count, _BATCH):
        best, least, _ = _nearest(points, rows[start : start + _BATCH], labels, centers, apart)
        for n in range(len(best)):
            if least[n] < np.inf:
                labels[start + n], squares[start + n] = best[n], least[n]
    return labels, squares


@compiled(nogil=True, fastmath=ANY_ORDER)
def settle(
    points: FloatArray, weights: FloatArray, centers: FloatArray, most_rounds: int
) -> tuple[IntArray, float, int]:
    """Move the centres in place until no pixel changes cluster. Give labels, inertia and rounds.

    A pixel's slack is how much nearer its own centre is than any other. It is measured again
    only when the centres have moved far enough to use that up (Hamerly 2010). Even that is asked
    only of the pixels with little slack, until what has been used up passes a horizon.
    """
    (count, bands), k = points.shape, len(centers)
    everyone, labels, slack = np.empty(count, np.intp), np.empty(count, np.intp), np.empty(count)
    for i in range(count):
        everyone[i], labels[i] = i, MISSING
    origins, used_up, horizon = centers.copy(), np.zeros(k), np.zeros(k)
    sums, mass, sizes = np.zeros((k, bands)), np.zeros(k), np.zeros(k)
    rounds, watched, doubtful = 0, everyone, everyone
    while True:
        rounds, changed, apart = rounds + 1, False, _between(centers)
        for start in range(0, len(doubtful), _BATCH):
            rows = doubtful[start : start + _BATCH]
            best, least, second = _nearest(points, rows, labels, centers, apart)
            for n in range(len(rows)):
                second[n] = np.sqrt(second[n]) - np.sqrt(least[n])
            for n in range(len(rows)):
                row, new = np.uintp(rows[n]), np.uintp(best[n])
                old, slack[row] = labels[row], second[n] + used_up[new]
                if best[n] == old:
                    continue
                labels[row], changed, weight = new, True, weights[row]
                if not sizes[new]:  # sums start from a cluster's first pixel, to keep them small
                    mass[new] = 0
                    for band in range(bands):
                        origins[new, band], sums[new, band] = points[row, band], 0
                sizes[new], mass[new] = sizes[new] + 1, mass[new] + weight
                for band in range(bands):
                    sums[new, band] += weight * (points[row, band] - origins[new, band])
                if old != MISSING:
                    sizes[old], mass[old] = sizes[old] - 1, mass[old] - weight
                    for band in range(bands):
                        sums[old, band] -= weight * (points[row, band] - origins[old, band])
        if not changed or rounds == most_rounds:
            break

        before = centers.copy()
        for j in range(k):
            if sizes[j]:
                for band in range(bands):
                    centers[j, band] = origins[j, band] + sums[j, band] / mass[j]
        for j in range(k):
            if not sizes[j]:  # an empty cluster restarts at the worst-served pixel
                worst = _largest(assign(points, centers)[1])
                for band in range(bands):
                    centers[j, band] = points[worst, band]
        if _use_slack(before, centers, used_up, horizon):
            watched = _short_of_slack(everyone, labels, slack, horizon)
        doubtful = _short_of_slack(watched, labels, slack, used_up)

    inertia = 0.0
    for i in range(count):
        inertia += weights[i] * _squared(points, i, centers, labels[i])
    return labels, inertia, rounds


@compiled(fastmath=ANY_ORDER)
def _use_slack(
    before: FloatArray, after: FloatArray, used_up: FloatArray, horizon: FloatArray
) -> bool:
    """Add what a round has used up. If that passes the horizon, move the horizon on, and say so.

    At worst, a pixel's centre has moved away from it, and the fastest other one towards it.
    """
    moves, used, passed = np.zeros(len(after)), np.zeros(len(after)), False
    for j in range(len(after)):
        moves[j] = np.sqrt(_squared(before, j, after, j))
    for j in range(len(after)):
        fastest = 0.0
        for other in range(len(after)):
            if other != j:
                fastest = max(fastest, moves[other])
        used[j] = moves[j] + fastest
        used_up[j] += used[j]
        passed |= not used_up[j] < horizon[j]
    if passed:
        for j in range(len(after)):
            horizon[j] = used_up[j] + _LOOK_AHEAD * used[j]
    return passed


@compiled()
def _short_of_slack(
    rows: IntArray, labels: IntArray, slack: FloatArray, needed: FloatArray
) -> IntArray:
    """Keep the rows whose slack is no more than their cluster needs."""
    kept, count = np.empty(len(rows), np.intp), 0
    for n in range(len(rows)):
        i = np.uintp(rows[n])
        kept[np.uintp(count)] = i  # the next one takes its place, unless it is counted
        count += not slack[i] > needed[np.uintp(labels[i])]
    return kept[:count]


@compiled()
def _largest(values: FloatArray) -> int:
    place = 0
    for i in range(len(values)):
        if values[i] > values[place]:
            place = i
    return place


@compiled(nogil=True, fastmath=ANY_ORDER)
def spread(
    columns: FloatArray, weights: FloatArray, luck: FloatArray
) -> tuple[IntArray, IntArray, FloatArray]:
    """Choose pixels for first centres by k-means++, one for each row of random numbers.

    `columns` is (bands, pixels). Each number draws a candidate, with a chance that grows with its
    squared distance from the centres so far. The candidate that lowers the inertia most is kept.
    The result is the pixels chosen, and for each pixel the nearest of them and its squared
    distance.
    """
    (k, candidates), count = luck.shape, len(weights)
    chosen, groups, chances = np.empty(k, np.intp), np.empty(count, np.intp), weights.copy()
    gaps, squares = np.empty(count), np.empty(count)
    for i in range(count):
        groups[i], gaps[i] = 0, np.inf
    for j in range(k):
        total, least = _total(chances), np.inf
        for draw in range(candidates if j else 1):
            candidate, inertia = _passing(chances, luck[j, draw] * total), 0.0
            if j and candidates > 1:
                _squares(columns, columns.T, candidate, squares)
                for i in range(count):
                    inertia += weights[i] * min(gaps[i], squares[i])
            if draw == 0 or inertia < least:
                chosen[j], least = candidate, inertia
        _squares(columns, columns.T, chosen[j], squares)
        for i in range(count):
            groups[i] += (j - groups[i]) * (squares[i] < gaps[i])  # j, if that is nearer
            gaps[i] = min(gaps[i], squares[i])
            chances[i] = weights[i] * gaps[i]
    return chosen, groups, gaps


@compiled(fastmath=ANY_ORDER)
def _total(values: FloatArray) -> float:
    total = 0.0
    for i in range(len(values)):
        total += values[i]
    return total


@compiled()
def _passing(chances: FloatArray, amount: float) -> int:
    """Give the place at which the running sum of the chances passes an amount."""
    place = 0
    while place + _STRIDE < len(chances):
        stride = _total(chances[place : place + _STRIDE])
        if stride > amount:
            break
        place, amount = place + _STRIDE, amount - stride
    while place + 1 < len(chances) and chances[place] <= amount:
        place, amount = place + 1, amount - chances[place]
    return place
