"""A map for a report: coordinates, a scale bar and a north arrow."""

from __future__ import annotations

from collections.abc import Mapping
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize, to_rgba
from matplotlib.offsetbox import AnchoredOffsetbox, DrawingArea
from matplotlib.patches import Circle, Polygon
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter
from matplotlib.transforms import Affine2D
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar
from numpy.typing import ArrayLike

from hsitools._core.described import describe
from hsitools._core.pairs import on_grid
from hsitools._core.pixels import FloatArray, as_float, as_labels, as_map
from hsitools._core.scale import warn
from hsitools.cube import Cube
from hsitools.io._regions._place import Place
from hsitools.viz import _key, _pictures
from hsitools.viz._figures import class_legend, color_bar
from hsitools.viz._style import MISSING_COLOR, plain
from hsitools.viz._viewer._look import natural_picture

_EQUATOR_RADIUS = 6_378_137.0  # m, WGS 84
_ECCENTRICITY_SQUARED = 0.00669437999014
_MOST_PIXELS = 3000  # along a side: a page at 300 dots an inch has no more
_LONGEST_LEGEND = 65
_LONGEST_LINE = 32  # letters, in a legend
_LEGEND_ROOM = (2.5, 4.0)  # inches; a new figure grows for a legend that needs more


def show_map(
    image: ArrayLike,
    like: Cube | None = None,
    *,
    ax: Axes | None = None,
    title: str = "",
    colors: Mapping[str, str] | None = None,
    label: str = "unknown",
    limits: tuple[float, float] | None = None,
    cmap: str = "viridis",
    missing: str = "no data",
    legend: bool = True,
) -> None:
    """Draw a picture, classes or scores with map coordinates, a scale bar and a north arrow.

    The arrow points to true north, which is seldom straight up. The bar gives the distance on the
    ground, across the middle of the map. It says so if the scale elsewhere is over 5% different.

    Parameters
    ----------
    image : array_like or Cube
        A picture of (rows, columns, 3), of bytes as from `composite` or of floats from 0 to 1; a
        map of whole class codes, with -1 where there is none; a map of floats; or a cube, which is
        shown in true colour if it can be.
    like : Cube, optional
        The cube whose map position the image has. It is not needed if the image has its own.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, in a new figure.
    title : str
        The text above the axes.
    colors : mapping of str to str, optional
        Each class's name and colour, in the order of the codes. By default they are numbered.
    label : str
        The name of the colour bar of scores. A quantity such as "radiance" gets its unit.
    limits : (float, float), optional
        The ends of the colour bar. By default, the 2nd and 98th percentiles.
    cmap : str
        The name of a Matplotlib colour map for scores.
    missing : str
        What the legend calls the code -1.
    legend : bool
        Whether to draw the key to the classes, or the colour bar.
    """
    place, values = _placed(image, like)
    colors = _key.class_colors(image, colors)
    is_cube = values.ndim == 3 and values.shape[2] > 1 and describe(image).has_bands
    step = -(-max(place.shape) // _MOST_PIXELS)
    values = values[::step, ::step]
    if is_cube:
        values = natural_picture(Cube(values, describe(image).wavelengths))
    values = as_map(values[..., 0] if values.shape[2:] == (1,) else values)
    if values.shape[2:] not in ((), (3,), (4,)):
        raise ValueError(f"the image has shape {values.shape}: give a map, a picture or a Cube")

    options: dict[str, Any] = {}
    entries: dict[str, str] = {}
    if values.ndim == 3:
        values = values if values.dtype == np.uint8 else _float_picture(values)
    elif _key.holds_classes(values, colors):
        codes = as_labels(values, "the map")
        key = _key.class_key(codes, colors)
        values, entries = _key.painted(codes, key), dict(key.values())
        if (codes < 0).any():
            values[codes < 0] = [*_pictures.as_bytes([MISSING_COLOR])[0], 255]
            entries.setdefault(missing, MISSING_COLOR)
        options = {"interpolation": "nearest"}
    else:
        ends = _pictures.limits(values, 2) if limits is None else _key.checked_limits(limits)
        options = {"norm": Normalize(*ends), "cmap": cmap}

    is_new = ax is None
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(figsize=(8, 5.6), layout="constrained")[1]
    drawn = _draw_in_place(ax, values, place, options)
    ax.set_title(plain(title))
    _label_axes(ax, place)
    _scale_bar(ax, place)
    _north_arrow(ax, place)
    if legend and values.ndim == 2:
        color_bar(ax, drawn, label)
    elif legend and len(entries) > _LONGEST_LEGEND:
        warn(f"the legend was left out: {len(entries)} classes are too many for one")
    elif legend and entries:
        class_legend(ax, {fill(name, _LONGEST_LINE): color for name, color in entries.items()})
        if is_new:
            _make_room_for_legend(ax)


def _float_picture(values: ArrayLike) -> FloatArray:
    """Cut a picture off at 0 and 1. Missing pixels are grey, as white could be snow or cloud."""
    picture = np.clip(as_float(values), 0, 1)
    picture[np.isnan(picture).any(axis=-1)] = to_rgba(MISSING_COLOR)[: picture.shape[2]]
    return picture


def _make_room_for_legend(ax: Any) -> None:
    """Enlarge a figure, so that a large legend does not squeeze the map or run off the page."""
    needed = ax.get_legend().get_window_extent().size / ax.figure.dpi
    extra = np.maximum(needed - _LEGEND_ROOM, 0)
    if extra.any():
        ax.figure.set_size_inches(ax.figure.get_size_inches() + extra)
        ax.set_anchor("N")


def _placed(image: ArrayLike, like: Cube | None) -> tuple[Place, Any]:
    """Give the position of an image, and its values in the order of that grid."""
    given, place = describe(image), Place.of(image if like is None else like)
    if place.kind != "degrees":
        lacks = "no map position" if place.transform is None else "no projection on the Earth"
        raise ValueError(
            f"{'the image' if like is None else 'the cube'} has {lacks}, so it has no scale or "
            "north. Pass a cube that has a crs and a transform, as in show_map(labels, cube), or "
            "draw rows and columns with show_picture, show_classes or show_band"
        )
    if like is not None:
        given = on_grid(given, describe(like), ("the image", "the cube"))
    if given.data.shape[:2] != place.shape:
        raise ValueError(
            f"the image has shape {given.data.shape}, and the cube has {place.shape} pixels: "
            "give the cube that the image was made from"
        )
    return place, given.data


def _draw_in_place(ax: Axes, values: Any, place: Place, options: Mapping[str, Any]) -> Any:
    """Draw an image so that the axes are its map's x and y, and a square on the ground is one."""
    rows, columns = place.shape
    drawn = ax.imshow(values, extent=(0, columns, rows, 0), origin="upper", **options)
    drawn.set_cmap(drawn.get_cmap().with_extremes(bad=MISSING_COLOR))
    to_map = np.reshape([*(place.transform or ()), 0, 0, 1], (3, 3))
    drawn.set_transform(Affine2D(to_map) + ax.transData)
    corners = place.on_map(np.array([(0, 0), (columns, 0), (columns, rows), (0, rows)]))
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)

    aspect = 1.0
    if place.projection.is_geographic:  # a degree of longitude shrinks towards the poles
        aspect = _metres(place, place.middle, (0, 1)) / _metres(place, place.middle, (1, 0))
    width, height = right - left, (top - bottom) * aspect
    side = max(height / 3 - width, 0) / 2  # a narrow strip needs room for the bar and the arrow
    above = max(width / 4 - height, 0) / 2 / aspect
    ax.set(xlim=(left - side, right + side), ylim=(bottom - above, top + above), aspect=aspect)
    return drawn


def _metres(place: Place, point: FloatArray, direction: tuple[int, int]) -> float:
    """Give the length on the ground of one unit of the map, at a point and in a direction."""
    step = 1e-5 if place.projection.is_geographic else 1.0
    ends = place.in_degrees(point + step * np.array([(0, 0), direction]))
    longitude, latitude = np.radians(ends).T
    radius = _EQUATOR_RADIUS / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
    x = radius * np.cos(latitude) * np.cos(longitude)
    y = radius * np.cos(latitude) * np.sin(longitude)
    z = radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(latitude)
    return float(np.linalg.norm(np.diff([x, y, z]))) / step


def _point(ax: Axes, across: float, up: float) -> FloatArray:
    """Give the map coordinates at some shares of the width and the height."""
    return ax.transLimits.inverted().transform([(across, up)])


def _label_axes(ax: Axes, place: Place) -> None:
    ax.spines[:].set_visible(True)
    ax.locator_params(nbins=4, steps=[1, 2, 5, 10])
    code = place.projection.to_epsg()
    system = f", EPSG:{code}" if code else ""
    unit = place.projection.units_factor[0]
    if unit.lower() == "degree":
        ax.set(xlabel=f"longitude{system}", ylabel="latitude")
        ax.xaxis.set_major_formatter(FuncFormatter(lambda x, _: _degrees(x, "EW")))
        ax.yaxis.set_major_formatter(FuncFormatter(lambda y, _: _degrees(y, "NS")))
    else:
        unit = {"metre": "m", "meter": "m", "foot": "ft"}.get(unit.lower(), unit)
        ax.set(xlabel=f"x ({unit}){system}", ylabel=f"y ({unit})")
        ax.ticklabel_format(style="plain", useOffset=False)
    ax.tick_params(labelsize="small")
    ax.tick_params("y", labelrotation=90)
    for text in ax.get_yticklabels():
        text.set_verticalalignment("center")


def _degrees(angle: float, sides: str) -> str:
    angle = round((angle + 180) % 360 - 180, 8)
    return f"{abs(angle):.10g}°{'' if angle % 180 == 0 else sides[int(angle < 0)]}"


def _scale_bar(ax: Axes, place: Place) -> None:
    """Add a bar of a round length, at most a third as long as the map is wide."""
    metres = _metres(place, place.middle, (1, 0))
    longest = metres * np.ptp(ax.get_xlim()) / 3
    if not longest > 0:  # the middle of the map is off the Earth
        return
    power = 10.0 ** np.floor(np.log10(longest))
    length = max(size * power for size in (1, 2, 5) if size * power <= longest * (1 + 1e-9))
    text = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    corners = [_point(ax, across, up) for across in (0.02, 0.98) for up in (0.02, 0.98)]
    if not all(abs(_metres(place, corner, (1, 0)) / metres - 1) < 0.05 for corner in corners):
        text += " at the centre"
    thickness = np.ptp(ax.get_xlim()) / 100 / float(ax.get_aspect())
    spacing = {"pad": 0.35, "borderpad": 0.5, "sep": 3, "size_vertical": thickness}
    bar = AnchoredSizeBar(
        ax.transData, length / metres, text, "lower left", fontproperties={"size": 10}, **spacing
    )
    bar.patch.set(alpha=0.85, linewidth=0)
    ax.add_artist(bar)


def _north_arrow(ax: Axes, place: Place) -> None:
    """Add an arrow along the meridian that passes through its own corner of the map."""
    for point in (_point(ax, 0.93, 0.92), place.middle):
        degrees = place.in_degrees(point)
        south, north = place.from_degrees(degrees + [(0, -1e-4), (0, 0)])
        across, up = (north - south) * [1, float(ax.get_aspect())]
        if np.hypot(across, up) > 0:
            break
    else:
        return
    turn = Affine2D().rotate(np.arctan2(up, across) - np.pi / 2).translate(19, 19)
    area = DrawingArea(38, 38)
    area.add_artist(Circle((19, 19), 19, facecolor="white", alpha=0.85, linewidth=0))
    tip_first = [(0, 6), (-5.5, -15), (0, -10), (5.5, -15)]
    area.add_artist(Polygon(turn.transform(tip_first), color="black", linewidth=0, gid="north"))
    x, y = turn.transform((0, 11.5))
    area.add_artist(Text(x, y, "N", ha="center", va="center_baseline", size=10, color="black"))
    ax.add_artist(AnchoredOffsetbox("upper right", child=area, pad=0, frameon=False))
