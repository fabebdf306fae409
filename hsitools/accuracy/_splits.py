"""Choose which labelled pixels to train on, and which to test on."""

from __future__ import annotations

from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core.pixels import MISSING, IntArray, check_count
from hsitools._core.scale import warn
from hsitools.accuracy._codes import as_codes


def split_by_field(labels: ArrayLike) -> tuple[IntArray, IntArray]:
    """Part a label map into a training map and a test map that share no field.

    A field is a connected patch of one class. Each class's fields go, from the largest down, to
    whichever map has less of that class. A class with a single field is left out of both.

    Parameters
    ----------
    labels : array_like
        A map of class codes from 0, with -1 where there is none.

    Examples
    --------
    >>> [part.tolist() for part in split_by_field([[0, 0, -1, 0, 1]])]
    [[[0, 0, -1, -1, -1]], [[-1, -1, -1, 0, -1]]]
    """
    from scipy import ndimage

    codes = as_codes(labels)
    parts = np.full((2, *codes.shape), -1)
    for code in np.unique(codes[codes >= 0]):
        fields, count = ndimage.label(codes == code, np.ones((3,) * codes.ndim))
        sizes, totals = np.bincount(fields.ravel())[1:], [0, 0]
        for field in np.argsort(-sizes, kind="stable") if count > 1 else []:
            smaller = int(np.argmin(totals))
            parts[smaller][fields == field + 1] = code
            totals[smaller] += sizes[field]
    return parts[0], parts[1]


def split_by_blocks(
    labels: ArrayLike, *, size: int, test_share: float = 0.5, gap: int = 0, seed: int = 0
) -> tuple[IntArray, IntArray]:
    """Part a label map into a training map and a test map, in whole square blocks.

    Neighbouring pixels are near copies, so a split by pixel flatters a classifier. Here the blocks
    go to the test in random order, until it has as nearly as possible its share of the labelled
    pixels. It warns if that leaves a class with no training pixel.

    Parameters
    ----------
    labels : array_like
        (rows, columns) of class codes from 0, with -1 where there is none.
    size : int
        The side of a block, in pixels. Make it larger than a field or a patch of one class.
    test_share : float
        The share of the labelled pixels to test on, between 0 and 1.
    gap : int
        Training pixels within this many rows and columns of a test pixel are left out of both.
    seed : int
        Fixes the order of the blocks.

    Examples
    --------
    >>> train, test = split_by_blocks([[0, 1, 0, 1], [0, 1, 1, -1]], size=2)
    >>> train.tolist(), test.tolist()
    ([[-1, -1, 0, 1], [-1, -1, 1, -1]], [[0, 1, -1, -1], [0, 1, -1, -1]])
    """
    from scipy import ndimage

    codes = as_codes(labels)
    if codes.ndim != 2:
        raise ValueError(f"labels have shape {codes.shape}: give a map, (rows, columns)")
    check_count("size", size)
    if not 0 < test_share < 1:
        raise ValueError(f"test_share is {test_share!r}: it must lie between 0 and 1")
    if not isinstance(gap, Integral) or gap < 0:
        raise ValueError(f"gap is {gap!r}: it must be a whole number of pixels, 0 or more")

    labelled = codes >= 0
    rows, columns = np.indices(codes.shape, sparse=True)
    block = (rows // size) * codes.shape[1] + columns // size
    numbers, pixels = np.unique(block[labelled], return_counts=True)
    if len(numbers) < 2:
        raise ValueError(
            f"the labels lie in {len(numbers)} block of {size} × {size} pixels, and a split needs "
            "two: choose a smaller size, or label more places"
        )
    order = np.random.default_rng(seed).permutation(len(numbers))
    shares = np.cumsum(pixels[order])[:-1] / pixels.sum()  # the last block always trains
    taken = np.abs(shares - test_share).argmin() + 1
    for_test = labelled & np.isin(block, numbers[order[:taken]])
    for_training = labelled & ~ndimage.maximum_filter(for_test, 2 * gap + 1)
    if not for_training.any():
        raise ValueError(f"a gap of {gap} leaves no training pixel: choose larger blocks")
    if untrained := np.setdiff1d(codes[labelled], codes[for_training]).tolist():
        warn(f"the classes {untrained} have no training pixel: try smaller blocks or another seed")
    return np.where(for_training, codes, MISSING), np.where(for_test, codes, MISSING)


def sample_by_class(labels: ArrayLike, count: int, *, seed: int = 0) -> IntArray:
    """Keep some pixels of each class, picked at random, and set the others to -1.

    Drawn from a finished map, this is the stratified random sample that `class_areas` needs.

    Parameters
    ----------
    labels : array_like
        A map of class codes from 0, with -1 where there is none.
    count : int
        How many pixels of each class to keep. A class that has fewer keeps them all.
    seed : int
        Fixes the choice. With one seed, a larger sample holds every smaller one.

    Examples
    --------
    >>> sample = sample_by_class([0, 0, 0, 0, 1, -1], 2)
    >>> int(np.sum(sample == 0)), int(np.sum(sample == 1))
    (2, 1)
    """
    codes = as_codes(labels)
    check_count("count", count)
    rng = np.random.default_rng(seed)
    sample = np.full(codes.shape, MISSING)
    for code in np.unique(codes[codes >= 0]):
        sample.flat[rng.permutation(np.flatnonzero(codes == code))[:count]] = code
    return sample
