"""Choose where k-means starts, by trying several starts on a small copy of the data.

The copy has fewer bands, because k centres span only k − 1 directions. It has fewer pixels too,
each of which stands for many.
"""

from __future__ import annotations

import numpy as np

from hsitools._core.blocks import map_pixels
from hsitools._core.moments import moments
from hsitools._core.pixels import FloatArray
from hsitools._core.threads import each, one_thread
from hsitools.clustering._clusters import nearest
from hsitools.clustering._lloyd import random_start

_STAND_INS = 2000  # pixels on which the starts are run, or 250 for each cluster if that is more
_FOR_AXES = 5000  # pixels from which the principal axes are found
_MOST_BANDS = 1000  # beyond this, finding the axes takes longer than it saves
_TRIAL_ROUNDS = 30
_WORTH_THREADS = 1_000_000  # values times clusters; less is done before threads have started


@one_thread()
def best_start(
    points: FloatArray, k: int, tries: int, rng: np.random.Generator, *, spread: bool
) -> FloatArray:
    """Give the centres that the best of some starts leads to: by k-means++, or else at random."""
    bands, directions = points.shape[1], max(k + 2, 8)
    if not directions < bands <= min(len(points), _MOST_BANDS):
        starts = None if spread else [random_start(points, k, rng) for _ in range(tries)]
        return _best_of(np.ascontiguousarray(points), k, tries, starts, rng)

    stats = moments(points[rng.permutation(len(points))[:_FOR_AXES]])
    middle = stats.mean.astype(points.dtype)
    axes = np.linalg.eigh(stats.scatter)[1][:, -directions:]
    turn = (axes / bands).astype(points.dtype)  # small, so that no sum overflows float32

    def scores(spectra: FloatArray) -> FloatArray:
        return (spectra - middle) @ turn

    starts = None if spread else [scores(random_start(points, k, rng)) for _ in range(tries)]
    return middle + _best_of(map_pixels(scores, points), k, tries, starts, rng) @ axes.T * bands


def _best_of(
    points: FloatArray,
    k: int,
    tries: int,
    starts: list[FloatArray] | None,
    rng: np.random.Generator,
) -> FloatArray:
    """Run some starts on a few pixels, and give the best centres. With none, use k-means++."""
    from hsitools.clustering import _compiled

    few, weights = _stand_ins(points, k, rng)
    columns = np.ascontiguousarray(few.T)
    luck = rng.random((tries, k, 2 + int(np.log(k))))

    def run(number: int) -> tuple[float, FloatArray]:
        if starts:
            centers = starts[number].astype(np.float64)
        else:
            centers = few[_compiled.spread(columns, weights, luck[number])[0]].astype(np.float64)
        return _compiled.settle(few, weights, centers, _TRIAL_ROUNDS)[1], centers

    runs = list((each if few.size * k > _WORTH_THREADS else map)(run, range(tries)))
    runs.sort(key=lambda result: result[0])
    # A few pixels cannot settle a close race, so all pixels judge among the first three. Two runs
    # that end within 0.05% of each other have nearly always found the same clusters.
    least, best = runs[0]
    rivals = [centers for inertia, centers in runs[1:3] if 1.0005 * least < inertia < 1.02 * least]
    if not rivals:
        return best
    return min([best, *rivals], key=lambda centers: nearest(points, centers)[1].sum())


def _stand_ins(
    points: FloatArray, k: int, rng: np.random.Generator
) -> tuple[FloatArray, FloatArray]:
    """Draw some pixels, and say how many each stands for (a coreset: Bachem et al. 2017).

    Around k rough centres, each group gets as many draws as any other, and half of all draws go
    by squared distance. So a small class is not missed, as it would be by an even draw.
    """
    from hsitools.clustering import _compiled

    count = max(_STAND_INS, 250 * k)
    if len(points) <= 2 * count:
        return points, np.ones(len(points))
    columns = np.ascontiguousarray(points.T)
    _, groups, squares = _compiled.spread(columns, np.ones(len(points)), rng.random((k, 1)))
    sizes = np.maximum(np.bincount(groups), 1)
    chances = (1 / (k * sizes))[groups] + squares / (squares.sum() or 1)
    running = np.cumsum(chances)
    step = running[-1] / count
    drawn = np.searchsorted(running[:-1], (np.arange(count) + rng.random(count)) * step)
    return points[drawn], step / chances[drawn]
