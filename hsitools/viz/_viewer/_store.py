"""Keep a scene's regions and pins: across reruns in memory, and across restarts in a file.

A file from another program is only read. Changes to its regions go to a second file beside it,
which holds the new regions and the keys of the deleted ones.
"""

from __future__ import annotations

import shutil
from collections import deque
from collections.abc import Callable, Collection, Hashable, MutableSequence, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from hsitools._core.scale import warn
from hsitools.io._regions import _geojson
from hsitools.io._regions._place import Place
from hsitools.io._regions._region import Region, class_names

_STORES: dict[Hashable, Store] = {}


class Marks(NamedTuple):
    """What has been put on a scene. Each pin is a letter, a row and a column."""

    regions: tuple[Region, ...] = ()
    pins: tuple[tuple[str, int, int], ...] = ()
    order: tuple[str, ...] = ()  # every class so far, so one that is drawn anew keeps its code

    @property
    def names(self) -> list[str]:
        """The classes, in the order of their codes."""
        return class_names(self.regions, self.order)

    def following(self, before: Marks) -> Marks:
        """Bring the order up to date. A renamed class keeps its place, and new ones go last."""
        gone, new = set(before.names) - set(self.names), set(self.names) - set(before.names)
        order = [*self.order, *(region.name for region in self.regions)]
        if len(gone) == len(new) == 1:
            order = [min(new) if name in gone else name for name in order if name not in new]
        return self._replace(order=tuple(dict.fromkeys(order)))


class Identity(NamedTuple):
    """What tells scenes of one `Place` apart: a name, and a checksum if there is no position."""

    name: str
    checksum: int | None


def store_for(place: Place, path: Path | None, identity: Identity) -> Store:
    """Give the store that this scene had before, or a new one. `identity` stands in for a file."""
    path = None if path is None else path.expanduser().absolute()
    key = place, identity if path is None else path.resolve()
    store = _STORES.get(key) or Store(place, path, identity)
    store.sync()
    if _STORES.pop(key, None) is None and not store.marks.regions:
        _carry_over(store)
    _STORES[key] = store  # the last one in use comes last
    return store


def _carry_over(new: Store) -> None:
    """Keep drawings that are in no file, when a cell is rerun with a new file or changed values."""
    old = next((old for old in reversed(_STORES.values()) if _should_hand_on(old, new)), None)
    if old is None:
        return
    drawn = tuple(region for region in old.marks.regions if not region.by_code)
    new.change(lambda marks: marks._replace(regions=drawn, order=old.marks.order))
    old.copied = old.marks.regions
    source = "this scene" if old.identity == new.identity else "another cube of this name and shape"
    warn(
        f"the regions that you drew on {source} were in no file, so they were copied to this "
        "viewer. If they do not belong here, press Undo"
    )


def _should_hand_on(old: Store, new: Store) -> bool:
    has_its_name = bool(new.identity.name) and old.identity.name == new.identity.name
    is_alike = old.place == new.place and (has_its_name or old.identity == new.identity)
    has_drawings = any(not region.by_code for region in old.marks.regions)
    has_own_file = old.target is not None and not old.problem
    was_filed = new.target is not None and old.copied == old.marks.regions  # this is a second set
    return is_alike and has_drawings and not has_own_file and not was_filed


def _missing(old: Sequence[Region], new: Sequence[Region]) -> list[Region]:
    """Give the old regions whose outline is not among the new ones."""
    keys = {region.key for region in new}
    changed = [region for region in old if region.key not in keys]
    return [region for region in changed if not any(map(region.has_outline_of, new))]


def _stacked(
    theirs: Sequence[Region], hidden: Collection[str], ours: Sequence[Region]
) -> list[Region]:
    """Lay our regions on another program's. One that we only renamed stays where it lay."""
    below, above = [], list(ours)
    for region in theirs:
        if region.key not in hidden:
            below.append(region)
        elif renamed := next(filter(region.has_outline_of, above), None):
            above.remove(renamed)
            below.append(renamed)
    return below + above


class Store:
    """The marks on one scene, with their history and their file."""

    def __init__(self, place: Place, path: Path | None, identity: Identity) -> None:
        self.place, self.identity, self.marks = place, identity, Marks()
        self.history: deque[Marks] = deque(maxlen=200)
        self.undone: list[Marks] = []
        self.copied: Sequence[Region] = ()  # as last copied to a file or another store
        self.watchers: deque[Callable[[], None]] = deque(maxlen=4)  # older views were rerun
        self.problem = ""  # why the last change is not in the file
        self.has_held: set[str] = set()  # the key of every region that it ever had
        self.target = path  # where changes are written
        self._files = [] if path is None else [path, _geojson.edits_file(path)]
        self._seen: list[bytes | None] = [None] * len(self._files)
        self._document = _geojson.Document()
        self._theirs: Sequence[Region] = ()
        self._saved: Sequence[Region] = ()

    def _contents(self) -> list[bytes | None]:
        return [file.read_bytes() if file.exists() else None for file in self._files]

    def sync(self) -> None:
        """Take in whatever has happened to the file. Regions that could not be saved are kept."""
        if (contents := self._contents()) == self._seen:
            if self.problem:
                self._save()
            return
        target = self._files[0]
        document = self._read(target)
        theirs: Sequence[Region] = ()
        if not document.is_ours:
            theirs, target = tuple(document.regions), self._files[1]
            document = self._read(target)
        listed = set(document.hidden)
        hidden = {region.key for region in theirs if listed & {region.key, region.key_in_file}}
        saved = _stacked(theirs, hidden, document.regions)
        known = {region.key for region in (*self._saved, *saved)}
        unsaved = [region for region in self.marks.regions if region.key not in known]
        self._document, self._theirs, self.target = document, theirs, target
        self._seen, self._saved = contents, saved
        before, regions = self.marks, (*saved, *unsaved)
        self.marks = Marks(regions, before.pins, tuple(document.order)).following(Marks())
        self.history.clear()  # an undo would now take away someone else's work
        self.undone.clear()
        if lost := _missing(before.regions, regions):  # perhaps an older copy was saved over it
            order = (*before.order, *self.marks.order)
            self.history.append(Marks((*regions, *lost), before.pins, order))
        self.problem = ""
        if unsaved:
            self._save()

    def refresh(self) -> None:
        """Take in and show what another program, or another viewer, has done to the file."""
        before = self.marks, self.problem
        self._caught_up()
        if (self.marks, self.problem) != before:
            self._show()

    def _show(self) -> None:
        for watcher in self.watchers:
            watcher()

    def _read(self, file: Path) -> _geojson.Document:
        return _geojson.read(file, self.place) if file.exists() else _geojson.Document()

    def change(self, edit: Callable[[Marks], Marks], *, remember: bool = True) -> None:
        """Make a change, save it and show it. If it cannot be saved, `problem` says why."""
        in_step = self._caught_up()
        before, self.marks = self.marks, edit(self.marks)
        self.has_held.update(region.key for region in (*before.regions, *self.marks.regions))
        if remember and self.marks != before:
            self.marks = self.marks.following(before)
            self.history.append(before)
            self.undone.clear()
        if in_step and (self.marks.regions != before.regions or self.problem):
            self._save()
        self._show()

    def undo(self) -> None:
        """Take back the last change."""
        self._step(self.history, self.undone)

    def redo(self) -> None:
        """Take back the last undo."""
        self._step(self.undone, self.history)

    def _step(self, source: MutableSequence[Marks], other: MutableSequence[Marks]) -> None:
        def swap(marks: Marks) -> Marks:
            if not source:
                return marks
            other.append(marks)
            return source.pop()

        self.change(swap, remember=False)

    def save_as(self, file: Path) -> None:
        """Write every region to a file, and fail if that cannot be done."""
        _geojson.check_replaceable(file)
        if self.target is not None and file.resolve() == self.target.resolve():
            if self._caught_up():
                self._save()
            if self.problem:
                raise OSError(f"the regions were not saved: {self.problem}")
            return
        self.refresh()
        copy = None
        if file.is_file() and self._would_lose_drawings(file):
            names = (file.with_suffix(f".old{number}.geojson") for number in count(1))
            copy = shutil.copyfile(file, next(name for name in names if not name.exists()))
        document = _geojson.Document(self.marks.regions, order=self.marks.order)
        _geojson.write(file, document, self.place)
        self.copied = self.marks.regions
        if copy:
            warn(f"{file.name} held other regions, which are now in {copy.name}")

    def _would_lose_drawings(self, file: Path) -> bool:
        """Say whether a file has drawn regions that were never here, as after a restart."""
        try:
            old = _geojson.read(file, self.place)
        except ValueError:  # it is of another scene
            return True
        drawn = {region.key for region in old.regions if not region.by_code}
        here = self.has_held | {region.key for region in self.marks.regions}
        return bool(drawn - here or old.other_features)

    def _caught_up(self) -> bool:
        try:
            self.sync()
        except (ValueError, OSError) as error:
            self.problem = str(error)
            return False
        return True

    def _save(self) -> None:
        if self.target is None:
            return
        theirs = {region.key for region in self._theirs}
        ours = [region for region in self.marks.regions if region.key not in theirs]
        gone = theirs - {region.key for region in self.marks.regions}
        as_read_back = _stacked(self._theirs, gone, ours)
        self.marks = self.marks._replace(regions=tuple(as_read_back))
        in_file = {region.key_in_file for region in self._theirs if region.key in gone}
        hidden = sorted(gone | in_file) or self._hidden_elsewhere()
        document = replace(self._document, regions=ours, hidden=hidden, order=self.marks.order)
        try:
            _geojson.write(self.target, document, self.place)
            self._seen[self._files.index(self.target)] = self.target.read_bytes()
        except OSError as error:
            self.problem = str(error)
        else:
            self.problem, self._saved = "", self.marks.regions

    def _hidden_elsewhere(self) -> Sequence[str]:
        """Keep the list of a file of edits that has been opened by itself."""
        return () if self._theirs else self._document.hidden
