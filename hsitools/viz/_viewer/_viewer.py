"""The viewer as Python sees it."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from pathlib import Path
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core.described import describe
from hsitools._core.files import PathName
from hsitools._core.pixels import FloatArray, IntArray
from hsitools._core.scale import warn
from hsitools.cube import Cube, Spectra
from hsitools.io._regions import _geojson
from hsitools.io._regions._place import Place
from hsitools.io._regions._region import Region, label_map, warn_of_empty_classes
from hsitools.viz._viewer import _edits
from hsitools.viz._viewer._look import Overlay
from hsitools.viz._viewer._scene import Scene
from hsitools.viz._viewer._still import still
from hsitools.viz._viewer._store import Marks
from hsitools.viz._viewer._widget import Link


def explore_scene(
    cube: Cube | ArrayLike,
    *,
    regions: PathName | None = None,
    overlay: ArrayLike | None = None,
    colors: Mapping[str, str] | None = None,
    label: str = "score",
    limits: tuple[float, float] | None = None,
    rgb: Sequence[float] | None = None,
    clip: float = 2,
    gamma: float = 1,
) -> Viewer:
    """Zoom into a cube, pin spectra, draw regions, and lay a map over it.

    Only what is in view is read, so the cube may be far larger than memory.

    Parameters
    ----------
    cube : Cube or array_like
        The scene. It needs neither wavelengths nor a map position.
    regions : str or Path, optional
        A GeoJSON file that keeps the regions. It is read if it exists, and written after every
        change. Another program's file is only read, and changes go to "NAME.edits.geojson" beside
        it. Without a file, the regions of a scene last until the kernel stops, and all its viewers
        share them. For two sets, such as training and test regions, use two files.
    overlay : array_like, optional
        A map of (rows, columns): whole numbers for classes, or floats for scores. It is see-through
        where it is NaN, or where the class is -1.
    colors : mapping of str to str, optional
        The name and colour of each class of the overlay, in the order of the codes.
    label : str
        What the overlay's scores are.
    limits : (float, float), optional
        The ends of their colour bar. By default, the 2nd and 98th percentiles.
    rgb : sequence of float, optional
        The wavelengths in nm to start with as red, green and blue, or one for a grey picture. For
        a cube without wavelengths, the bands' positions from 0. By default, true colour.
    clip : float
        Each band is stretched so that this percentage is black, and as much is full.
    gamma : float
        Above 1, it brightens the dark tones.

    Examples
    --------
    >>> viewer = explore_scene(Cube(np.arange(24).reshape(3, 4, 2), [660, 860], name="example"))
    >>> viewer.add_region("field", [(0, 1), (2, 3)])
    >>> viewer.labels.tolist()
    [[-1, 0, 0, -1], [-1, 0, 0, -1], [-1, -1, -1, -1]]
    >>> viewer.spectra["field"].tolist()
    [7.0, 8.0]
    """
    if isinstance(cube, str | Path):
        raise ValueError(f"got the name {str(cube)!r}: open it first, with hsitools.open_cube")
    place, given = Place.of(cube), describe(cube)
    if given.data.ndim == 2 and not given.has_bands:
        cube = Cube(given.data[..., np.newaxis], crs=place.crs, transform=place.transform)
    elif not isinstance(cube, Cube):
        cube = Cube(cast(Any, cube))
    if regions is not None and not hasattr(regions, "__fspath__") and not isinstance(regions, str):
        raise ValueError(f"regions is {regions!r:.60}: give a file name, such as 'regions.geojson'")
    above = None if overlay is None else Overlay(overlay, cube, colors, label, limits)
    path = None if regions is None else _geojson_name(regions)
    scene = Scene(cube, path, above, rgb, clip, gamma)
    if path is not None:
        warn_of_empty_classes(scene.store.marks.regions, path.name)
    return Viewer(scene)


def _geojson_name(path: PathName) -> Path:
    file = Path(path).expanduser()
    if file.suffix.lower() not in (".geojson", ".json"):
        raise ValueError(f"regions are kept as GeoJSON: end the name {file.name!r} with .geojson")
    return file


class Viewer:
    """A scene to look at and draw on. `explore_scene` makes it; leave it on a cell's last line.

    Its properties give what has been drawn so far. All of it works without a browser.
    """

    def __init__(self, _scene: Scene) -> None:
        self._scene = _scene
        self._link: Link | None = None

    @property
    def labels(self) -> IntArray:
        """A map of (rows, columns): the position of each pixel's class in `names`, or else -1."""
        marks = self._current().store.marks
        return label_map(marks.regions, marks.names, self._scene.place.shape)

    @property
    def names(self) -> list[str]:
        """The name of each class. Regions with one name are one class.

        The classes keep their order, but deleting a whole class lowers the codes of the later ones.
        """
        return list(self.colors)

    @property
    def colors(self) -> dict[str, str]:
        """The name and colour of each class, as `show_classes` and `show_map` take them."""
        return self._current().colors()

    @property
    def spectra(self) -> Spectra:
        """The mean of each class, with its number of pixels in the table. Gaps are left out."""
        return self._of_classes("mean")

    @property
    def spread(self) -> Spectra:
        """The standard deviation of each class."""
        return self._of_classes("spread")

    @property
    def pins(self) -> Spectra:
        """The pinned spectra. The table has each one's row and column, and its place on the map."""
        pins = self._scene.pins()
        table = {"row": [pin.row for pin in pins], "column": [pin.column for pin in pins]}
        places = {key: [pin.position[key] for pin in pins] for key in self._scene.position(0, 0)}
        return self._as_spectra({pin.name: pin.spectrum for pin in pins}, {**table, **places})

    def _current(self) -> Scene:
        """Give the scene, with any change that was made to its file from outside."""
        self._scene.store.refresh()
        self._warn_if_unsaved()
        return self._scene

    def _of_classes(self, statistic: str) -> Spectra:
        classes = self._current().classes(exact=True)
        rows = {name: getattr(summary, statistic) for name, (_, summary) in classes.items()}
        return self._as_spectra(rows, {"pixels": [pixels for pixels, _ in classes.values()]})

    def _as_spectra(self, rows: Mapping[str, FloatArray], table: Mapping[str, Any]) -> Spectra:
        import pandas as pd

        nm, fwhm = self._scene.wavelengths, self._scene.cube.fwhm
        data = np.reshape(list(rows.values()), (len(rows), len(nm)))
        return Spectra(data, nm, list(rows), pd.DataFrame(table), fwhm=fwhm)

    def add_region(self, name: str, corners: ArrayLike) -> None:
        """Add a region, unless one with this outline is there. Drawn regions stay on top of it.

        Parameters
        ----------
        name : str
            Its class.
        corners : array_like
            (row, column) pairs, where (0, 0) is the top left corner of the first pixel. Two make a
            rectangle: ``[(10, 20), (15, 30)]`` holds the pixels ``[10:15, 20:30]``. More make a
            polygon, which holds the pixels whose centres are inside it.
        """
        name = _edits.checked_name(name)
        region = Region.of_corners(name, corners, self._scene.place, by_code=True)
        self._change(lambda marks: _edits.with_region_by_code(marks, region))

    def remove_region(self, name: str) -> None:
        """Delete every region of a class. The Undo button brings them back.

        Parameters
        ----------
        name : str
            One of `names`.
        """
        regions = self._current().store.marks.regions
        keys = [region.key for region in regions if region.name == name]
        if not keys:
            raise ValueError(f"no region is named {name!r}: the names are {self.names}")
        self._change(lambda marks: _edits.without(marks, keys))

    def pin(self, row: int, column: int) -> None:
        """Pin a pixel's spectrum, as a click does.

        Parameters
        ----------
        row, column : int
            The pixel, counted from 0.
        """
        rows, columns = self._scene.place.shape
        is_whole = isinstance(row, Integral) and isinstance(column, Integral)
        if not (is_whole and 0 <= row < rows and 0 <= column < columns):
            raise ValueError(
                f"got row {row!r} and column {column!r}: give whole numbers, from 0 to {rows - 1} "
                f"and from 0 to {columns - 1}"
            )
        self._change(lambda marks: _edits.with_pin(marks, int(row), int(column)))

    def save(self, path: PathName) -> None:
        """Write the regions as GeoJSON. A damaged file, or another program's, is never replaced.

        If the file holds drawn regions that this viewer never had, a copy of it is kept.

        Parameters
        ----------
        path : str or Path
            A name that ends in .geojson.
        """
        self._scene.store.save_as(_geojson_name(path))

    def load(self, path: PathName, *, field: str | None = None) -> None:
        """Add the polygons of a GeoJSON file to the regions. See `io.read_regions`.

        Parameters
        ----------
        path : str or Path
            A file from `save`, QGIS or another program.
        field : str, optional
            The attribute that holds each polygon's class. By default, the likeliest.
        """
        document = _geojson.read_alone(Path(path).expanduser(), self._scene.place, field)
        self._change(lambda marks: _edits.with_regions(marks, document.regions, document.order))

    def _change(self, edit: Callable[[Marks], Marks]) -> None:
        self._scene.store.change(edit)
        self._warn_if_unsaved()

    def _warn_if_unsaved(self) -> None:
        if problem := self._scene.store.problem:
            warn(f"the regions are in memory, but not in their file: {problem}")

    def __repr__(self) -> str:
        return "<Viewer of {} rows × {} columns × {} bands>".format(*self._scene.cube.shape)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """Show the widget, with a still picture for readers who have no kernel."""
        self._link = self._link or Link(self._scene)
        self._scene.store.refresh()
        self._link.show_marks()
        widget, metadata = cast(Any, self._link.screen._repr_mimebundle_(**options))
        picture = b64encode(still(self._scene, self._link.frame)).decode()
        bundle = {**widget, "image/png": picture, "text/plain": repr(self)}
        return (bundle, metadata) if metadata else bundle  # only Colab needs any
