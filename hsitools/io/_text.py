"""The one place where text files are decoded, and their numbers read."""

import codecs
import csv
import re
from pathlib import Path

import numpy as np

from hsitools._pixels import FloatArray


def read_lines(path: Path) -> list[str]:
    """Read UTF-8, UTF-16 or UTF-32 text, or else Windows-1252, with any line ending."""
    if not path.is_file():
        raise FileNotFoundError(f"{path.absolute()} is not a file: check the path")
    raw = path.read_bytes()
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in raw[:2]:  # UTF-16 without its mark
        encoding = "utf-16-le" if raw[0] else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
    return re.split(r"\r\n|\r|\n", text)


def read_column(path: Path) -> FloatArray:
    """Read a list of numbers, written down or across, passing over headings and comments."""
    lines = read_lines(path)
    if sum(bool(re.search(r"\d", line)) for line in lines) > 2:  # down, so a comma parts nothing
        lines = [line.rstrip(", ") + ";" for line in lines]
    rows = [row for line in lines if (row := numbers_in(line))]
    if len(rows) > 1 and max(map(len, rows)) > 1:
        raise ValueError(f"{path} holds a table: it must hold one number on each line")
    return np.array([number for row in rows for number in row])


def numbers_in(line: str) -> list[float]:
    """Give a line's numbers, or none if it is a heading, a comment or empty."""
    line = line.partition("#")[0].strip()
    delimiter = next((mark for mark in "\t;|" if mark in line), None)
    if delimiter is None and "," in line and not re.search(r"\d\s+\d", line):
        delimiter = ","
    cells = next(csv.reader([line], delimiter=delimiter)) if delimiter else line.split()
    cells = [re.sub(r"(?i)^b(and)?_?|[\s\"']", "", cell.strip()) for cell in cells]
    try:
        return [_number(cell) for cell in cells if cell]
    except ValueError:
        return []


def _number(text: str) -> float:
    """Read 1650.52, 1650,52, 1,650.52 or 1.650,52: the last mark is the decimal one."""
    return float(re.sub(r"[.,](?=.*[.,])", "", text).replace(",", "."))
