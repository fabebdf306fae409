"""ENVI images and spectral libraries: a binary file with a text header."""

from __future__ import annotations

from pathlib import Path
from urllib.parse import unquote

import numpy as np

from hsitools._core.lazy import check_memory
from hsitools.io._cube_formats import _envi_bands, _envi_position, _record
from hsitools.io._cube_formats._envi_header import TYPES, Header, binary_of, header_of
from hsitools.io._cube_formats._raw import AXES, Raw
from hsitools.io._cube_formats._source import Source

# What the header of one of our own files says about the file, and so is not the cube's metadata.
_WRITTEN = (
    *("lines", "samples", "bands", "header offset", "file type", "data type", "interleave"),
    *("byte order", "description", "quantity", "sensor type", "data ignore value"),
    *("wavelength", "wavelength units", "fwhm", *_envi_position.KEYS),
)


def _pair(path: Path) -> tuple[Header, Path]:
    header = path if path.suffix.lower() == ".hdr" else header_of(path)
    assert header is not None
    return Header(header), binary_of(path) if header == path else path


def is_library(header: Header) -> bool:
    """Say whether a header is a spectral library's."""
    return "library" in header.get("file type", "").lower()


def _describe(header: Header, binary: Path) -> Source:
    guesses: list[str] = []
    shape = tuple(header.whole(key) for key in ("lines", "samples", "bands"))
    if (code := header.whole("data type")) not in TYPES:
        raise ValueError(f"its data type is {code}: ENVI's are {', '.join(map(str, TYPES))}")
    if (order := header.whole("byte order", 0)) > 1:
        raise ValueError(f"its byte order is {order}: it must be 0 or 1")
    if "byte order" not in header and code != 1:
        guesses.append("the header gives no byte order: little-endian was assumed")
    if (interleave := header.get("interleave", "bsq").lower()) not in AXES:
        raise ValueError(f"its interleave is {interleave!r}: it must be bsq, bil or bip")
    if "interleave" not in header and shape[2] > 1:
        guesses.append("the header gives no interleave: bsq was assumed")
    for key in ("file compression", "major frame offsets", "minor frame offsets"):
        if set(header.words(key)) - {"0"}:
            raise ValueError(f"it uses {key}: save it again without")
    raw = Raw(
        binary.absolute(),
        shape,
        np.dtype("<>"[order] + TYPES[code]),
        AXES[interleave],
        header.whole("header offset", 0),
    )
    source = Source(
        f"ENVI, {interleave}", shape, raw.dtype, raw, guesses=guesses, metadata=dict(header)
    )
    raw.check_size(guesses)

    _envi_bands.set_bands(source, header, shape[1] if is_library(header) else shape[2])
    _envi_bands.set_values(source, header)
    return source


def image_of(header: Path) -> Path:
    """Find the image that a header describes. A library is refused, with or without one."""
    _check_not_library(Header(header))
    return binary_of(header)


def _check_not_library(header: Header) -> None:
    if is_library(header):
        raise ValueError("it is a spectral library: use read_spectra")


def describe(path: Path) -> Source:
    """Describe an image, given either of its files."""
    header, binary = _pair(path)
    _check_not_library(header)
    source = _describe(header, binary)
    source.crs, source.transform = _envi_position.position(header)
    source.files = [binary.absolute(), header.path.absolute()]
    if _record.KEY in header:
        source.fwhm = header.numbers("fwhm", source.shape[2])
        _record.restore(source, unquote("".join(header[_record.KEY].split())), _WRITTEN)
    else:
        source.metadata |= _envi_bands.names(header, source.shape[2])
    return source


def describe_library(path: Path) -> tuple[Source, list[str]]:
    """Describe a spectral library, given either of its files, and give the names of its spectra."""
    header, binary = _pair(path)
    if not is_library(header):
        raise ValueError("it is an image, not a spectral library: use open_cube")
    source = _describe(header, binary)
    check_memory(2 * binary.stat().st_size, "split the library")
    return source, header.words("spectra names")
