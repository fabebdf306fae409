"""Bring wavelengths to nm, and reflectance to the range 0 to 1."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hsitools._core.pixels import BoolArray, FloatArray
from hsitools.io import _wavelengths
from hsitools.io._spectra_formats import _headings
from hsitools.io._spectra_formats._reading import Reading

_FILL_VALUES = (-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999, -32767, -32768)
_FAR_BELOW = 1e6  # times the largest value: no noise or derivative is so far below 0
_BRIGHTEST = 2  # reflectance passes 1 on snow and in glint, but not by this much


def in_nm(values: FloatArray, unit: str | None, reading: Reading) -> FloatArray:
    """Convert wavelengths. A stated unit wins, unless no optical instrument could mean it."""
    if reading.wavelengths is not None:
        return reading.wavelengths
    impossible = values[~(np.isfinite(values) & (values > 0))]
    if len(impossible):
        raise ValueError(
            f"its wavelengths include {impossible[0]:g}: each must be a positive number"
        )
    if unit == "µm" and values.min() < 150:
        return np.round(values * 1000, 8)
    if unit == "nm" and values.max() > 20:
        return values
    return _wavelengths.in_nm(values, unit, reading.guesses)


def blank_fill(data: FloatArray, reading: Reading) -> None:
    """Set to NaN the values that stand for a gap, such as -9999, and say so.

    Resampling blurs a fill such as USGS's -1.23e34 into the bands beside it, which then hold some
    share of it. So a value far below anything that the others could explain is a gap too.
    """
    gaps = (data <= -999) | (data > 1e30)
    if not gaps.any():
        return
    lowest = -min(_FAR_BELOW * float(data.max(initial=1, where=data <= 1e30)), 1e30)
    suspects = data[gaps]
    gaps[gaps] = np.isin(suspects, np.array(_FILL_VALUES, data.dtype)) | (suspects < lowest)
    gaps |= data > 1e30
    if gaps.any():
        reading.guesses.append(
            f"values such as {data[gaps][0]:g} were taken for missing, {gaps.sum()} in all"
        )
        data[gaps] = np.nan


def to_fraction(
    data: FloatArray,
    headings: Sequence[str],
    reading: Reading,
    *,
    may_guess: bool = True,
    signed: BoolArray | None = None,
) -> None:
    """Divide, in place, the columns of `data` that are in percent or on another stated scale.

    `percent=` decides, else each column's own heading, else the size of the values. `signed` marks
    the cells that were written as "12%", which are fractions already.
    """
    unsigned = np.ones(data.shape, bool) if signed is None else ~signed
    if reading.percent is not None:
        np.divide(data, 100, out=data, where=unsigned & reading.percent)
        return
    scale = np.array([_headings.stated_scale(heading) for heading in headings])
    reflectance = np.array([_headings.is_reflectance(heading) for heading in headings])
    other = np.array([_headings.is_other_quantity(heading) for heading in headings]) & ~reflectance
    unstated = (scale == 0) & ~other
    if may_guess and _BRIGHTEST < _bright_level(data[unsigned & unstated]) <= 110:
        largest = np.nanmax(data[:, unstated])
        reading.guesses.append(
            f"values reach {largest:g}, so percent was assumed. If not, pass percent=False"
        )
        scale[unstated] = 100
    if (scale > 1).any():
        np.divide(data, scale, out=data, where=unsigned & (scale > 1))

    level = _bright_level(data[:, reflectance | (scale == 1) | (unstated & may_guess)])
    if level > _BRIGHTEST:
        reading.guesses.append(
            f"values reach {level:g}, which is not reflectance on the scale of 0 to 1. Divide them "
            "by their scale factor, often 10000. If they are another quantity, pass percent=False"
        )


def check_stated_percent(
    data: FloatArray, headings: Sequence[str], reading: Reading, signed: BoolArray
) -> None:
    """Say so if values that are headed as percent look like fractions."""
    percent = np.array([_headings.says_percent(heading) for heading in headings])
    largest = np.nanmax(data[:, percent], initial=0, where=~signed[:, percent])
    if reading.percent is None and 0 < largest <= 1:
        reading.guesses.append(
            f"the headings say percent, though no value is over {largest:g}. If the values are "
            "fractions already, pass percent=False"
        )


def _bright_level(values: FloatArray) -> float:
    """Give the 90th percentile, which noise in a few bands does not move."""
    known = values[np.isfinite(values)]
    return float(np.percentile(known, 90, method="higher")) if known.size else 0.0


def check_one_scale(data: FloatArray, names: Sequence[str], reading: Reading) -> None:
    """Say so if much of one spectrum is far above 1, among spectra that run from 0 to 1."""
    bright = (data > _BRIGHTEST).sum(axis=1) > np.isfinite(data).sum(axis=1) / 5
    if reading.percent is None and 0 < bright.mean() <= 0.5:
        reading.guesses.append(
            f"{names[bright.argmax()]!r} is far above 1, unlike the rest: check its scale"
        )


def widths_in_nm(widths: FloatArray, unit: str | None, nm: FloatArray) -> FloatArray | None:
    """Convert band widths. With no unit, those far finer than the bands' spacing are in µm."""
    if not (widths > 0).all():
        return None
    spacing = np.median(np.abs(np.diff(nm))) if len(nm) > 1 else 0
    in_microns = unit == "µm" or (unit is None and np.median(widths) < spacing / 100)
    return np.round(widths * 1000, 8) if in_microns else widths
