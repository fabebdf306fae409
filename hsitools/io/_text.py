"""The one place where text files are decoded."""

import codecs
import re
from pathlib import Path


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
