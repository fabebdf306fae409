"""TIFF and GeoTIFF, through rasterio."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hsitools._files import replacing
from hsitools._pixels import FloatArray
from hsitools.cube import Cube

Window = tuple[slice, slice]
_TITLE = "TIFFTAG_DOCUMENTNAME"


@contextmanager
def _opened(path: Path, mode: str = "r", **profile: Any) -> Iterator[Any]:
    import rasterio

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        try:
            with rasterio.open(path.absolute(), mode, driver="GTiff", **profile) as file:
                yield file
        except rasterio.errors.RasterioIOError as error:
            if mode != "r":
                raise
            raise ValueError(f"{path} is not a TIFF, or is damaged: copy it again") from error


def title(path: Path) -> str:
    """Give the title stored in a file, or ""."""
    with _opened(path) as file:
        return str(file.tags().get(_TITLE, ""))


def read(paths: Sequence[Path], window: Window | None, *, one_band_each: bool = False) -> Cube:
    """Stack the bands of one or more files on the same grid."""
    layers, types, grid = [], [], None
    for path in paths:
        with _opened(path) as file:
            grid = grid or (file.shape, file.transform)
            if file.shape != grid[0]:
                raise ValueError(
                    f"{path.name} has shape {file.shape} but {paths[0].name} has {grid[0]}: "
                    "the bands must come from one scene"
                )
            if file.transform != grid[1]:
                raise ValueError(f"{path.name} and {paths[0].name} lie at different map positions")
            if one_band_each and file.count != 1:
                raise ValueError(f"{path.name} holds {file.count} bands: each file must hold one")
            layers.append(_scaled(file, window))
            types += file.dtypes
    return Cube(
        np.concatenate(layers, axis=-1),
        name=title(paths[0]),
        stored_type=", ".join(dict.fromkeys(types)),
    )


def _scaled(file: Any, window: Window | None) -> FloatArray:
    stored = np.moveaxis(file.read(window=_bounds(window, file.shape)), 0, -1)
    if stored.dtype.kind == "c":
        raise ValueError(f"{file.name} holds complex numbers: save their magnitude first")
    data = stored.astype(np.promote_types(stored.dtype, np.float32), order="C")
    if file.nodata is not None:
        data[stored == file.nodata] = np.nan
    data *= np.array(file.scales, data.dtype)
    data += np.array(file.offsets, data.dtype)
    return data


def _bounds(window: Window | None, shape: tuple[int, int]) -> tuple[tuple[int, int], ...] | None:
    if window is None:
        return None
    if np.shape(np.array(window, object)) == (2,) and all(isinstance(s, slice) for s in window):
        spans = [range(size)[part] for part, size in zip(window, shape, strict=True)]
        if all(span and span.step == 1 for span in spans):
            return tuple((span.start, span.stop) for span in spans)
    raise ValueError(
        f"window is {window!r}: give two slices without steps, inside the shape {shape}, "
        "such as (slice(0, 100), slice(0, 50))"
    )


def read_on_grid(path: Path, other: Path) -> FloatArray:
    """Average one band onto the grid of another file."""
    from rasterio import band, warp

    with _opened(path) as source, _opened(other) as grid:
        result = np.full(grid.shape, np.nan, np.float32)
        place = {"dst_transform": grid.transform, "dst_crs": grid.crs, "dst_nodata": np.nan}
        warp.reproject(band(source, 1), result, resampling=warp.Resampling.average, **place)
    return result


def write_band(path: Path, band: NDArray[Any], *, name: str) -> None:
    """Save one band in its own type, with a title."""
    profile = {"height": band.shape[0], "width": band.shape[1], "count": 1, "dtype": band.dtype}
    with replacing(path) as draft, _opened(draft, "w", **profile) as file:
        file.write(band, 1)
        file.update_tags(**{_TITLE: name})
