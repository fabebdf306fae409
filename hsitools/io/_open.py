"""Choose the reader for a path."""

from dataclasses import replace
from pathlib import Path

from numpy.typing import ArrayLike

from hsitools._files import PathName
from hsitools._pixels import as_float
from hsitools.cube import Cube
from hsitools.io import _band_files, _geotiff, _landsat

_KNOWN = (
    "open_cube reads a folder of Hyperion band files (b_8.tiff, b_21.tiff, ...), "
    "a Landsat level 1 folder or its MTL file, or a TIFF"
)


def open_cube(
    path: PathName, *, wavelengths: ArrayLike | None = None, window: _geotiff.Window | None = None
) -> Cube:
    """Read an image as a `Cube`, scaled as the file declares and with fill as NaN.

    Level 1 products open as digital numbers; `radiometry.reflectance_cube` takes them further.

    Parameters
    ----------
    path : a folder of Hyperion band files named like ``b_8.tiff``, a Landsat level 1 folder or
        its ``_MTL.txt`` file, or one TIFF.
    wavelengths : band centres in nm, in place of any the product implies.
    window : a pair of slices, (rows, columns). Only that part is read.
    """
    cube = _read(Path(path).expanduser(), window)
    return cube if wavelengths is None else replace(cube, wavelengths=as_float(wavelengths))


def _read(path: Path, window: _geotiff.Window | None) -> Cube:
    if not path.exists():
        raise FileNotFoundError(f"{path.absolute()} does not exist: check the path")
    if path.is_dir():
        files = sorted(file for file in path.iterdir() if not file.name.startswith("."))
        if len(products := [file for file in files if _landsat.is_mtl(file)]) > 1:
            names = ", ".join(file.name for file in products)
            raise ValueError(f"{path} holds several products: open one of {names}")
        if products:
            return _landsat.read(products[0], window)
        if bands := _band_files.find(files):
            return _band_files.read(bands, window)
    elif _landsat.is_mtl(path):
        return _landsat.read(path, window)
    elif path.suffix.lower() in (".tif", ".tiff"):
        return _geotiff.read([path], window)
    raise ValueError(f"found no image in {path}: {_KNOWN}")
