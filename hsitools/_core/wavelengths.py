"""Wavelengths as labels give them, and whether two lists of them are the same bands."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

NAME = re.compile(r"(?i)wave|lambda|λ|(^|[^a-z])(wl|wvl|wv)s?($|[^a-z])")
"""Matches what people call a list of wavelengths."""

_NANOMETRES = {
    r"nm|nano ?met(er|re)s?": 1.0,
    r"[uµμ]m|micro ?met(er|re)s?|microns?": 1e3,
    r"mm|milli ?met(er|re)s?": 1e6,
    r"m|met(er|re)s?": 1e9,
    r"angstroms?|å": 0.1,
}
_WAVENUMBERS = r"(?i)cm(\^|\*\*)?-1|1/cm"
_LABEL = re.compile(r"\D*?(\d+(?:\.\d+)?)[ _]?(nm|[uµμ]m)?\)?")
SHORTEST = 100
"""A list of wavelengths that stays below this is not in nm."""
YEARS = range(1950, 2050)
"""Headings among these may be years, and not wavelengths in nm."""


def unit_size(unit: object) -> float | None:
    """Give the length of a unit in nm, or None if it is no length."""
    for spelling, size in _NANOMETRES.items():
        if re.fullmatch(spelling, str(unit).strip(), re.IGNORECASE):
            return size
    return None


def to_nm(values: ArrayLike, unit: object) -> NDArray[np.float64]:
    """Convert wavelengths to nm. With no known unit, µm are told from nm by their size."""
    numbers = np.asarray(values, np.float64)
    if re.fullmatch(_WAVENUMBERS, str(unit).strip()):
        return 1e7 / numbers
    size = unit_size(unit) or (1e3 if np.nanmax(numbers, initial=0) < SHORTEST else 1)
    return numbers if size == 1 else np.round(numbers * size, 8)


def in_label(label: object) -> float:
    """Read a label such as 550, "0.55", "550 nm" or "Rrs_550" in nm. Any other is NaN."""
    if not (found := _LABEL.fullmatch(str(label).strip())):
        return np.nan
    number = float(found[1])
    if found[2] or 150 <= number <= 20_000:
        return float(to_nm(number, found[2] or "nm"))
    return round(number * 1e3, 8) if "." in found[1] and 0.15 <= number <= 20 else np.nan


def in_labels(labels: Collection[object]) -> NDArray[np.float64]:
    """Read each label with `in_label`. Labels that merely count the bands are all NaN."""
    nm = np.array([in_label(label) for label in labels], np.float64)
    read = nm[np.isfinite(nm)]
    counting = (np.diff(read) == 1).all() and read.min(initial=np.inf) < 250
    counting |= all(re.fullmatch(r"\d{1,2}\.0", str(label)) for label in labels)  # 1.0, 2.0, 3.0
    return np.full(nm.shape, np.nan) if counting else nm


def summary(nm: NDArray[Any]) -> str:
    """Describe some bands in a few words."""
    shown = [f"{value:.6g}" for value in nm]
    if len(shown) > 6:
        shown = [*shown[:3], "…", *shown[-2:]]
    return f"{len(nm)} band{'s' * (len(nm) != 1)} at {', '.join(shown)} nm"


def in_microns(values: NDArray[Any]) -> bool:
    """Say whether wavelengths are too small to be nm, and are not a count of the bands."""
    known = values[np.isfinite(values)]
    return bool(known.size and 0 < known.min() <= known.max() < 20 and (known % 1).any())


def same_bands(first: NDArray[Any], second: NDArray[Any], share: float = 0) -> bool:
    """Say whether two lists of wavelengths name the same bands, in the same order.

    They may differ by rounding, or by a `share` of the wavelength, but not by half a step.
    Bands that lie far apart are quoted more roughly, as Landsat's 482 nm is as 480.
    """
    if first.shape != second.shape:
        return False
    if np.array_equal(first, second, equal_nan=True):
        return True
    steps = np.diff(np.unique(first[np.isfinite(first)]))
    half_step = np.median(steps) / 2 if steps.size else np.inf
    rounding = np.clip(half_step / 20, 0.5, 3)
    tolerance = np.minimum(np.clip(share * second, rounding, 50), half_step) + 1e-9
    return bool(((np.abs(first - second) <= tolerance) | np.isnan(first) & np.isnan(second)).all())


def positions(
    have: NDArray[Any], wanted: NDArray[Any], share: float = 0
) -> NDArray[np.intp] | None:
    """Find each wanted band among those we have, in any order. None if one is not there."""
    if same_bands(have, wanted, share):
        return np.arange(len(have))
    if len(have) == len(wanted):
        found = np.argsort(have, kind="stable")[np.argsort(np.argsort(wanted, kind="stable"))]
        return found if same_bands(have[found], wanted, share) else None
    # A fine spectrum has a sample near to any band, so a part of a longer list must match exactly.
    gaps = np.nan_to_num(np.abs(have - wanted[:, np.newaxis]), nan=np.inf)
    found = gaps.argmin(axis=1)
    distinct = len(np.unique(found)) == len(found)
    return found if distinct and gaps.min(axis=1).max(initial=0) <= 0.011 else None
