"""Floats, missing values and walking over pixels in blocks: the ground every method stands on."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial, reduce
from math import prod
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hsitools._lazy import lazy, loaded
from hsitools._threads import each

FloatArray = NDArray[np.floating[Any]]
IntArray = NDArray[np.signedinteger[Any]]
BoolArray = NDArray[np.bool_]

MISSING = -1
"""The code of a missing pixel in a label map."""

_BLOCK_VALUES = (
    2**19
)  # few enough to stay in the processor's cache, and enough to keep threads busy


def _numbers(values: ArrayLike) -> NDArray[Any]:
    """View values as an array of real numbers, with masked entries as NaN."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, as_float(values.data))
    array = np.asarray(values) if lazy(values) is None else loaded(lazy(values))
    if array.dtype.kind not in "fiub":
        raise ValueError(f"expected real numbers, got {values!r:.60}: pass an array of numbers")
    return array


def as_float(values: ArrayLike) -> FloatArray:
    """Give values as floats: float32 stays float32, and all else becomes float64."""
    array = _numbers(values)
    single = array.dtype.kind == "f" and array.dtype.itemsize == 4
    return array.astype(np.float32 if single else np.float64, copy=False)


def as_spectra(data: ArrayLike) -> NDArray[Any]:
    """Give data as an array whose last axis is bands, in its own type and without a copy.

    A Dask array stays one. The other `as_` functions load it.
    """
    array = _numbers(data) if lazy(data) is None else lazy(data)
    if array.ndim == 0 or array.shape[-1] == 0:
        raise ValueError(f"data of shape {array.shape} has no bands: put them on the last axis")
    return array


def as_image(image: ArrayLike) -> FloatArray:
    """Give (rows, columns, bands) of floats. A plain (rows, columns) is one band."""
    array = as_float(image)
    if array.ndim not in (2, 3) or not array.size:
        raise ValueError(f"got shape {array.shape}: give an image, (rows, columns, bands)")
    return np.atleast_3d(array)


def as_labels(labels: ArrayLike, name: str) -> IntArray:
    """Give a label map as integers, with NaN as missing."""
    array = _numbers(labels)
    if array.dtype.kind == "f":
        array = np.where(np.isfinite(array), array, MISSING)
        if (fractions := array[array % 1 != 0]).size:
            raise ValueError(f"{name} holds {fractions[0]:g}: labels must be whole numbers")
    return array.astype(np.intp, copy=False)


def per_band(values: ArrayLike, data: NDArray[Any], name: str) -> FloatArray:
    """Check that there is one value for each band of data, and give them as float64."""
    array = np.atleast_1d(as_float(values)).astype(np.float64)
    if array.shape != data.shape[-1:]:
        raise ValueError(
            f"{name} has shape {array.shape} but the data have shape {data.shape}: "
            "give one value for each band, with bands on the last axis of the data"
        )
    return array


def check_count(name: str, value: int) -> None:
    """Refuse an option that is not a whole number, 1 or more."""
    if not isinstance(value, Integral) or value < 1:
        raise ValueError(f"{name} is {value!r}: it must be a whole number, 1 or more")


def reference_spectra(
    references: ArrayLike, data: ArrayLike, name: str = "endmembers"
) -> FloatArray:
    """Give reference spectra as (spectra, bands) of float64, on the bands of the data."""
    spectra, bands = as_float(references).astype(np.float64), as_spectra(data).shape[-1]
    if spectra.ndim != 2 or spectra.shape[1] != bands or not len(spectra):
        raise ValueError(
            f"{name} have shape {spectra.shape} but the data have {bands} bands: "
            f"give one row for each, with {bands} columns"
        )
    return spectra


def check_fitted(model: object, attribute: str) -> None:
    """Refuse a model that lacks what `fit` would have given it."""
    if not hasattr(model, attribute):
        raise ValueError(f"this {type(model).__name__} has learned nothing yet: call fit first")


def blocks(table: NDArray[Any]) -> Iterator[slice]:
    """Cut a (pixels, bands) table into runs of rows. An empty table gives one empty run."""
    step = max(_BLOCK_VALUES // max(prod(table.shape[1:]), 1), 1)
    return (slice(start, start + step) for start in range(0, max(len(table), 1), step))


def map_pixels(function: Callable[[FloatArray], NDArray[Any]], data: ArrayLike) -> NDArray[Any]:
    """Apply a function of a (pixels, bands) table of floats to data of any leading shape."""
    array = as_spectra(data)
    if lazy(array) is not None:
        return _map_chunks(function, array)
    table = array.reshape(-1, array.shape[-1])
    first, *others = blocks(table)
    part = function(as_float(table[first]))
    result = np.empty((len(table), *part.shape[1:]), part.dtype)
    result[first] = part

    def fill(rows: slice) -> None:
        result[rows] = function(as_float(table[rows]))

    list(each(fill, others))
    return result.reshape(array.shape[:-1] + result.shape[1:])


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


@dataclass(frozen=True)
class Complete:
    """The part of some data that a fit can use, and where it came from."""

    table: FloatArray  # (kept pixels, kept bands)
    pixels: BoolArray  # the leading shape of the data: True where kept
    bands: BoolArray

    def label_map(self, labels: IntArray) -> IntArray:
        """Put one label a kept pixel back in place, with the other pixels missing."""
        result = np.full(self.pixels.shape, MISSING, labels.dtype)
        result[self.pixels] = labels
        return result

    def all_bands(self, spectra: FloatArray) -> FloatArray:
        """Widen spectra of the kept bands to every band, with the others NaN."""
        return widened(spectra, self.bands)


def widened(spectra: FloatArray, bands: BoolArray) -> FloatArray:
    """Put spectra in the places of some bands, with NaN in the others."""
    result = np.full((*spectra.shape[:-1], len(bands)), np.nan, spectra.dtype)
    result[..., bands] = spectra
    return result


def nothing_complete(shape: tuple[int, ...]) -> ValueError:
    """Give the error for data that leave a fit with no pixels."""
    return ValueError(
        f"data of shape {shape} has no pixel without a missing value: "
        "leave out the bands that are mostly missing"
    )


def complete(data: ArrayLike) -> Complete:
    """Leave out bands missing in the whole scene, then pixels that still have a gap."""
    array = as_float(as_spectra(data))
    table = array.reshape(-1, array.shape[-1])
    finite = np.isfinite(table)
    if table.size and finite.all():
        return Complete(table, np.ones(array.shape[:-1], bool), np.ones(table.shape[1], bool))
    bands = np.asarray(finite.any(axis=0))
    pixels = np.asarray((finite | ~bands).all(axis=1))
    if not bands.any() or not pixels.any():
        raise nothing_complete(array.shape)
    return Complete(table[np.ix_(pixels, bands)], pixels.reshape(array.shape[:-1]), bands)
