"""The changes that can be made to a scene's marks. Each takes `Marks` and gives new ones."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count
from string import ascii_uppercase

from hsitools.io._regions._region import Region
from hsitools.viz._viewer._store import Marks


def checked_name(name: object) -> str:
    """Refuse a name that is not text, or is blank."""
    if not isinstance(name, str) or not name.strip():
        raise ValueError(f"the name is {name!r:.60}: give some text, such as 'water'")
    return name.strip()


def with_regions(marks: Marks, new: Sequence[Region], order: Sequence[str] = ()) -> Marks:
    """Add the regions that are not there already, with the same name and outline."""
    fresh = [
        region
        for region in new
        if not any(old.name == region.name and old.has_outline_of(region) for old in marks.regions)
    ]
    if not fresh:
        return marks
    return marks._replace(regions=(*marks.regions, *fresh), order=(*marks.order, *order))


def with_region_by_code(marks: Marks, new: Region) -> Marks:
    """Add a region once. Code may change the name that it gave, but not one that a person did."""
    twins = [old for old in marks.regions if old.has_outline_of(new)]
    if not twins:
        return with_regions(marks, [new])
    if any(not old.by_code or old.name == new.name for old in twins):
        return marks
    return marks._replace(regions=tuple(new if old is twins[0] else old for old in marks.regions))


def renamed(marks: Marks, key: str, name: str) -> Marks:
    """Give one region a name that a person chose. If it then has a twin, they become one.

    Two classes that become one take the earlier place in the order. So a class keeps its code when
    its regions are renamed one by one.
    """
    regions = [
        replace(old, name=name, by_code=False) if old.key == key and old.name != name else old
        for old in marks.regions
    ]
    after = marks._replace(regions=tuple({region.key: region for region in regions}.values()))
    if name not in marks.names:
        return after
    gone = set(marks.names) - set(after.names)
    order = [name if old in gone else old for old in marks.order]
    return after._replace(order=tuple(dict.fromkeys(order)))


def without(marks: Marks, keys: Collection[str]) -> Marks:
    """Take away regions by their keys, and pins by their letters."""
    regions = tuple(region for region in marks.regions if region.key not in keys)
    pins = tuple(pin for pin in marks.pins if pin[0] not in keys)
    return marks._replace(regions=regions, pins=pins)


def with_pin(marks: Marks, row: int, column: int) -> Marks:
    """Pin a pixel once, under the first free name of A to Z, A2 to Z2, and so on."""
    if any(pin[1:] == (row, column) for pin in marks.pins):
        return marks
    taken = {pin[0] for pin in marks.pins}
    names = (f"{letter}{lap if lap > 1 else ''}" for lap in count(1) for letter in ascii_uppercase)
    name = next(name for name in names if name not in taken)
    return marks._replace(pins=(*marks.pins, (name, row, column)))
