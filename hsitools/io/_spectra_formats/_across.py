"""A table with a spectrum in each row, and the wavelengths in its headings."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from hsitools._core.pixels import FloatArray, IntArray
from hsitools.cube import Spectra
from hsitools.io._spectra_formats import _block, _headings, _saved, _scale
from hsitools.io._spectra_formats._axis_across import Across, Family, years_among
from hsitools.io._spectra_formats._block import Known
from hsitools.io._spectra_formats._grid import Grid
from hsitools.io._spectra_formats._reading import Reading, some

_OUR_CORNER = re.compile(r"name( \((not percent|hsitools \d+)\))?")


def read_across(grid: Grid, axis: Across, reading: Reading, known: Known) -> Spectra:
    """Read the rows below the headings. Every column that is not a band goes into the table."""
    headings = grid.row(axis.row) if axis.row >= 0 else [""] * grid.width
    set_name, family = _choose_family(axis, reading)
    bands = list(family)
    corner = next((heading for heading in headings[: bands[0]] if heading), "")
    is_ours = _OUR_CORNER.fullmatch(corner) and corner != "name"
    if is_ours:
        known = Known(exact=True)

    all_are_samples = known.exact or _saved.is_version_1(grid.line(max(axis.row, 0)))
    rows = np.arange(axis.row + 1, len(grid))
    units, widths = grid.units, None
    if not all_are_samples:
        rows, units, widths = _take_band_rows(grid, rows, bands)
    rows = _sample_rows(grid, rows, bands, axis.row, reading)
    _block.check_lengths(grid, rows, bands[-1], axis.row if axis.row >= 0 else None, reading)

    used = grid.is_number[rows].any(axis=0) | grid.is_word[rows].any(axis=0)
    others = [c for c in range(grid.width) if c not in family and (used[c] or headings[c])]
    texts = grid.texts(rows, others)
    naming = _naming_column(grid, rows, headings, others, bands[0])
    names = [str(n + 1) for n in range(len(rows))]
    if naming is not None:
        names = [_block.unquoted(text) or n for text, n in zip(texts[naming], names, strict=True)]
    totals = 0 if all_are_samples else _count_totals(names, texts)
    _block.note_left_out(grid, rows[len(rows) - totals :], "it is not a sample", reading.guesses)
    rows = rows[: len(rows) - totals]
    names = names[: len(rows)]
    if not all_are_samples and (
        doubtful := [name for name in names if name.startswith(("# ", "//"))]
    ):
        reading.guesses.append(f"{some(doubtful)} may be a comment, and was read as a sample")
    _note_strays(grid, rows, headings, axis, bands, reading)

    # The corner speaks for the bands only if it names their quantity, as "Reflectance (%)" does.
    quantity = corner if _headings.is_reflectance(corner) or _is_bare_quantity(corner) else ""
    about = [f"{quantity} {set_name} {headings[c]} {_in_brackets(units[c])}".strip() for c in bands]
    data = _block.scaled_values(grid, rows, bands, about, reading, known, band_axis=1)
    if not known.exact:
        _scale.check_one_scale(data, names, reading)

    traits = []
    for c in others:
        if not (c == naming and _OUR_CORNER.fullmatch(headings[c])):
            has_words = grid.is_word[rows, c].any()
            values = _block.trait(
                headings[c], texts[c][: len(rows)], grid.numbers[rows, c], has_words
            )
            heading = _saved.without_type(headings[c]) if is_ours else headings[c]
            traits.append((_block.unquoted(heading) or f"column {c + 1}", values))

    unit = _unit_of(family, corner, [units[c] for c in bands]) or known.unit
    wavelengths = _wavelengths_of(family, unit, reading)
    if not (known.unit or _unit_of({}, corner, [units[c] for c in bands])):
        _note_years(family, reading)
    if widths is None:
        widths = _widths_in([headings[c] for c in bands])
    else:
        widths = _scale.widths_in_nm(widths, None, wavelengths)
    return Spectra(data, wavelengths, names, _block.table_of(traits, len(rows)), fwhm=widths)


def _is_bare_quantity(corner: str) -> bool:
    return _headings.is_other_quantity(corner) and not _headings.says_percent(corner)


def _in_brackets(unit: str) -> str:
    return f"({unit.strip('()[] ')})" if unit else ""


def _choose_family(axis: Across, reading: Reading) -> tuple[str, Family]:
    """Take the family that was asked for, or else the only one that is not an uncertainty."""
    families = {name or "values": family for name, family in axis.families.items()}
    names = list(families)
    reading.variables = names if len(names) > 1 else []
    if reading.variable is not None:
        candidates = [names[n] for n in reading.chosen(names)]
    else:
        candidates = [name for name in names if not _headings.is_uncertainty(name)] or names
        # A few traits, such as "chl_2019" and "chl_2020", are no rival to the bands.
        most = max(len(families[name]) for name in candidates)
        candidates = [name for name in candidates if _is_rival(name, len(families[name]), most)]
    if len(candidates) > 1:
        raise ValueError(f"it holds several spectra a row: choose with variable= from {names}")
    if len(names) > 1:
        reading.remarks.append(f"the bands are {candidates[0]!r}, and the rest are in the table")
    if reading.variable is None and _headings.is_uncertainty(candidates[0]):
        reading.guesses.append(f"its only bands are {candidates[0]!r}, which are uncertainties")
    return candidates[0], families[candidates[0]]


def _is_rival(name: str, count: int, most: int) -> bool:
    return count > 3 or 2 * count >= most or name == "values" or _headings.is_reflectance(name)


def _take_band_rows(
    grid: Grid, rows: IntArray, bands: list[int]
) -> tuple[IntArray, list[str], FloatArray | None]:
    """Take off the rows under the headings that describe the bands: their units and widths."""
    units = grid.units
    widths = None
    while len(rows):
        cells = grid.row(rows[0])
        label = " ".join(cells[: bands[0]]).strip()
        in_bands = {cells[c] for c in bands} - {""}
        are_units = all(_headings.is_unit(c) or _headings.names_wavelengths(c) for c in in_bands)
        are_units |= in_bands == {"-"} and not cells[0]
        if _headings.is_band_width(label):
            widths = grid.values(rows[:1], bands)[0]
        elif grid.is_number[rows[0], bands].any():
            break
        elif _headings.names_units(label) or (in_bands and are_units):
            units = cells
        else:
            break
        rows = rows[1:]
    return rows, units, widths


def _sample_rows(
    grid: Grid, rows: IntArray, bands: list[int], heading: int, reading: Reading
) -> IntArray:
    """Leave out the footer, lines of text, and repeats of the headings."""
    if heading >= 0:
        in_bands = np.ix_(rows, np.array(bands[:5]))
        same = grid.numbers[in_bands] == grid.numbers[heading, bands[:5]]
        suspects = rows[(same | grid.is_word[in_bands]).all(axis=1)]
        repeats = [row for row in suspects if _same_cells(grid, row, heading, bands)]
        _block.note_left_out(grid, np.array(repeats), "the headings again", reading.guesses)
        rows = np.setdiff1d(rows, repeats)
        _check_one_table(grid, rows, bands, heading)
    has_values = grid.is_number[np.ix_(rows, np.array(bands))].any(axis=1)
    if not has_values.any():
        raise ValueError("it has wavelengths, but no spectra below them")
    is_sample = np.array(has_values)
    last = rows[has_values][-1]
    for n in np.flatnonzero(~has_values):
        cells = grid.cells(rows[n])
        is_footer = rows[n] > last and (
            sum(map(bool, cells)) < 2 or grid.is_word[rows[n], bands].any()
        )
        is_sample[n] = len(cells) > bands[-1] and not is_footer
    _block.note_left_out(grid, rows[~is_sample], "it holds no values", reading.guesses)
    return rows[is_sample]


def _check_one_table(grid: Grid, rows: IntArray, bands: list[int], heading: int) -> None:
    """Refuse a later row that starts as the headings do, and has other wavelengths."""
    start = grid.row(heading)[: bands[0]]
    like_wavelengths = (grid.numbers[np.ix_(rows, np.array(bands[:2]))] > 100).all(axis=1)
    for row in rows[like_wavelengths].tolist() if any(start) else []:
        if grid.line(row)[:3] == grid.line(heading)[:3] and grid.row(row)[: bands[0]] == start:
            raise ValueError(f"line {grid.lines[row]} starts a second table: keep one in each file")


def _same_cells(grid: Grid, row: int, other: int, columns: list[int]) -> bool:
    first, second = grid.row(row), grid.row(other)
    return all(first[c] == second[c] for c in columns)


def _naming_column(
    grid: Grid, rows: IntArray, headings: Sequence[str], others: Sequence[int], first_band: int
) -> int | None:
    """Choose the column headed as names, else the first of text, else the first of all."""
    headed = [c for c in others if _headings.is_name(headings[c])]
    of_text = [c for c in others if grid.is_word[rows, c].mean() >= 0.5]
    leading = [c for c in others[:1] if c < first_band]
    return next(iter(headed + of_text + leading), None)


def _count_totals(names: list[str], texts: dict[int, list[str]]) -> int:
    """Count the last rows that are totals. People write the word by the names, or leftmost."""
    leftmost = next(iter(texts.values()), [])
    return max(_headings.count_summaries(names), _headings.count_summaries(leftmost))


def _note_strays(
    grid: Grid,
    rows: IntArray,
    headings: Sequence[str],
    axis: Across,
    bands: list[int],
    reading: Reading,
) -> None:
    """Report what looks like one more band, beside the others, but has no readable wavelength."""
    taken = {column for family in axis.families.values() for column in family}
    beside = set(range(max(bands[0] - 1, 1), min(bands[-1] + 2, grid.width))) - taken
    strays = [
        headings[c]
        for c in sorted(beside)
        if _block.is_broken_wavelength(headings[c]) or bands[0] < c < bands[-1]
        if (grid.numbers[rows, c][np.isfinite(grid.numbers[rows, c])] % 1).any()
    ]
    if strays:
        reading.guesses.append(
            f"the values labelled {some(strays)} have no wavelength: they are in the table"
        )


def _note_years(family: Family, reading: Reading) -> None:
    """Report bands that may be years. A heading's unit says nothing of the headings beside it."""
    if reading.wavelengths is None and (years := years_among(family.values())):
        reading.guesses.append(
            f"the headings {some(years)} were taken for wavelengths. If they are years, "
            f"write them as 'year {years[0]}'"
        )


def _unit_of(family: Family, corner: str, units: Sequence[str]) -> str | None:
    """Find the wavelengths' unit in the labels, in a corner that names them, or in a row below."""
    stated = [label.unit for label in family.values()]
    for text in (corner, units[0]):
        if _headings.names_wavelengths(text):
            stated.append(_headings.wavelength_unit(text))
    return next(filter(None, stated), None)


def _wavelengths_of(family: Family, unit: str | None, reading: Reading) -> FloatArray:
    """Convert the labels to nm. One that has its own unit keeps it."""
    if reading.wavelengths is not None:
        return reading.wavelengths
    values = np.array([label.value for label in family.values()])
    units = [label.unit or unit for label in family.values()]
    for each in dict.fromkeys(units):
        same = np.array([other == each for other in units])
        values[same] = _scale.in_nm(values[same], each, reading)
    return values


def _widths_in(headings: Sequence[str]) -> FloatArray | None:
    """Read the widths from headings such as "550 nm (fwhm 10)"."""
    found = [re.search(r"nm \(fwhm (\d+(\.\d+)?)\)", heading) for heading in headings]
    widths = [float(match[1]) for match in found if match]
    return np.array(widths) if len(widths) == len(headings) else None
