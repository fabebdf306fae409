"""Explorers of the ERTS programs: spatial clustering, registration, and a threshold of change."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from hsitools import accuracy, change, clustering
from hsitools._core.colors import cluster_colors
from hsitools._core.pixels import as_float
from hsitools.cube import Cube
from hsitools.viz import _pictures
from hsitools.viz._explorers._canvas import Canvas
from hsitools.viz._explorers._explorer import Explorer, Frame, slider
from hsitools.viz._figures import class_legend
from hsitools.viz._style import COLORS, MISSING_COLOR


def explore_spatial(image: Cube, *, truth: ArrayLike | None = None) -> Explorer:
    """Make the four decisions of `clustering.spatial`.

    Parameters
    ----------
    image : Cube
        The image to cluster.
    truth : array_like of int, optional
        The true class of each pixel, (rows, columns). With it, you see the score too.
    """
    with Canvas.drawing([1, 1]) as canvas:
        left, right = canvas.axes
        canvas.image_axes(left, image.shape, "Boundaries (black) and areas")
        canvas.image_axes(right, image.shape, f"{image.name}\nclasses (grey: unclassified)")

    @lru_cache(maxsize=1)  # the radius plays no part until the pixels are classified
    def classes(boundary: float, window: int, merge: float) -> clustering.Classes:
        return clustering.spatial(image, boundary=boundary, window=window, merge=merge)

    def draw(boundary: float, window: int, merge: float, radius: float) -> Frame:
        blocked = clustering.boundary_map(image, threshold=boundary)
        text = f"{blocked.mean():.0%} boundaries. "
        areas = labels = np.full(blocked.shape, -1)
        try:
            found = classes(boundary, window, merge)
            areas, labels = np.asarray(found.areas), found.labels
            if radius != found.statistics.radius:
                labels = found.statistics.classify(image, radius=radius)
            text += f"{len(found.centers)} classes; {np.mean(labels < 0):.0%} unclassified."
            if truth is not None:
                share = np.mean(clustering.name_clusters(labels, truth) == truth)
                text += f"\n{share:.0%} of the pixels are right, with the best names."
        except ValueError as error:
            text += f"No result: {error}."
        colors = cluster_colors(max(areas.max(), labels.max()) + 1)
        outlined = _pictures.class_picture(areas, colors)
        outlined[areas < 0], outlined[blocked] = 255, 0
        return Frame(
            canvas.render({left: outlined, right: _pictures.class_picture(labels, colors)}), text
        )

    controls = {
        "boundary": slider("boundary", 1.7, 0.8, 6, 0.1),
        "window": slider("window", 3, 2, 12),
        "merge": slider("merge", 2, 0.5, 10, 0.1),
        "radius": slider("radius", 2.5, 0.5, 10, 0.1),
    }
    return Explorer(draw, controls)


def explore_registration(reference: Cube, moving: Cube) -> Explorer:
    """Turn and shift one image's boundaries by hand, until they lie on the other's.

    Parameters
    ----------
    reference : Cube
        The image that stays still.
    moving : Cube
        The image that you turn and shift, with the same number of rows and columns.
    """
    fixed, loose = (
        clustering.boundary_map(cube, threshold=2) & np.isfinite(cube.data).all(axis=-1)
        for cube in (reference, moving)
    )
    colors = {"neither": "white", "fixed": COLORS[4], "moving": COLORS[1], "both": "black"}
    with Canvas.drawing([1], height=420) as canvas:
        (image,) = canvas.axes
        canvas.image_axes(image, fixed.shape, f"{reference.name}: boundaries")
        class_legend(image, colors)

    def draw(angle: float, down: float, right: float) -> Frame:
        moved = change.Registration(angle, (down, right)).apply(loose, order=0) == 1
        both = np.count_nonzero(fixed & moved)
        text = f"{both:,} pixels coincide: {both / max(moved.sum(), 1):.0%} of the moving ones."
        return Frame(
            canvas.render({image: _pictures.class_picture(fixed + 2 * moved, colors)}), text
        )

    controls = {
        "angle": slider("angle (°)", 0, -6, 6, 0.25),
        "down": slider("down", 0, -20, 20),
        "right": slider("right", 0, -20, 20),
    }
    return Explorer(draw, controls, columns=1)


def explore_change(
    detection: change.Detection, *, truth: ArrayLike | None = None, title: str = ""
) -> Explorer:
    """Move the threshold on a magnitude of change, as a multiple of the automatic one.

    Parameters
    ----------
    detection : change.Detection
        The result of a detection of change, with its magnitude and automatic threshold.
    truth : array_like of int, optional
        A map that is 1 for changed, 0 for unchanged and -1 for unknown. With it, you see kappa, the
        misses and the false alarms too.
    title : str
        The text above the map.
    """
    magnitude = as_float(detection.magnitude)
    known, top = np.isfinite(magnitude), 4 * (detection.threshold or 1)
    colors = {"unchanged": "white", "changed": "black"}
    if truth is not None:
        colors |= {"missed": COLORS[4], "false alarm": COLORS[5]}
    with Canvas.drawing([1, 1.1]) as canvas:
        plot, image = canvas.axes
        plot.hist(magnitude[known], bins=60, range=(0, top), log=True, color=MISSING_COLOR)
        plot.set(xlabel="magnitude of change", ylabel="pixels")
        cursor = canvas.live(plot.axvline(0, color="black"))
        canvas.image_axes(image, magnitude.shape, title)
        class_legend(image, colors, below=True)

    def draw(factor: float) -> Frame:
        limit = factor * detection.threshold
        cursor.set_xdata([limit] * 2)
        codes = np.where(known, magnitude > limit, -1)
        text = f"Threshold {limit:.1f}: {np.mean(codes[known]):.1%} of the pixels changed."
        if truth is not None:
            text += f" Kappa {accuracy.confusion(truth, codes).kappa:.2f}."
            codes = np.where(known & (np.asarray(truth) == 1 - codes), codes + 2, codes)
        return Frame(canvas.render({image: _pictures.class_picture(codes, colors)}), text)

    return Explorer(draw, {"factor": slider("× automatic", 1, 0.1, 4, 0.05)}, columns=1)
