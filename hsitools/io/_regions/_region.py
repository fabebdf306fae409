"""A named outline, and the pixels that it holds."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hsitools._core.pixels import MISSING, BoolArray, FloatArray, IntArray
from hsitools._core.scale import warn
from hsitools.io._regions._place import Place

Polygons = list[list[FloatArray]]
"""Each polygon is a list of closed rings of points: its outline, then its holes."""

_ROUNDING = 0.002  # pixels: more than a trip to longitude and latitude and back moves a corner


class Patch(NamedTuple):
    """Some pixels of a scene: a box, and a mask of the box's shape."""

    rows: range
    columns: range
    mask: BoolArray

    def within(self, rows: range, columns: range) -> Patch:
        """Give the part that lies in a box. Its mask is a view of this one's."""
        rows, columns = _shared(self.rows, rows), _shared(self.columns, columns)
        top, left = rows.start - self.rows.start, columns.start - self.columns.start
        return Patch(rows, columns, self.mask[top : top + len(rows), left : left + len(columns)])


def _shared(first: range, second: range) -> range:
    return range(max(first.start, second.start), min(first.stop, second.stop))


def wound(rings: Iterable[FloatArray]) -> list[FloatArray]:
    """Close a polygon's rings. As RFC 7946 asks, the outline runs anticlockwise and holes don't."""
    result: list[FloatArray] = []
    for ring in rings:
        closed = ring if (ring[0] == ring[-1]).all() else np.vstack([ring, ring[0]])
        x, y = (closed - closed[0]).T
        area = x[:-1] @ y[1:] - x[1:] @ y[:-1]
        result.append(closed[::-1] if (area > 0 if result else area < 0) else closed)
    return result


@dataclass(frozen=True, eq=False)
class Region:
    """Named polygons on a scene.

    They are kept in the coordinates of their file, and the pixels are always worked out from
    those. So a region holds the same pixels before it is saved and after it is loaded.
    """

    name: str
    polygons: Polygons
    place: Place
    by_code: bool = False  # as opposed to drawn by a person
    feature: Mapping[str, Any] = field(default_factory=dict)  # what else its file says of it
    # Its key before any reprojection, whose last digits differ from one computer to another.
    key_in_file: str = ""

    @classmethod
    def of_corners(cls, name: str, corners: Any, place: Place, *, by_code: bool = False) -> Region:
        """Make a rectangle from two (row, column) corners, or a polygon from more."""
        try:
            points = np.array(corners, float)[:, ::-1]
        except (TypeError, ValueError, IndexError):
            points = np.empty(0)
        if points.shape[1:] != (2,) or len(points) < 2 or not np.isfinite(points).all():
            raise ValueError(
                f"corners is {corners!r:.80}: give two (row, column) pairs for a rectangle, "
                "such as [(10, 20), (15, 30)], or three or more for a polygon"
            )
        if len(points) == 2:
            (left, top), (right, bottom) = points.min(axis=0), points.max(axis=0)
            points = np.array([(left, top), (left, bottom), (right, bottom), (right, top)])
        region = cls(name, [wound([place.to_file(points)])], place, by_code)
        if not region.patch.mask.any():
            raise ValueError(
                "the region holds the centre of no pixel: make it larger, and keep it within the "
                "scene's {} rows and {} columns".format(*place.shape)
            )
        return region

    @cached_property
    def key(self) -> str:
        """A few letters that stand for its name and outline."""
        rings = [ring.tolist() for polygon in self.polygons for ring in polygon]
        return hashlib.sha256(ascii((self.name, rings)).encode()).hexdigest()[:16]

    @cached_property
    def in_pixels(self) -> Polygons:
        """The polygons as (column, row). Any that the projection does not reach are left out."""
        polygons = [[self.place.to_pixels(ring) for ring in rings] for rings in self.polygons]
        return [_tidied(rings) for rings in polygons if np.isfinite(np.vstack(rings)).all()]

    @cached_property
    def patch(self) -> Patch:
        """The pixels whose centres lie inside."""
        from rasterio import Affine, features

        points = np.vstack([rings[0] for rings in self.in_pixels] or [np.zeros(2)])
        size = self.place.shape[::-1]
        left, top = np.clip(np.floor(points.min(axis=0)), 0, size).astype(int).tolist()
        right, bottom = np.clip(np.ceil(points.max(axis=0)), 0, size).astype(int).tolist()
        mask = np.zeros((bottom - top, right - left), np.uint8)
        if mask.size:
            shapes = [
                {"type": "Polygon", "coordinates": [ring.tolist() for ring in rings]}
                for rings in self.in_pixels
            ]
            features.rasterize(shapes, out=mask, transform=Affine.translation(left, top))
        return Patch(range(top, bottom), range(left, right), mask.view(bool))

    def has_outline_of(self, other: Region) -> bool:
        """Say whether two regions have the same corners, but for rounding."""
        if self.key == other.key:
            return True
        if self.patch[:2] != other.patch[:2] or not (self.in_pixels and other.in_pixels):
            return False
        ours, theirs = (np.vstack(sum(region.in_pixels, [])) for region in (self, other))
        return ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=0, atol=_ROUNDING)


def _tidied(rings: list[FloatArray]) -> list[FloatArray]:
    """Put corners that were round numbers back on them, as an edge may run through centres."""
    rounded = [np.round(ring, 2) + 0.0 for ring in rings]
    return rounded if np.abs(np.vstack(rounded) - np.vstack(rings)).max() < _ROUNDING else rings


def class_names(regions: Sequence[Region], order: Sequence[str] = ()) -> list[str]:
    """List the names as in `order`, then as they appear. If all are numbers, they go by value."""
    present = dict.fromkeys(region.name for region in regions)
    names = [name for name in dict.fromkeys([*order, *present]) if name in present]
    all_numbers = all(re.fullmatch(r"-?\d+(\.\d+)?", name) for name in names)
    return sorted(names, key=float) if all_numbers else names


def own_pixels(regions: Sequence[Region]) -> list[Patch]:
    """Give each region's pixels, less those of any region on top of it.

    Later regions lie on earlier ones, and drawn regions on those that code added.
    """
    patches = [region.patch for region in regions]
    height = np.array([i - len(regions) * region.by_code for i, region in enumerate(regions)])
    boxes = [(rows.start, rows.stop, columns.start, columns.stop) for rows, columns, _ in patches]
    top, bottom, left, right = np.reshape(boxes, (-1, 4)).T
    result = []
    for i, patch in enumerate(patches):
        meets = (top < bottom[i]) & (bottom > top[i]) & (left < right[i]) & (right > left[i])
        own = patch._replace(mask=patch.mask.copy())
        for j in np.flatnonzero(meets & (height > height[i])):
            cover = patches[j].within(own.rows, own.columns)
            own.within(cover.rows, cover.columns).mask[cover.mask] = False
        result.append(own)
    return result


def label_map(regions: Sequence[Region], names: Sequence[str], shape: tuple[int, ...]) -> IntArray:
    """Give each pixel the position of its region's name among `names`, or else -1."""
    codes = {name: code for code, name in enumerate(names)}
    labels = np.full(shape, MISSING, np.intp)
    for region, (rows, columns, mask) in zip(regions, own_pixels(regions), strict=True):
        labels[rows.start : rows.stop, columns.start : columns.stop][mask] = codes[region.name]
    return labels


def warn_of_empty_classes(regions: Sequence[Region], file: str) -> None:
    """Report the classes that hold no pixel. They keep their codes, so that crops agree."""
    found = {region.name for region in regions if region.patch.mask.any()}
    if regions and not found:
        warn(f"{file}: none of its polygons holds a pixel of this scene. Is it of another place?")
    elif empty := [name for name in class_names(regions) if name not in found]:
        warn(f"{file}: no pixel of this scene is in {', '.join(map(repr, empty[:8]))}")
