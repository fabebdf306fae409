"""Walk over pixels in blocks: on threads for NumPy, and lazily for Dask."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from functools import partial, reduce
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hsitools._core.lazy import lazy
from hsitools._core.pixels import BoolArray, FloatArray, as_float, as_spectra
from hsitools._core.threads import each, one_thread

_BLOCK_VALUES = 2**19  # few enough for the processor's cache, and enough to keep a thread busy
_PART_VALUES = 90_000  # two such parts fit in the cache of a single core


def blocks(table: NDArray[Any]) -> Iterator[slice]:
    """Cut a (pixels, bands) table into runs of rows. An empty table gives one empty run."""
    step = max(_BLOCK_VALUES // max(prod(table.shape[1:]), 1), 1)
    return (slice(start, start + step) for start in range(0, max(len(table), 1), step))


def offsets_from(spectrum: FloatArray, block: FloatArray) -> Iterator[tuple[slice, FloatArray]]:
    """Give some rows of a block at a time, and their values less a spectrum.

    Each part takes the place of the last, and so stays in the processor's nearest cache.
    """
    bands = max(block.shape[1], 1)
    step = max(_PART_VALUES // bands, 4 * bands)  # with fewer rows, a product would be wasteful
    step = min(step, len(block)) or 1
    repeated = np.tile(spectrum, (step, 1))  # NumPy is faster when the two shapes are equal
    room = np.empty_like(repeated)
    for start in range(0, len(block), step):
        count = min(step, len(block) - start)
        rows = slice(start, start + count)
        yield rows, np.subtract(block[rows], repeated[:count], out=room[:count])


def map_pixels(function: Callable[[FloatArray], NDArray[Any]], data: ArrayLike) -> NDArray[Any]:
    """Apply a function of a (pixels, bands) table of floats to data of any leading shape."""
    array = as_spectra(data)
    if lazy(array) is not None:
        return _map_chunks(function, array)
    table = array.reshape(-1, array.shape[-1])
    first, *others = blocks(table)
    with one_thread() if others else nullcontext():
        part = function(as_float(table[first]))
    result = np.empty((len(table), *part.shape[1:]), part.dtype)
    result[first] = part

    def fill(rows: slice) -> None:
        result[rows] = function(as_float(table[rows]))

    list(each(fill, others))
    return result.reshape(array.shape[:-1] + result.shape[1:])


def fill_pixels(function: Callable[[FloatArray, FloatArray], None], data: ArrayLike) -> FloatArray:
    """Like `map_pixels`, but the function fills in a second table of the same shape and type.

    That saves a copy, which is much of the cost of simple arithmetic.
    """
    array = as_spectra(data)
    if lazy(array) is not None:
        return _map_chunks(partial(fill_pixels, function), array)
    table = array.reshape(-1, array.shape[-1])
    result = np.empty(table.shape, as_float(table[:0]).dtype)
    list(each(lambda rows: function(as_float(table[rows]), result[rows]), list(blocks(table))))
    return result.reshape(array.shape)


def _map_chunks(function: Callable[[FloatArray], NDArray[Any]], array: Any) -> Any:
    """`map_pixels` for Dask. A trial on no pixels gives the result's type and last axes."""
    from dask.array import blockwise

    trial = map_pixels(function, np.empty((0, array.shape[-1]), array.dtype))
    pixels, new = tuple(range(array.ndim - 1)), dict(enumerate(trial.shape[1:], array.ndim))
    return blockwise(
        partial(map_pixels, function),
        (*pixels, *new),
        array.rechunk({-1: -1}),
        range(array.ndim),
        new_axes=new,
        concatenate=True,
        meta=np.empty((0,) * (len(pixels) + len(new)), trial.dtype),
    )


def merge_blocks(measure: Callable[[FloatArray], Any], data: Any, *, rows: bool = False) -> Any:
    """Measure the data block by block, and join the results by their `merged` method.

    A block is a table of (pixels, bands), or with `rows` some whole rows of an image.
    """
    if lazy(data) is not None:
        import dask

        whole = data.rechunk({-2: -1, -1: -1} if rows else {-1: -1})
        chunks = whole.to_delayed().ravel()
        parts = [dask.delayed(merge_blocks)(measure, chunk, rows=rows) for chunk in chunks]
        while len(parts) > 1:
            parts = [dask.delayed(_merged)(parts[i : i + 8]) for i in range(0, len(parts), 8)]
        return parts[0].compute()
    array = data.reshape(-1, *data.shape[-2 if rows else -1 :])
    return _merged(each(lambda run: measure(as_float(array[run])), list(blocks(array))))


def _merged(parts: Iterable[Any]) -> Any:
    return reduce(lambda first, second: first.merged(second), parts)


def map_finite_bands(
    function: Callable[[FloatArray, BoolArray], FloatArray],
    data: ArrayLike,
    usable: BoolArray | None = None,
) -> FloatArray:
    """Like `map_pixels`, but each pixel brings only its own finite bands, among the `usable`.

    Pixels with the same gaps go together: the function gets their values without the gaps, as
    float64, and the mask of the bands that those are. The result has the type of the data.
    """

    def by_gaps(block: FloatArray) -> FloatArray:
        finite = np.isfinite(block)
        if usable is not None and not usable.all():
            finite &= usable
        if finite.all():
            whole = function(block.astype(np.float64), np.ones(block.shape[1], bool))
            return whole.astype(block.dtype)
        packed = np.ascontiguousarray(np.packbits(finite, axis=1))
        patterns = packed.view(f"V{packed.shape[1]}")[:, 0]
        _, examples, group = np.unique(patterns, return_index=True, return_inverse=True)
        rows = np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])
        parts = [
            function(block[members].compress(bands, axis=1).astype(np.float64), bands)
            for members, bands in zip(rows, finite[examples], strict=True)
        ]
        return np.concatenate(parts, dtype=block.dtype)[np.argsort(np.concatenate(rows))]

    return map_pixels(by_gaps, data)
