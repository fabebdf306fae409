"""A still picture of a viewer, for readers who have no kernel."""

from __future__ import annotations

from collections.abc import Sequence
from io import BytesIO
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from hsitools.viz import _figures
from hsitools.viz._explorers._canvas import WIDTH
from hsitools.viz._style import axis_label, plain
from hsitools.viz._viewer._look import SCORE_COLORS
from hsitools.viz._viewer._scene import Frame, Scene

_LONGEST_LEGEND = 12
_LONGEST_NAME = 16  # letters, in the key to an overlay


def still(scene: Scene, frame: Frame) -> bytes:
    """Draw the whole scene with its marks, beside their spectra, as a PNG."""
    figure = Figure((WIDTH / 100, 4.0), dpi=100, layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(6, 5))
    _draw_scene(left, scene, frame)
    _draw_spectra(right, scene)
    overlay = scene.overlay
    if overlay is not None and not overlay.has_classes:
        colors = ScalarMappable(Normalize(*overlay.ends), SCORE_COLORS)
        _figures.color_bar(left, colors, overlay.label)
    elif overlay is not None and 0 < len(overlay.key) <= 2 * _LONGEST_LEGEND:
        names, swatches = zip(*overlay.key.values(), strict=True)
        entries = dict(zip(_shortened(names), swatches, strict=True))
        _figures.class_legend(left, entries, below=True)
    file = BytesIO()
    figure.savefig(file, format="png", dpi=100)
    return file.getvalue()


def _shortened(names: Sequence[str]) -> list[str]:
    """Fit names into a legend. Those that begin alike are wrapped, as a cut would make them one."""
    cut = [name[:_LONGEST_NAME] for name in names]
    return [
        short if cut.count(short) == 1 else fill(name, _LONGEST_NAME, break_long_words=False)
        for name, short in zip(names, cut, strict=True)
    ]


def _draw_scene(ax: Axes, scene: Scene, frame: Frame) -> None:
    rows, columns = scene.place.shape
    extent = (0, columns, rows, 0)
    aspect = 1 if 1 / 8 < rows / columns < 8 else "auto"
    ax.imshow(frame.picture, extent=extent, interpolation="nearest")
    if frame.overlay is not None:
        ax.imshow(frame.overlay, extent=extent, interpolation="nearest", alpha=0.6)
    halo, colors = [withStroke(linewidth=3.5, foreground="white")], scene.colors()
    for region in scene.store.marks.regions:
        for ring in sum(region.in_pixels, []):
            ax.plot(*ring.T, color=colors[region.name], linewidth=1.5, path_effects=halo)
    for pin in scene.pins():
        centre = pin.column + 0.5, pin.row + 0.5
        ax.plot(*centre, "o", color=pin.color, markeredgecolor="white")
        ax.annotate(pin.name, centre, (4, 4), textcoords="offset points", path_effects=halo)
    ax.set(xlim=(0, columns), ylim=(rows, 0), aspect=aspect)
    ax.set_title("" if frame.done == 1 else f"a preview, from {frame.done:.0%} of the scene")
    _figures.label_image(ax)


def _draw_spectra(ax: Axes, scene: Scene) -> None:
    lines, colors = [], scene.colors()
    marker = _figures.spectrum_marker(len(scene.wavelengths))
    for name, (_, summary) in scene.classes(exact=False).items():
        x, mean = _figures.spectrum_line(scene.wavelengths, summary.mean)
        _, spread = _figures.spectrum_line(scene.wavelengths, summary.spread)
        ax.fill_between(x, mean - spread, mean + spread, color=colors[name], alpha=0.2, linewidth=0)
        lines.append((ax.plot(x, mean, color=colors[name], marker=marker)[0], name))
    for pin in scene.pins():
        x, values = _figures.spectrum_line(scene.wavelengths, pin.spectrum)
        line = ax.plot(x, values, "--", color=pin.color, marker=marker, linewidth=1.5)[0]
        lines.append((line, pin.name))
    has_nm = scene.cube.wavelengths is not None
    ax.set_xlabel(_figures.WAVELENGTH_LABEL if has_nm else "band")
    ax.set_ylabel(axis_label(scene.cube.quantity))
    if not lines:
        words = "Run this cell to zoom,\npin spectra and draw regions."
        ax.text(0.5, 0.5, words, ha="center", va="center", transform=ax.transAxes)
        ax.set_yticks([])
        ax.update_datalim(np.column_stack([scene.wavelengths, 0 * scene.wavelengths]))
        ax.autoscale_view()
    elif len(lines) <= _LONGEST_LEGEND:
        names = [plain(name[:24]) for _, name in lines]
        ax.legend([line for line, _ in lines], names, handlelength=1.4, fontsize="small")
