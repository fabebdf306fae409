"""Landsat level 1: one GeoTIFF a band, described by an MTL text file."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from hsitools import sensors
from hsitools.cube import Cube
from hsitools.io import _geotiff
from hsitools.io._text import read_lines


def is_mtl(path: Path) -> bool:
    """Say whether a file is named like a product's metadata."""
    return re.search(r"(^|_)MTL(_\w+)?\.txt$", path.name, re.IGNORECASE) is not None


def read_mtl(path: Path) -> dict[str, float | str]:
    """Give the ``KEY = value`` entries without their groups. Of a repeated key, the first wins."""
    entries: dict[str, float | str] = {}
    for line in read_lines(path):
        key, equals, text = (part.strip() for part in line.partition("="))
        if equals and key.upper() not in ("GROUP", "END_GROUP"):
            value: float | str = text.strip('"')
            with suppress(ValueError):
                value = float(text)
            entries.setdefault(key.upper(), value)
    return entries


def read(mtl: Path, window: _geotiff.Window | None) -> Cube:
    """Stack those of the reflective 30 m bands that lie beside the MTL file, as DN."""
    metadata = read_mtl(mtl)
    spacecraft, instrument = metadata.get("SPACECRAFT_ID"), metadata.get("SENSOR_ID")
    sensor = str(spacecraft).replace("_", " ").capitalize()
    if sensor not in sensors._LANDSAT or str(instrument).upper() == "MSS":
        raise ValueError(
            f"{mtl.name} gives SPACECRAFT_ID {spacecraft!r} and SENSOR_ID {instrument!r}: "
            "MTL files are read for TM, ETM+ and OLI on Landsat 4 to 9"
        )
    if (level := str(metadata.get("PROCESSING_LEVEL", "L1")).upper()).startswith("L2"):
        raise ValueError(f"{mtl.name} describes a {level} product: get the level 1 product")
    centers = sensors._LANDSAT[sensor]
    named = {n: str(metadata.get(f"FILE_NAME_BAND_{n}", f"band {n}")) for n in centers}
    beside = {file.name.lower(): file for file in mtl.parent.iterdir()}
    bands = {n: beside[name.lower()] for n, name in named.items() if name.lower() in beside}
    if not bands:
        raise FileNotFoundError(f"none of the bands of {mtl} is beside it, such as {named[1]}")
    cube = _geotiff.read(list(bands.values()), window, one_band_each=True)
    cube.data[cube.data == 0] = np.nan  # the fill value, which the files do not always declare
    return replace(
        cube,
        wavelengths=np.array([centers[n] for n in bands]),
        band_numbers=np.array(list(bands)),
        quantity="DN",
        sensor=sensor,
        name=f"{sensor}, {metadata.get('DATE_ACQUIRED', 'undated')}",
        metadata=metadata,
    )
