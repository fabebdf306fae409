"""Read and write regions as GeoJSON (RFC 7946), and read the older form that QGIS writes.

Our files have a member "hsitools" with the version of the format and the kind of coordinates.
They are longitude and latitude, unless the scene has none: see `Place.kind`.
"""

from __future__ import annotations

import errno
import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from hsitools._core.files import replacing
from hsitools._core.pixels import FloatArray
from hsitools._core.scale import warn
from hsitools.io._regions._names import class_field, name_of
from hsitools.io._regions._place import DEGREES, Place, reprojected
from hsitools.io._regions._region import Polygons, Region, warn_of_empty_classes, wound

VERSION = 1
Convert = Callable[[FloatArray], FloatArray]
_NO_AREA = ("Point", "MultiPoint", "LineString", "MultiLineString")
_ADVICE = "In QGIS, use Export > Save Features As, with the format GeoJSON"


@dataclass
class Document:
    """What a file holds. All but the regions is only carried along, so that none of it is lost."""

    regions: Sequence[Region] = ()
    is_ours: bool = True  # whether it can be written back as it was
    hidden: Sequence[str] = ()  # the keys of regions in another file, which were deleted
    other_features: Sequence[Any] = ()
    members: Mapping[str, Any] = field(default_factory=dict)
    order: Sequence[str] = ()  # of the classes' codes, with the names that were deleted
    scene: str = ""  # the name of the scene that it was begun on, if that had no position


def edits_file(path: Path) -> Path:
    """Name the file that holds a viewer's changes to another program's file."""
    return path.with_suffix(".edits.geojson")


def read_alone(path: Path, place: Place, field: str | None) -> Document:
    """Like `read`, but warn if the file does not hold all that a viewer of it shows."""
    document = read(path, place, field)
    advice = "To put all the regions in one file, use viewer.save with a new name"
    if not document.is_ours and edits_file(path).exists():
        warn(f"{path.name} was read without the changes in {edits_file(path).name}. {advice}")
    elif path.name.endswith(".edits.geojson"):
        warn(f"{path.name} holds only the changes to another file. {advice}")
    warn_of_empty_classes(document.regions, path.name)
    return document


def read(path: Path, place: Place, field: str | None = None) -> Document:
    """Read the polygons of a file onto a scene."""
    try:
        return _document(_loaded(path), place, field, path.name)
    except ValueError as error:
        raise ValueError(f"cannot read regions from {path}: {error}") from None


def _loaded(path: Path) -> dict[str, Any]:
    """Give a file as a collection of features, though it may be one feature or a bare shape."""
    try:
        top = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise ValueError(
            f"it is damaged, or is not GeoJSON ({error}). It was left as it is: repair it, or "
            f"choose another name. {_ADVICE}"
        ) from None
    kind = top.get("type") if isinstance(top, dict) else None
    if kind in ("Polygon", "MultiPolygon", "GeometryCollection"):
        return {"features": [{"geometry": top}], "crs": top.get("crs")}
    if kind == "Feature":
        return {"features": [top], "crs": top.get("crs")}
    features = top.get("features") if kind == "FeatureCollection" else None
    if not isinstance(features, list) or not all(isinstance(one, dict) for one in features):
        raise ValueError(f"it is JSON, but holds no list of GeoJSON features. {_ADVICE}")
    return top


def _record(top: Mapping[str, Any]) -> Mapping[str, Any]:
    """Give our own member of a file, which is empty for another program's."""
    if "hsitools" not in top:
        return {}
    record = top["hsitools"]
    version = record.get("version") if isinstance(record, dict) else None
    if isinstance(version, int) and version > VERSION:
        raise ValueError(f"it has version {version} of the format: update hsitools to read it")
    if version != VERSION or record.get("coordinates") not in ("degrees", "map", "pixels"):
        raise ValueError(f"it is damaged: its member 'hsitools' is {record!r:.80}")
    return record


def _document(top: dict[str, Any], place: Place, field: str | None, file: str) -> Document:
    record, crs = _record(top), _declared_crs(top.get("crs"))
    shapes = [(feature, list(_polygons(feature.get("geometry")))) for feature in top["features"]]
    others = [feature for feature, polygons in shapes if not polygons]
    shapes = [(feature, polygons) for feature, polygons in shapes if polygons]
    if skipped := sum(bool(feature.get("geometry")) for feature in others):
        warn(f"{file}: {skipped} of its features are not polygons, and were left out")

    points = np.vstack([rings[0] for _, polygons in shapes for rings in polygons] or [np.zeros(2)])
    convert = _conversion(record, crs, points, place, file) if shapes else np.asarray
    table = [_properties(feature) for feature, _ in shapes]
    field = "name" if record and field is None else class_field(table, field, file)
    regions = []
    for (feature, polygons), row in zip(shapes, table, strict=True):
        converted = [wound(map(convert, rings)) for rings in polygons]
        if not all(np.isfinite(ring).all() for rings in converted for ring in rings):
            raise ValueError("some of its corners lie outside the projection that it is in")
        rest = {key: value for key, value in feature.items() if key not in ("geometry", "bbox")}
        by_code = row.get("added_by") == "code"
        name = name_of(row.get(field or ""))
        key_in_file = Region(name, polygons, place).key
        regions.append(Region(name, converted, place, by_code, rest, key_in_file))

    is_ours = record.get("coordinates") == place.kind and crs in (None, DEGREES)
    hidden, order = _texts(record.get("hidden")), _texts(record.get("order"))
    scene = str(record.get("scene", ""))
    if regions and scene and place.name not in ("", scene):
        warn(
            f"{file} was drawn on {scene!r}, and this scene is {place.name!r}. Unless they show "
            "the same ground, give each its own file"
        )
    members = {key: value for key, value in top.items() if key not in ("features", "bbox", "crs")}
    return Document(regions, is_ours, hidden, others, members, order, scene)


def _texts(member: Any) -> list[str]:
    return list(map(str, member)) if isinstance(member, list) else []


def _properties(feature: Mapping[str, Any]) -> Mapping[str, Any]:
    properties = feature.get("properties")
    return properties if isinstance(properties, dict) else {}


def _polygons(geometry: Any) -> Iterator[list[FloatArray]]:
    """Give the rings of each polygon in a geometry, without heights."""
    try:
        if geometry is None or geometry["type"] in _NO_AREA:
            return
        if geometry["type"] == "GeometryCollection":
            for part in geometry["geometries"]:
                yield from _polygons(part)
            return
        parts = geometry["coordinates"]
        for rings in {"Polygon": [parts], "MultiPolygon": parts}[geometry["type"]]:
            arrays = [np.array([point[:2] for point in ring], float) for ring in rings if ring]
            for ring in arrays:
                if len(np.unique(ring, axis=0)) < 3 and len(ring) < 4:
                    raise ValueError("too few corners")
                if ring.shape[1:] != (2,) or not np.isfinite(ring).all():
                    raise ValueError("not pairs of numbers")
            if arrays:
                yield arrays
    except (KeyError, TypeError, ValueError, OverflowError):
        raise ValueError(f"it is damaged: {geometry!r:.80} is not a polygon") from None


def _declared_crs(member: Any) -> str | None:
    """Read the "crs" member of the 2008 standard, which QGIS writes unless it is told not to."""
    from rasterio.crs import CRS

    if member is None:
        return None
    about = _properties(member) if isinstance(member, dict) else {}
    name = str(about.get("name", f"EPSG:{about.get('code')}"))
    if re.search(r"(?i)CRS:?84h?$", name):
        return DEGREES
    if not (code := re.search(r"(?i)(EPSG|ESRI)[:/](?:[\d.]*[:/])?(\d+)$", name)):
        raise ValueError(f"its projection, {member!r:.100}, is unknown: export it as EPSG:4326")
    crs = f"{code[1].upper()}:{code[2]}"
    CRS.from_user_input(crs)  # an unknown code raises a ValueError
    return crs


def _conversion(
    record: Mapping[str, Any], crs: str | None, points: FloatArray, place: Place, file: str
) -> Convert:
    """Choose how to bring a file's points into the coordinates of a scene's `kind`."""
    kind = record.get("coordinates")
    if kind == "pixels":
        if record.get("shape") != list(place.shape):
            raise ValueError(
                f"it was drawn on a scene of {record.get('shape')} pixels with no map position, "
                f"and this one has {list(place.shape)}: give each scene its own file"
            )
        return lambda ring: place.to_file(ring * [1, -1])
    if kind == place.kind == "map":
        return np.asarray

    like_degrees = bool((np.abs(points) <= [360, 90]).all())
    if place.kind == "degrees":
        if crs not in (None, DEGREES):
            return lambda ring: reprojected(ring, crs, DEGREES)
        if like_degrees and kind != "map":
            return np.asarray
        warn(
            f"{file}: it is not in longitude and latitude, so it was taken to be in the cube's crs"
        )
        return place.in_degrees

    pixels = place.to_pixels(points)
    on_scene = ((pixels >= 0) & (pixels <= place.shape[::-1])).all(axis=1).any()
    if kind is None and on_scene:
        meaning = "x as the column and y as minus the row" if place.kind == "pixels" else "its own"
        warn(f"{file}: the cube has no projection, so the coordinates were taken with {meaning}")
        return np.asarray
    raise ValueError(
        "its polygons are on a map, and this cube has no map position to match them to: "
        "give the cube a crs and a transform"
    )


def check_replaceable(path: Path) -> None:
    """Refuse to write over anything but a sound file of our own."""
    try:
        if not path.is_file():
            return
        top = _loaded(path)
        if _record(top):
            for feature in top["features"]:
                list(_polygons(feature.get("geometry")))
            return
    except ValueError:
        pass
    reason = "this file is damaged, or is from another program, so it stays: choose another name"
    raise FileExistsError(errno.EEXIST, reason, str(path))


def write(path: Path, document: Document, place: Place) -> None:
    """Save regions, one feature a line."""
    record: dict[str, Any] = {"version": VERSION, "coordinates": place.kind}
    if place.kind == "pixels":
        record["shape"] = list(place.shape)
        record["scene"] = document.scene if document.scene and document.regions else place.name
    if document.order:
        record["order"] = list(document.order)
    if document.hidden:
        record["hidden"] = list(document.hidden)
    head = json.dumps({"type": "FeatureCollection", **document.members, "hsitools": record})
    features = [*map(_feature, document.regions), *document.other_features]
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    text = f'{head[:-1]}, "features": [\n{lines}\n]}}\n'
    check_replaceable(path)
    with replacing(path) as draft:
        draft.write_bytes(text.encode("utf-8", "backslashreplace"))


def _feature(region: Region) -> dict[str, Any]:
    properties = {**_properties(region.feature), "name": region.name}
    properties.pop("added_by", None)
    if region.by_code:
        properties["added_by"] = "code"
    rest = {key: value for key, value in region.feature.items() if key not in ("type", "crs")}
    geometry = _geometry(region.polygons)
    return {"type": "Feature", **rest, "properties": properties, "geometry": geometry}


def _geometry(polygons: Polygons) -> dict[str, Any]:
    parts = [[ring.tolist() for ring in rings] for rings in polygons]
    if len(parts) == 1:
        return {"type": "Polygon", "coordinates": parts[0]}
    return {"type": "MultiPolygon", "coordinates": parts}
