"""Write a file whole or not at all, and know whether the package runs from a checkout."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

PathName = str | PathLike[str]


def checkout() -> Path | None:
    """Give the root of the source checkout, or None when hsitools is installed without one."""
    root = Path(__file__).resolve().parents[1]
    return root if (root / "start.py").is_file() and (root / "notebooks").is_dir() else None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path beside `path`, which takes its place if all goes well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}{path.suffix}")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
