"""Choose the reader for one file, by what it holds rather than by its name."""

from __future__ import annotations

import re
from pathlib import Path

from hsitools.cube import Spectra
from hsitools.io import _text
from hsitools.io._cube_formats._envi_header import header_of
from hsitools.io._spectra_formats import (
    _asd,
    _excel,
    _grid,
    _libraries,
    _ocean_optics,
    _saved,
    _sed_sig,
    _table,
)
from hsitools.io._spectra_formats._reading import Reading

_TEXT_ENDINGS = (".csv", ".tsv", ".txt", ".tab", ".sb", ".asc", ".prn", ".txt.gz", ".csv.gz")
_INSTRUMENT_ENDINGS = (".asd", ".sed", ".sig")


def _start_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(16384)


def is_table(path: Path) -> bool:
    """Say whether a file is named as tables are. A Landsat MTL file is not one."""
    name = path.name.lower()
    return name.endswith(_TEXT_ENDINGS + _excel.ENDINGS) and "_mtl" not in f"_{name}"


def is_from_instrument(path: Path) -> bool:
    """Say whether a file is a field spectrometer's, from its ending or its first lines."""
    start = _start_of(path)
    if path.suffix.lower() in _INSTRUMENT_ENDINGS or _asd.is_binary(start):
        return True
    lines = _text.decode(start)
    tests = (_asd.is_export, _sed_sig.is_sed, _sed_sig.is_sig, _ocean_optics.is_ocean_optics)
    return any(test(lines) for test in tests)


def begins_as_table(path: Path) -> bool:
    """Say whether a file of any name, such as spectrum.dat, begins as lines of numbers."""
    lines = _text.decode(_start_of(path))[:-1]
    of_numbers = [line for line in lines if re.fullmatch(r"[-+\deE.,;\s]*\d[\s,;]*", line)]
    return 2 * len(of_numbers) > len(lines) or _libraries.is_seabass(lines)


def read_file(path: Path, reading: Reading) -> Spectra:
    """Read any format, and apply the wavelengths that the user gave."""
    spectra = _read(path, reading)
    if reading.wavelengths is None:
        return spectra
    return Spectra(
        spectra.data, reading.wavelengths, spectra.names, spectra.table, fwhm=spectra.fwhm
    )


def _read(path: Path, reading: Reading) -> Spectra:
    start = _start_of(path)
    if _asd.is_binary(start):
        _text.check_text_size(path.stat().st_size)
        return _asd.read_binary(path.read_bytes(), reading).spectra(path, reading)
    if _excel.is_workbook(path, start):
        reading.format = "Excel"
        return _table.spectra_of(_grid.from_lines(_excel.read_sheet(path, reading)), reading)
    could_be_envi = not is_table(path) and path.suffix.lower() not in _INSTRUMENT_ENDINGS
    if path.suffix.lower() == ".hdr" or (could_be_envi and header_of(path)):
        return _libraries.envi_library(path, reading)

    text = _text.read_text(path)
    if reading.variable is None and not reading.percent:
        saved = _saved.read(text)
        if saved is not None:
            reading.format = "saved by hsitools"
            return saved
    _text.check_is_text(text)
    lines = _text.split_lines(text.replace("\0", ""))  # ViewSpec pads its header with zeros
    if _libraries.is_seabass(lines):
        return _libraries.seabass(lines, reading)
    if _libraries.is_usgs(lines):
        return _libraries.usgs(path, lines, reading)
    if _libraries.is_ecostress(lines):
        return _libraries.ecostress(lines, reading)
    if _libraries.is_envi_plot(lines):
        return _libraries.envi_plot(lines, reading)
    if _sed_sig.is_sed(lines):
        return _sed_sig.read_sed(lines, reading).spectra(path, reading)
    if _sed_sig.is_sig(lines):
        return _sed_sig.read_sig(lines, reading).spectra(path, reading)
    if _ocean_optics.is_ocean_optics(lines):
        return _ocean_optics.read(path, lines, reading)
    if _asd.is_export(lines):
        return _asd.read_export(path, lines, reading)
    _libraries.check_not_packed(lines)
    return _table.spectra_of(_grid.from_lines(lines), reading)
