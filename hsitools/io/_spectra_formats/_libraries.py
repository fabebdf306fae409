"""The formats of SeaBASS, USGS's splib07, the ECOSTRESS and ASTER libraries, and ENVI."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

import numpy as np

from hsitools._core.pixels import FloatArray
from hsitools.cube import Spectra
from hsitools.io._cube_formats import _envi
from hsitools.io._spectra_formats import _grid, _headings, _scale, _scan, _table
from hsitools.io._spectra_formats._block import Known
from hsitools.io._spectra_formats._reading import Reading
from hsitools.io._spectra_formats._rows import join
from hsitools.io._text import read_lines

_USGS_TITLE = re.compile(r"\s*(?:splib07\w|s07\w+)\s+Record=\d+:\s*(.*)")
_USGS_FILL = -1.23e34  # libraries made from USGS's keep it, and often do not declare it


def is_seabass(lines: Sequence[str]) -> bool:
    """Say whether text begins as SeaBASS does."""
    return any(
        _scan.bare(line).lstrip("#").lower().startswith("/begin_header") for line in lines[:5]
    )


def seabass(lines: Sequence[str], reading: Reading) -> Spectra:
    """Read fields such as Rrs412, or a wavelength field. Only values in percent are scaled."""
    reading.format = "SeaBASS"
    ends = (n for n, line in enumerate(lines) if "/end_header" in line[:20].lower())
    end = next(ends, None)
    header = _scan.settings([line.lstrip("#") for line in lines[: end or 0]], "=")
    if end is None or "/fields" not in header:
        raise ValueError("its SeaBASS header lacks /fields or /end_header")
    fields = _seabass_cells(header["/fields"])
    rows = [""] * end + ["\t".join(fields)]
    for number, line in enumerate(lines[end + 1 :], end + 2):
        is_comment = _scan.bare(line).startswith("!") or not _scan.bare(line)
        cells = [] if is_comment else _seabass_cells(line)
        if cells and (len(cells) < len(fields) or any(cells[len(fields) :])):
            raise ValueError(f"line {number} has {len(cells)} values for {len(fields)} fields")
        rows.append("\t".join(cells[: len(fields)]))
    grid = _grid.Grid(rows, "\t", ".", end + 1)
    if len(units := _seabass_cells(header.get("/units", ""))) == len(fields):
        grid.units = units
    for key in ("/missing", "/below_detection_limit", "/above_detection_limit"):
        if re.fullmatch(r"-?\d+\.?\d*", header.get(key, "")):
            grid.numbers[grid.numbers == float(header[key])] = np.nan
    reading.layout = "down" if "wavelength" in map(str.lower, fields) else "across"
    return _table.spectra_of(grid, reading, Known("nm", exact=True))


def _seabass_cells(line: str) -> list[str]:
    separator = next((mark for mark in ";," if mark in line), None)
    cells = [cell.strip() for cell in line.replace('"', "").split(separator)]
    return [cell.replace(",", ".").replace("\t", " ") for cell in cells]


def is_usgs(lines: Sequence[str]) -> bool:
    """Say whether text begins as a splib07 record does."""
    return _USGS_TITLE.match(_scan.bare(lines[0])) is not None


def _usgs_values(lines: Sequence[str]) -> FloatArray:
    values = _grid.column_of(_grid.from_lines(["", *lines[1:]], one_column=True))
    return np.where(values < -1e30, np.nan, values)


def usgs(path: Path, lines: Sequence[str], reading: Reading) -> Spectra:
    """Read a record. Its wavelengths are in a file of as many values, beside it or a folder up."""
    reading.format = "USGS splib07"
    values = _usgs_values(lines)
    _scale.blank_fill(values, reading)
    title = _USGS_TITLE.sub(r"\1", _scan.bare(lines[0]))
    wavelengths = reading.wavelengths
    if wavelengths is None:
        files = [
            file
            for folder in path.absolute().parents[:2]
            for file in sorted(folder.glob("*[Ww]avelength*.txt"))
        ]
        texts = ((file.name, read_lines(file)) for file in files)
        lists = {name: _usgs_values(text) for name, text in texts if is_usgs(text)}
        fitting = {name: microns for name, microns in lists.items() if len(microns) == len(values)}
        if len({microns.tobytes() for microns in fitting.values()}) != 1:
            raise ValueError(
                f"it needs one Wavelengths file of {len(values)} values beside it or a folder up, "
                f"and there are {list(fitting) or 'none'}: pass wavelengths="
            )
        wavelengths = 1000 * next(iter(fitting.values()))
    return Spectra(values, wavelengths, [re.sub(r"\s+\S+\s+[A-Z]{4}\s*$", "", title).strip()])


def envi_library(path: Path, reading: Reading) -> Spectra:
    """Read a binary library, given either of its files. A scale in its header is applied."""
    reading.format = "ENVI library"
    source, names = _envi.describe_library(path)
    wavelengths = reading.wavelengths
    if wavelengths is None:
        wavelengths = source.wavelengths
    if wavelengths is None:
        raise ValueError("its header gives no wavelengths: add them, or pass wavelengths=")
    reading.guesses += source.guesses
    source.fills.append(_USGS_FILL)
    bad, source.bad_bands = source.bad_bands, None  # a library's bands are the file's columns
    stored = source.unscaled(slice(None), slice(None))
    if bad is not None:
        stored[:, bad] = np.nan
    _scale.blank_fill(stored, reading)
    if reading.percent and not source.is_scaled:
        stored /= 100
    return Spectra(source.scaled(stored)[..., 0], wavelengths, names or None, fwhm=source.fwhm)


def is_envi_plot(lines: Sequence[str]) -> bool:
    """Say whether text was saved from one of ENVI's plots."""
    return _scan.bare(lines[0]).startswith("ENVI ASCII Plot File")


def envi_plot(lines: Sequence[str], reading: Reading) -> Spectra:
    """Read lines such as "Column 2: leaf~~3", which name the columns, and then the numbers."""
    reading.format = "ENVI plot"
    columns = (re.fullmatch(r"Column \d+: *(.*?)(~~\d+)?", _scan.bare(line)) for line in lines[1:])
    headings = [column[1] for column in takewhile(bool, columns) if column]
    rows = [""] * len(headings) + [join(headings, "\t")]
    rows += ["\t".join(line.split()) for line in lines[len(headings) + 1 :]]
    reading.layout = "down"
    return _table.spectra_of(_grid.Grid(rows, " ", ".", len(headings) + 1), reading)


def check_not_packed(lines: Sequence[str]) -> None:
    """Refuse JCAMP-DX whose rows are not plain pairs, since it would pass for a table."""
    header = _scan.settings(lines[:100], "=")
    factors = [header.get(key, "1") for key in ("##xfactor", "##yfactor")]
    is_scaled = not all(re.match(r"1([.,]0*)?(E\+?0+)?(\s|$)", factor) for factor in factors)
    if is_scaled or "++" in header.get("##xydata", ""):
        raise ValueError("it is packed JCAMP-DX, which is not read: export it as CSV")


def is_ecostress(lines: Sequence[str]) -> bool:
    """Say whether text has the header of the ECOSTRESS or ASTER library."""
    return {"x units", "y units"} <= set(_scan.settings(lines[:60], ":"))


def ecostress(lines: Sequence[str], reading: Reading) -> Spectra:
    """Read ``Key: value`` lines, then pairs of wavelength and value."""
    import pandas as pd

    reading.format = "ECOSTRESS"
    bare = [_scan.bare(line) for line in lines]
    last = max(n for n, line in enumerate(bare[:200]) if re.match(r"[A-Za-z][\w .]*:", line))
    starts = (n for n in range(last + 1, len(bare)) if re.match(r"[\d.]", bare[n]))
    start = next(starts, len(lines))
    header = _scan.settings(lines[:start], ":")
    grid = _grid.from_lines([""] * start + list(lines[start:]))
    columns = np.flatnonzero(grid.is_number.any(axis=0))
    if len(columns) != 2:
        raise ValueError(f"it has {len(columns)} columns, where the format has 2")
    pairs = grid.values(np.arange(len(grid)), columns)
    if (stated := header.get("number of x values", "")).isdecimal() and int(stated) != len(pairs):
        reading.guesses.append(f"the header promises {stated} values, and {len(pairs)} were found")
    values = pairs[:, 1:]
    in_percent = re.search(r"(?i)percent|%", header["y units"])
    _scale.to_fraction(values, ["(%)" if in_percent else ""], reading, may_guess=False)
    nm = _scale.in_nm(pairs[:, 0], _headings.wavelength_unit(header["x units"]), reading)
    return Spectra(values.T, nm, [header.get("name", "1")], pd.DataFrame([header]))
