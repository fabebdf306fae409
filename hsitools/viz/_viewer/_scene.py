"""A cube with its look and its marks: everything that a viewer shows, without the widget."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Sequence
from colorsys import hsv_to_rgb
from functools import reduce
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.colors import to_hex

from hsitools._core.colors import COLORS
from hsitools._core.lazy import lazy
from hsitools._core.pixels import FloatArray
from hsitools.cube import Cube
from hsitools.io._regions._place import Place
from hsitools.io._regions._region import Patch, own_pixels
from hsitools.viz._pictures import Picture
from hsitools.viz._viewer._look import WHOLE, Look, Overlay, first_bands, glance
from hsitools.viz._viewer._measure import Summary, measure, measure_quickly
from hsitools.viz._viewer._reader import Box, Reader
from hsitools.viz._viewer._store import Identity, store_for

_PIN_COLORS = [COLORS[i] for i in (9, 3, 5, 4, 7, 8, 2, 1, 0)]  # regions start at the other end


def _class_colors() -> Iterator[str]:
    """Give colours without end. Unlike those of clusters, none changes when a class is added."""
    yield from COLORS
    for i in count():  # each hue is a golden angle on from the last
        yield to_hex(hsv_to_rgb(0.382 * i % 1, (0.9, 0.45)[i % 2], (0.95, 0.8, 0.6)[i % 3]))


class Frame(NamedTuple):
    """Pictures of a part of the scene, and the share of it that has been read."""

    picture: Picture
    overlay: Picture | None
    done: float


class Pin(NamedTuple):
    """A pinned pixel. `position` has its centre's x and y, latitude and longitude, if known."""

    name: str
    row: int
    column: int
    color: str
    spectrum: FloatArray
    position: dict[str, float]


class Scene:
    """What a viewer knows."""

    def __init__(
        self,
        cube: Cube,
        path: Path | None,
        overlay: Overlay | None,
        rgb: Sequence[float] | None,
        clip: float,
        gamma: float,
    ) -> None:
        self.cube, self.overlay = cube, overlay
        self.place, self.reader = Place.of(cube), Reader(cube.data)
        self.whole = self.reader.thinned(*WHOLE)
        known = cube.wavelengths
        self.wavelengths = np.arange(float(cube.shape[2])) if known is None else known
        sample = glance(self.reader)
        self.restretch(Look(first_bands(cube, sample, rgb), clip, gamma), self.whole)
        self.look.picture(sample[:1, np.newaxis, list(self.look.bands)])  # refuses a bad gamma

        # With no position, only their values tell apart two crops of one name and shape.
        checksum = None if cube.transform else zlib.crc32(sample.tobytes())
        self.store = store_for(self.place, path, Identity(cube.name, checksum))
        self._summaries: dict[tuple[range, range, int], Summary] = {}
        self._spectra: dict[tuple[int, int], FloatArray] = {}

    def restretch(self, look: Look, box: Box) -> None:
        """Take up a look, with its ends set from a part of the scene."""
        self.look = look.fitted(self.reader.view(*box, look.bands).values)

    def frame(self, box: Box) -> Frame:
        """Paint some rows and columns. What is not read yet is see-through, or roughed in."""
        view = self.reader.view(*box, self.look.bands)
        picture, done = self.look.picture(view.values), view.known.mean()
        if view.waiting and box == self.whole:
            from scipy.ndimage import distance_transform_edt

            nearest = distance_transform_edt(~view.known, None, False, return_indices=True)
            picture = picture[tuple(nearest)]
        elif view.waiting:
            picture = np.dstack([picture, 255 * view.known.astype(np.uint8)])
        if self.overlay is None:
            return Frame(picture, None, float(done))
        above = self.overlay.reader.view(*box, (0,))
        overlay = self.overlay.picture(above, self.look.floor)
        return Frame(picture, overlay, float(min(done, above.known.mean())))

    def colors(self) -> dict[str, str]:
        """Give each class of regions its colour, in the order of the codes.

        A class that the overlay has too gets its colour from there.
        """
        taken = {} if self.overlay is None else self.overlay.named_colors
        free = (color for color in _class_colors() if color.lower() not in taken.values())
        return {name: taken.get(name) or next(free) for name in self.store.marks.names}

    def summaries(self, *, exact: bool) -> list[tuple[int, Summary]]:
        """Count and measure the pixels of each region. As a rule, only new ones are read."""
        if exact and lazy(self.cube) is None:  # its values may have been changed in place
            self._summaries = {}
        patches = own_pixels(self.store.marks.regions)
        keys = [(rows, columns, zlib.crc32(mask.tobytes())) for rows, columns, mask in patches]
        known = {key: self._summaries[key] for key in keys if key in self._summaries}
        new: dict[tuple[range, range, int], Patch] = {
            key: patch
            for key, patch in zip(keys, patches, strict=True)
            if key not in known or (exact and known[key].is_sample)
        }
        found = (measure if exact else measure_quickly)(self.reader, list(new.values()))
        self._summaries = known | dict(zip(new, found, strict=True))
        return [(int(p.mask.sum()), self._summaries[k]) for p, k in zip(patches, keys, strict=True)]

    def classes(self, *, exact: bool) -> dict[str, tuple[int, Summary]]:
        """Count and measure the pixels of each class."""
        marks = self.store.marks
        groups: dict[str, list[tuple[int, Summary]]] = {name: [] for name in marks.names}
        for region, measured in zip(marks.regions, self.summaries(exact=exact), strict=True):
            groups[region.name].append(measured)
        return {
            name: (sum(size for size, _ in group), reduce(Summary.merged, [s for _, s in group]))
            for name, group in groups.items()
        }

    def pins(self) -> list[Pin]:
        """Give the pins. Each one's spectrum is read once."""
        pins = []
        for name, row, column in self.store.marks.pins:
            if (row, column) not in self._spectra:
                pixel = range(row, row + 1), range(column, column + 1)
                self._spectra[row, column] = self.reader.read(*pixel, self.reader.every_band)[0, 0]
            color = _PIN_COLORS[(ord(name[0]) - ord("A")) % len(_PIN_COLORS)]
            spectrum = self._spectra[row, column]
            pins.append(Pin(name, row, column, color, spectrum, self.position(row, column)))
        return pins

    def position(self, row: int, column: int) -> dict[str, float]:
        """Give as much as is known of where a pixel's centre is."""
        if self.place.kind == "pixels":
            return {}
        point = self.place.on_map(np.array([[column + 0.5, row + 0.5]]))
        found = dict(zip("xy", point[0].tolist(), strict=True))
        if self.place.kind == "degrees":
            longitude, latitude = self.place.in_degrees(point)[0].tolist()
            found |= {"latitude": latitude, "longitude": longitude}
        return found
