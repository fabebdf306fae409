"""A folder with one TIFF for each Hyperion band, named as in the NASA case study: b_8.tiff."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from hsitools import sensors
from hsitools.cube import Cube
from hsitools.io import _geotiff


def find(files: Iterable[Path]) -> dict[int, Path]:
    """Pick out the band files, in order of band number."""
    bands: dict[int, Path] = {}
    for file in files:
        match = re.fullmatch(r"b_(\d+)\.tiff?", file.name, re.IGNORECASE)
        if match and (twin := bands.setdefault(int(match[1]), file)) != file:
            raise ValueError(f"{twin} and {file.name} are the same band: move one away")
    return dict(sorted(bands.items()))


def read(bands: dict[int, Path], window: _geotiff.Window | None) -> Cube:
    """Stack the files as DN. A pixel that is 0 in every one of several bands is fill."""
    paths, numbers = list(bands.values()), np.array(list(bands))
    cube = _geotiff.read(paths, window, one_band_each=True)
    if len(paths) > 1:  # in one band alone, dark water can read 0
        cube.data[~cube.data.any(axis=-1)] = np.nan
    return replace(
        cube,
        wavelengths=sensors.hyperion_wavelengths(numbers),
        band_numbers=numbers,
        quantity="DN",
        sensor="Hyperion",
        name=cube.name or paths[0].resolve().parent.name,
    )
