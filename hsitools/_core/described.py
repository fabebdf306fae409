"""Read any input as an array with its bands last, and what the input says of itself."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hsitools._core import wavelengths as bands
from hsitools._core import xarray
from hsitools._core.grid import Grid, Transform
from hsitools._core.lazy import lazy

_PLAIN = (int, float, np.generic)
_WAVELENGTH_HEADING = re.compile(r"(?i)(wavelengths?|wv?l|lambda|λ)[\W_]*(nm|[uµμ]m|microns?)?\W*")


@dataclass(frozen=True, eq=False)
class Described:
    """An input's numbers, and whatever it states about them. A plain array states nothing.

    Attributes
    ----------
    data : ndarray or dask.array.Array
        In its own type, with any bands last. What was masked or declared as fill is NaN.
    wavelengths, fwhm : ndarray or None
        In nm.
    quantity : str
        As for a `Cube`.
    crs, transform
        As for a `Cube`.
    band_numbers : ndarray or None
        As for a `Cube`.
    columns : tuple of str or None
        The headings of a table, if they are not wavelengths.
    has_bands : bool or None
        Whether the last axis is bands. None if it does not say.
    axes : tuple
        The names of a DataArray's axes.
    rows : sequence or None
        The labels of a table's rows.
    """

    data: Any
    wavelengths: NDArray[Any] | None = None
    fwhm: NDArray[Any] | None = None
    quantity: str = "unknown"
    crs: str | None = None
    transform: Transform | None = None
    band_numbers: NDArray[Any] | None = None
    columns: tuple[str, ...] | None = None
    has_bands: bool | None = None
    axes: tuple[Any, ...] = ()
    rows: Any = None

    @classmethod
    def of_fields(cls, fields: Mapping[str, Any], **more: Any) -> Described:
        """Take what concerns a method from the fields of a cube."""
        return cls(**{k: v for k, v in fields.items() if k in cls.__dataclass_fields__}, **more)

    @property
    def grid(self) -> Grid | None:
        """Its place on the map, or None."""
        if self.transform is None or self.data.ndim < 2:
            return None
        return Grid(self.data.shape[:2], self.transform, self.crs)

    def with_bands(self, positions: NDArray[np.intp]) -> Described:
        """Keep some bands, in the order given. All of them in their own order cost nothing."""
        if np.array_equal(positions, np.arange(self.data.shape[-1])):
            return self
        lists = {key: getattr(self, key) for key in ("wavelengths", "fwhm", "band_numbers")}
        kept = {key: values[positions] for key, values in lists.items() if values is not None}
        columns = self.columns and tuple(self.columns[i] for i in positions)
        return replace(self, data=np.take(self.data, positions, axis=-1), columns=columns, **kept)

    def _describe(self) -> Described:
        return self

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.data, dtype=dtype, copy=copy)


def _is(values: object, library: str, *kinds: str) -> bool:
    """Test for a class of a library without importing it. If it is not loaded, nothing is one."""
    return isinstance(values, tuple(getattr(sys.modules.get(library), k, ()) for k in kinds))


def is_data_array(values: object) -> bool:
    """Say whether something is an xarray DataArray."""
    return _is(values, "xarray", "DataArray")


def describe(values: Any) -> Described:
    """Read an array, a masked array, a `Cube`, `Spectra`, a DataArray, a table, or a list of them.

    Nothing lazy is loaded, and a plain array is not copied.
    """
    if type(values) is np.ndarray:
        return Described(_numbers(values))
    if hasattr(type(values), "_describe"):
        return values._describe()
    if is_data_array(values):
        return _data_array(xarray.ordered(values))
    if _is(values, "xarray", "Dataset"):
        raise ValueError(f"got a Dataset: choose one of its variables, {list(values.data_vars)}")
    if _is(values, "pandas", "DataFrame"):
        return _table(values)
    if _is(values, "pandas", "Series"):
        return _series(values)
    if isinstance(values, list | tuple) and not _is_plain(values):
        return _stacked([describe(item) for item in values])
    return Described(_numbers(values))


def _data_array(array: Any) -> Described:
    """Read a DataArray whose axes are in order. Rows and columns alone are a map, with no bands."""
    fields = xarray.cube_fields(array)
    fields["data"] = _numbers(fields["data"])
    has_bands = None
    if xarray.band_axis(array) is not None:
        has_bands = True
    elif xarray.map_axes(array):
        has_bands = False
    if has_bands is not None and array.ndim - has_bands != 2:  # as a series of images
        fields["transform"] = None
    return Described.of_fields(fields, has_bands=has_bands, axes=array.dims)


def _numbers(values: Any) -> Any:
    """View values as an array of real numbers, with masked entries as NaN."""
    if (array := lazy(values)) is not None:
        if isinstance(array._meta, np.ma.MaskedArray):
            return array.map_blocks(_numbers, meta=_numbers(array._meta))
    elif isinstance(values, np.ma.MaskedArray):
        array = _numbers(values.data)
        dtype = np.float32 if array.dtype.kind == "f" and array.itemsize == 4 else np.float64
        return np.where(np.ma.getmaskarray(values), np.nan, array.astype(dtype, copy=False))
    else:
        array = np.asarray(values)
    if array.dtype.kind not in "fiub":
        raise ValueError(f"expected real numbers, got {values!r:.60}: pass an array of numbers")
    return array


def _is_plain(items: Sequence[Any]) -> bool:
    """Say whether a list holds only numbers and plain arrays, however deeply nested."""
    kinds = set(map(type, items))
    nested = kinds & {list, tuple}
    if any(kind is not np.ndarray and not issubclass(kind, _PLAIN) for kind in kinds - nested):
        return False
    if not nested:
        return True
    return _is_plain([inner for item in items if type(item) in nested for inner in item])


def _stacked(items: list[Described]) -> Described:
    """Join a list of inputs along a new first axis, in the band order of the first with labels."""
    first = next((item for item in items if item.wavelengths is not None), items[0])
    arrays = []
    for item in items:
        if item.wavelengths is not None and first.wavelengths is not None:
            order = bands.positions(item.wavelengths, first.wavelengths)
            if order is None:
                raise ValueError(
                    f"the list holds {bands.summary(first.wavelengths)}, and also "
                    f"{bands.summary(item.wavelengths)}: resample them to the same bands"
                )
            item = item.with_bands(order)
        arrays.append(item.data)
    if len(shapes := {array.shape for array in arrays}) > 1:
        raise ValueError(f"the list holds the shapes {sorted(shapes)}: they must match")
    quantity = first.quantity if all(i.quantity == first.quantity for i in items) else "unknown"
    return Described(np.stack(arrays), first.wavelengths, first.fwhm, quantity)


def _of_pandas(values: Any) -> NDArray[Any]:
    """Give the numbers of a table or a column, with pandas' own missing value as NaN."""
    array = values.to_numpy()
    if array.dtype != object:
        return _numbers(array)
    try:
        return values.astype("Float64").to_numpy(np.float64, na_value=np.nan)
    except (TypeError, ValueError):
        text = f"{array!r:.60}"
        if array.ndim == 2:
            text = f"the columns {list(values.select_dtypes(exclude='number'))}"
        raise ValueError(f"expected real numbers, got {text}: pass only the numbers") from None


def _series(column: Any) -> Described:
    """Read a pandas Series. If its index is wavelengths, it is a spectrum."""
    index, nm = column.index, None
    if _WAVELENGTH_HEADING.fullmatch(str(index.name)) and index.dtype.kind in "fiu":
        nm = bands.to_nm(index, None)
    elif 0 < len(index) <= 10_000 and np.isfinite(bands.in_label(index[0])):
        nm = bands.in_labels(index)
    if nm is not None and np.isfinite(nm).all():
        return Described(_of_pandas(column), nm, rows=index)
    return Described(_of_pandas(column), columns=_headings(index), rows=index)


def _headings(labels: Any) -> tuple[str, ...] | None:
    """Give labels that are all text, and so could name bands."""
    return tuple(labels) if all(isinstance(name, str) for name in labels) else None


def _by_wavelength(table: Any) -> Any:
    """Give a DataFrame with its wavelengths as the index, or None if it names none."""
    named = [name for name in table.columns if _WAVELENGTH_HEADING.fullmatch(str(name))]
    if len(named) == 1 and table[named[0]].dtype.kind in "fiu" and table[named[0]].is_unique:
        return table.set_index(named[0])
    is_named = _WAVELENGTH_HEADING.fullmatch(str(table.index.name))
    return table if is_named and table.index.dtype.kind in "fiu" else None


def _could_number_samples(index: Any) -> bool:
    return bool(index.dtype.kind != "f" and index.min() <= bands.SHORTEST)


def _table(table: Any) -> Described:
    """Read a DataFrame: a spectrum a row, or a spectrum a column if the rows are wavelengths."""
    nm = bands.in_labels(table.columns)
    read = np.isfinite(nm)
    down = _by_wavelength(table) if np.isin(nm[read], bands.YEARS).all() else None
    # Beside headings that are numbers, "wavelength" may only stand above the samples' numbers.
    if down is not None and not (read.any() and _could_number_samples(down.index)):
        nm = bands.to_nm(down.index, None)
        return Described(_of_pandas(down).T, nm, has_bands=True, rows=down.columns)
    if read.all() and read.size:
        return Described(_of_pandas(table), nm, has_bands=True, rows=table.index)
    if read.sum() >= 3 and read.mean() > 0.5:
        raise ValueError(
            f"the table's columns are wavelengths, except {list(table.columns[~read])[:8]}: "
            "drop those, or pass table.to_numpy() to use every column"
        )
    return Described(_of_pandas(table), columns=_headings(table.columns), rows=table.index)
