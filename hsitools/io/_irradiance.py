"""USGS's table of solar irradiance in Hyperion's bands, hyp_irradiance.txt."""

from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from hsitools import radiometry, sensors
from hsitools._files import PathName
from hsitools._pixels import FloatArray
from hsitools.io._text import numbers_in, read_lines

_ALL_BANDS = np.arange(1, 243)
_LAYOUT = "each row must hold a band number or a wavelength in nm first, and the irradiance last"


def read_irradiance(path: PathName, band_numbers: ArrayLike) -> FloatArray:
    """Read the sun's irradiance in some Hyperion bands, in W m⁻² µm⁻¹.

    Each row holds a band ("8" or "b8") or its wavelength in nm first, and the irradiance last.
    A single column of 242 values also serves. Headings and comments are passed over. A value
    more than 25% from the solar spectrum is refused, since its unit or column must be wrong.
    Zero, which USGS gives for bands 235–242, is kept.
    """
    file = Path(path).expanduser()
    numbers = sensors._hyperion_numbers(band_numbers)
    table = _table(file)
    bands = numbers.ravel().tolist()
    for n, solar in zip(bands, radiometry.hyperion_irradiance(bands), strict=True):
        if n not in table:
            raise ValueError(f"{file} has no irradiance for band {n}: {_LAYOUT}")
        if not (0.75 < table[n] / solar < 1.25 or (table[n] == 0 and n >= 235)):
            raise ValueError(
                f"{file} gives {table[n]:g} for band {n}, where the sun gives about "
                f"{solar:.0f} W m⁻² µm⁻¹: check the unit, and that irradiance is the last column"
            )
    return np.reshape([table[n] for n in bands], numbers.shape)


def _table(file: Path) -> dict[int, float]:
    rows = {
        number: row for number, line in enumerate(read_lines(file), 1) if (row := numbers_in(line))
    }
    if len(rows) == len(_ALL_BANDS) and all(len(row) == 1 for row in rows.values()):
        return {band: row[0] for band, row in enumerate(rows.values(), 1)}
    centers = sensors.hyperion_wavelengths(_ALL_BANDS)
    table: dict[int, float] = {}
    for number, row in rows.items():
        gaps = np.abs(centers - row[0])
        band = int(row[0] if row[0] in _ALL_BANDS else gaps.argmin() + 1 if gaps.min() < 1 else 0)
        if band and len(row) > 1 and table.setdefault(band, row[-1]) != row[-1]:
            raise ValueError(f"{file}, line {number}, gives band {band} a second value: keep one")
    return table
