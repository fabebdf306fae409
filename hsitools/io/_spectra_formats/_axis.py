"""Decide which way a table's wavelengths run, and so where its block of numbers is."""

from __future__ import annotations

import numpy as np

from hsitools.io._spectra_formats import _headings
from hsitools.io._spectra_formats._axis_across import (
    Across,
    band_row,
    could_be_wavelengths,
    is_counting,
    years_among,
)
from hsitools.io._spectra_formats._axis_down import (
    Down,
    labelled_column,
    likely_column,
    named_column,
    starts_in_nm,
)
from hsitools.io._spectra_formats._grid import Grid
from hsitools.io._spectra_formats._headings import Label
from hsitools.io._spectra_formats._reading import Reading


def find_axis(grid: Grid, reading: Reading) -> Down | Across:
    """Find the wavelengths. Where they could run either way, ask."""
    across = None if reading.layout == "down" else band_row(grid)
    down = None
    if reading.layout != "across":
        down = named_column(grid)
        if not down and not across and reading.wavelengths is None:
            down = labelled_column(grid)
        down = down or likely_column(grid)
    found = _one_of(grid, down, across, reading) if down and across else down or across
    if reading.wavelengths is not None and not (found and _is_sure(grid, found)):
        found = _bare_block(grid, len(reading.wavelengths), reading.layout) or found
    if not found:
        raise ValueError(
            "no wavelengths were found down a column or across a row; it starts "
            f"{', '.join(grid.cells(0)[:6])!r:.120}. "
            "Head their column 'wavelength (nm)', or pass wavelengths="
        )
    return found


def _is_nm(grid: Grid, axis: Down | Across) -> bool:
    if isinstance(axis, Down):
        return starts_in_nm(grid, axis)
    return all(label.value > 100 for family in axis.families.values() for label in family.values())


def _is_sure(grid: Grid, axis: Down | Across) -> bool:
    is_named = axis.heading is not None if isinstance(axis, Down) else axis.named
    return is_named or _is_nm(grid, axis)


def _one_of(grid: Grid, down: Down, across: Across, reading: Reading) -> Down | Across:
    """Choose between two readings: by name, then nm over µm, since reflectance can pass for µm."""
    labels = [label for family in across.families.values() for label in family.values()]
    has_unit = any(label.unit for label in labels)
    if down.heading is not None:
        if down.heading != across.row:
            return down
        values = grid.numbers[down.first :, down.column]
        values = np.unique(values[np.isfinite(values)])
        unit = _headings.wavelength_unit(grid.row(down.heading)[down.column or 0])
        is_credible = could_be_wavelengths(values) or (unit not in (None, "nm"))
        if not is_credible and values.max() > 100 and len(years_among(labels)) == len(labels):
            raise ValueError(
                f"it has a column of wavelengths, and headings such as {labels[0].value:g} that "
                "may be years: pass layout='down' if they are, or layout='across' if they are bands"
            )
        if not is_credible and _is_nm(grid, across):
            return across  # "wavelength" stands in the corner, above the samples' numbers
        if not has_unit:
            return down
        if grid.is_word[across.row, : down.column].any():
            return across  # among the traits, after the names, is one called "wavelength"
    elif has_unit or (across.named and "" in across.families):
        return across
    elif _is_nm(grid, down) != _is_nm(grid, across):
        return down if _is_nm(grid, down) else across
    elif grid.is_number[down.first].sum() == 2 or across.row < down.first - 1:
        return down
    elif grid.is_word[across.row].any() and len(labels) > len(grid) - down.first:
        reading.guesses.append(
            "the wavelengths were taken to run across. If not, pass layout='down'"
        )
        return across
    raise ValueError(
        f"its wavelengths could run down, from {grid.numbers[down.first, down.column]:g}, or "
        f"across, from {labels[0].value:g}: pass layout='down' or layout='across'"
    )


def _bare_block(grid: Grid, count: int, layout: str | None) -> Down | Across | None:
    """Find `count` bands in a table that gives no wavelengths, by the shape of its numbers."""
    rows = np.flatnonzero(grid.is_number.any(axis=1))
    if not len(rows):
        return None
    first = int(rows[0])
    if len(rows) > 1 and is_counting(grid.numbers[first][grid.is_number[first]]):
        first, rows = int(rows[1]), rows[1:]
    columns = np.flatnonzero(grid.is_number[rows].any(axis=0)).tolist()
    if len(columns) != count and first:  # "B1, B2, B3" among other columns of numbers
        headings = grid.row(first - 1)
        columns = [column for column in columns if _headings.band_label(headings[column])]
    fits_across = len(columns) == count and layout != "down"
    fits_down = len(rows) == count and layout != "across"
    if fits_across and fits_down:
        raise ValueError(f"it has {count} rows and columns: pass layout='down' or layout='across'")
    if fits_across:
        return Across(first - 1, {"": dict.fromkeys(columns, Label("", np.nan, "nm"))}, True)
    return Down(None, first) if fits_down else None
