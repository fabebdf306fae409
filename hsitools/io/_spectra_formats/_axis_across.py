"""Look for wavelengths across a row of headings."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from hsitools._core.pixels import FloatArray
from hsitools._core.wavelengths import YEARS
from hsitools.io import _wavelengths
from hsitools.io._spectra_formats import _headings
from hsitools.io._spectra_formats._grid import Grid
from hsitools.io._spectra_formats._headings import Label

_HEADER_ROWS = 500  # the headings are looked for this far down
_NOT_BANDS = re.compile(r"(?i)sample|plot|site|station|scan|tree|id|no|year|day|doy")

Family = dict[int, Label]
"""The bands of one quantity, by their columns."""


class Across(NamedTuple):
    """Wavelengths in a row of headings. `named` says that they are more than bare numbers."""

    row: int
    families: dict[str, Family]
    named: bool


def is_counting(values: FloatArray) -> bool:
    """Say whether numbers count up in ones, as the numbers of rows or bands do."""
    return len(values) > 1 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def could_be_wavelengths(values: FloatArray) -> bool:
    """Numbers the size of µm must not all be whole, as those of bands and samples are."""
    return _wavelengths.plausible(values) and (values.min() > 100 or bool((values % 1).any()))


def could_be_bands(name: str, family: Family, is_announced: bool) -> bool:
    """Labels with a unit, or of nm in size, may come in any order. Others must look the part."""
    values = np.array([label.value for label in family.values()])
    if any(label.unit for label in family.values()):
        return len(values) > 1 or not name
    if len(values) < 2 or _NOT_BANDS.fullmatch(name) or is_counting(values):
        return False
    if is_announced and not name:
        return bool(values.min() > 0)
    return could_be_wavelengths(values) or 300 <= values.min() < values.max() <= 2600


def years_among(labels: Collection[Label]) -> list[int]:
    """Give the headings that may be years: two or more with no unit, and no other band near."""
    near = [label for label in labels if YEARS.start - 100 < label.value < YEARS.stop + 100]
    years = [int(label.value) for label in near if not label.unit and label.value in YEARS]
    return years if len(near) == len(years) > 1 else []


def header_rows(grid: Grid) -> range:
    """Give the rows that may hold headings: those before 20 in a row that are mostly numbers."""
    top = slice(_HEADER_ROWS)
    counts = grid.is_number[top].sum(axis=1)
    is_data = counts >= max(np.median(counts[len(counts) // 2 :]), 2)
    in_a_row = np.convolve(is_data, np.ones(20))[: len(is_data)]
    return range(int(np.argmax(np.append(in_a_row == 20, True))))


def band_row(grid: Grid) -> Across | None:
    """Find the row of the bands' headings: one that is named as such, or else the first."""
    rows = np.flatnonzero(grid.is_number.any(axis=1))
    if not len(rows):
        return None
    usual_reach = np.median(grid.reach(rows[len(rows) // 2 :][:200]))
    found = []
    numbers_begun = 0
    for row in header_rows(grid):
        is_full = grid.reach([row])[0] >= usual_reach
        across = _bands_in(grid, row)
        if across and (across.named or not numbers_begun):
            is_wide = is_full or _count(across) > usual_reach / 2
            found.append(((is_wide, across.named, is_full), across))
        numbers = grid.numbers[row][grid.is_number[row]]
        numbers_begun += is_full and len(numbers) > 1 and not is_counting(numbers)
        if numbers_begun > 3:
            break
    return max(found, key=lambda entry: entry[0])[1] if found else None


def _count(across: Across) -> int:
    return sum(map(len, across.families.values()))


def _bands_in(grid: Grid, row: int) -> Across | None:
    """Read a row as headings, and keep the families of them that could be bands."""
    cells = grid.row(row)
    families: dict[str, Family] = defaultdict(dict)
    spellings: dict[str, str] = {}
    for column, cell in enumerate(cells):
        if grid.is_number[row, column] and grid.numbers[row, column] < 1e5:
            families[""][column] = Label("", grid.numbers[row, column], None)
        elif cell and (label := _headings.band_label(cell)):
            families[spellings.setdefault(label.family.lower(), label.family)][column] = label
    corner = next((cell for cell in cells if cell), "")
    is_announced = _headings.names_wavelengths(corner)
    bands = {}
    for name, family in families.items():
        family = _without_strangers(family)
        has_numbers = grid.is_number[row + 1 : row + 50, list(family)].any()
        if has_numbers and could_be_bands(name, family, is_announced):
            bands[name] = family
    if not bands:
        return None
    if "" in bands:
        bands |= _sets_of(bands.pop(""), grid.row(row - 1) if row else [""] * grid.width)
    has_text = any(grid.is_word[row, list(family)].any() for family in bands.values())
    if not (has_text or is_announced) and _is_under_headings(grid, row, corner):
        return None
    return Across(row, bands, has_text or is_announced)


def _sets_of(family: Family, above: list[str]) -> dict[str, Family]:
    """Split bands that come several times over. The cells above may name each set."""
    values = [label.value for label in family.values()]
    size = len(set(values))
    if size == len(values) or values != values[:size] * (len(values) // size):
        return {"": family}
    sets: dict[str, Family] = {}
    for number, columns in enumerate(np.reshape(list(family), (-1, size)).tolist(), 1):
        name = above[columns[0]]
        name = name if name and name not in sets else f"set {number}"
        sets[name] = {column: family[column] for column in columns}
    return sets


def _is_under_headings(grid: Grid, row: int, corner: str) -> bool:
    """Say whether a row of numbers is a sample, since it has a name and words above it."""
    if row == 0 or not grid.is_word[row].any() or _headings.is_about_sample(corner):
        return False
    return bool(grid.is_word[row - 1][grid.is_number[row]].all())


def _without_strangers(family: Family) -> Family:
    """Leave out headings that are numbers by chance: a year or a 0, apart from the bands."""
    stated = {column: label for column, label in family.items() if label.unit}
    if stated:
        least = min(label.value for label in stated.values()) / 20
        family = {c: label for c, label in family.items() if label.unit or label.value >= least}
    if stated and 2 * len(stated) >= len(family):
        inside = range(min(stated), max(stated) + 1)
        return {column: label for column, label in family.items() if column in inside}
    first, *rest = family
    if len(rest) > 1 and family[first].value in range(1900, 2100):
        later = [family[column].value for column in rest]
        if later == sorted(later) and later[0] < family[first].value:
            family = {column: family[column] for column in rest}
    columns = np.array(list(family))
    run = max(np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1), key=len)
    steps = np.diff([label.value for label in family.values()])
    in_order = (steps > 0).all() or (steps < 0).all()
    if 2 * len(run) > len(columns) and len(columns) - len(run) < 4 and not in_order:
        return {column: family[column] for column in run.tolist()}
    return family
