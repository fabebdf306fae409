"""White and dark references, which turn a line camera's counts into reflectance."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.blocks import map_pixels
from hsitools._core.described import Described
from hsitools._core.pairs import on_bands
from hsitools._core.pixels import (
    FloatArray,
    as_float,
    without_infinities,
)


def calibrate_columns(
    counts: ArrayLike,
    white: ArrayLike,
    dark: ArrayLike,
    *,
    panel: ArrayLike = 1.0,
    first_column: int | None = None,
) -> FloatArray:
    """Turn a line camera's counts into reflectance: ρ = panel × (counts − dark) / (white − dark).

    Each column of the image comes from its own detectors, under its own part of the lamp. So the
    references are averaged over their lines, and never over their columns. The result is NaN where
    the white is no brighter than the dark. A lazy image stays lazy.

    Parameters
    ----------
    counts : array_like
        The scan, as (rows, columns, bands).
    white, dark : array_like
        Scans of a white panel and with the shutter closed, at the exposure of `counts`. Each is
        (lines, columns, bands) with any number of lines, or (columns, bands), or one spectrum.
    panel : float or array_like
        The panel's reflectance from 0 to 1: one value, or one for each band.
    first_column : int, optional
        For a scan that was cropped, the column of the references at which it starts. Cubes that
        know their positions need none.

    Examples
    --------
    >>> calibrate_columns([[[30], [70]]], white=[[110], [220]], dark=[[10], [20]]).tolist()
    [[[0.2], [0.25]]]
    """
    given = door.spectra(counts)
    if given.data.ndim != 3:
        raise ValueError(f"counts has shape {given.data.shape}: give (rows, columns, bands)")
    bright = _by_column(white, given, "white", first_column)
    offset = _by_column(dark, given, "dark", first_column).data
    signal = bright.data - offset
    if np.sum(signal <= 0) >= np.sum(signal > 0):
        raise ValueError("white is mostly no brighter than dark: check that they are not swapped")
    known = door.per_band(panel, given, "panel") if np.ndim(panel) else as_float(panel)
    if np.any(known > 1.5):
        raise ValueError(f"panel is {np.nanmax(known):g}: give its reflectance, from 0 to 1")
    if np.any(known <= 0):
        raise ValueError(
            f"panel is {np.nanmin(known):g} at its lowest: give its reflectance, above 0, "
            "with NaN for a band where it is not known"
        )
    gain = known / np.where(signal > 0, signal, np.nan)

    values = door.same_scale(given, bright, "the white reference").data
    values = map_pixels(without_infinities, values)
    return (values - offset.astype(values.dtype)) * gain.astype(values.dtype)


def _by_column(frames: ArrayLike, scan: Described, name: str, first: int | None) -> Described:
    """Average a reference over its lines, and give the (columns, bands) that lie under a scan."""
    reference = on_bands(door.spectra(frames), scan, (f"the {name} reference", "the counts"))
    lines = np.ma.masked_invalid(as_float(reference))
    _, columns, bands = scan.data.shape
    if lines.ndim > 3 or lines.shape[-1] != bands:
        raise ValueError(f"{name} has shape {lines.shape}: give (lines, columns, {bands} bands)")
    if lines.ndim == 3:
        lines = lines.mean(axis=0, dtype=np.float64)
    means = np.atleast_2d(np.ma.filled(lines.astype(np.float64), np.nan))
    if len(means) > 1:
        start = _first_column(scan, reference) if first is None else first
        if start is None and len(means) == columns:
            start = 0
        if start is None or start not in range(len(means) - columns + 1):
            place = "" if start is None else f" from column {start}"
            raise ValueError(
                f"{name} has {len(means)} columns, and the counts have {columns}{place}: pass "
                "first_column=, the column of the references at which the scan starts"
            )
        means = means[int(start) : int(start) + columns]
    return Described(means, quantity=reference.quantity)


def _first_column(scan: Described, reference: Described) -> float | None:
    """Find a scan's first column in a reference, if both count their positions in camera pixels."""
    if scan.transform is None or reference.transform is None or scan.crs != reference.crs:
        return None
    width, turn, left = scan.transform[:3]
    if scan.crs and scan.data.shape[1] == reference.data.shape[1]:
        return 0  # on a map, the panel may lie anywhere
    if (width, turn) != (reference.transform[0], 0):
        raise ValueError("the counts and the references have pixels of different sizes: bin alike")
    return round((left - reference.transform[2]) / width, 3)
