"""From a control's move to an encoded frame, beside recomputing and redrawing with Matplotlib."""

from collections.abc import Callable
from functools import partial
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from measure import heading, row, timed
from methods import scene

from hsitools import Cube, change, datasets, radiometry, viz

Maker = Callable[[], viz.Explorer]


def makers() -> dict[str, Maker]:
    """The explorers that take any cube get the benchmark's. The rest get their lessons' data."""
    cube, lake, coast = Cube(*scene()), datasets.simulated_lake(), datasets.simulated_coast()
    ice = radiometry.reflectance_cube(lake.dn, sun=lake.sun)
    early, late = (datasets.simulated_farmland(later=later).cube for later in (False, True))
    alps, library = datasets.simulated_alps(), datasets.simulated_valley().library
    leaves = datasets.simulated_leaves()
    nm = leaves.wavelengths
    plain = "bands", "composite", "pixels", "kmeans"
    return {name: partial(getattr(viz, f"explore_{name}"), cube) for name in plain} | {
        "denoising": partial(viz.explore_denoising, Cube(cube.data[:150, :150], cube.wavelengths)),
        "sun": partial(viz.explore_sun, lake.dn, "2004-03-27 04:56", 31, 81.57),
        "thresholds": partial(viz.explore_thresholds, ice),
        "path": partial(viz.explore_path, ice),
        "lloyd": partial(viz.explore_lloyd, ice),
        "calibration": partial(viz.explore_calibration, coast.radiance, *truth_of(coast)),
        "spatial": partial(viz.explore_spatial, early),
        "registration": partial(viz.explore_registration, early, late),
        "change": partial(viz.explore_change, change.detect(early, late)),
        "hull": partial(viz.explore_hull, alps.avhrr),
        "transect": partial(viz.explore_transect, {"snow": alps.snow}, alps.elevation),
        "mixture": partial(viz.explore_mixture, [0.5, 0.7], [1, 1], {"soil": [0, 0.4]}, [630, 860]),
        "brightness": partial(viz.explore_brightness, library),
        "shoulders": partial(viz.explore_shoulders, library, (2100, 2270)),
        "indices": partial(
            viz.explore_indices, leaves.data[:, ::10], nm[::10], leaves.table["water"]
        ),
        "derivative": partial(viz.explore_derivative, leaves[0][:400], leaves[1][:400], nm[:400]),
    }


def truth_of(coast: Any) -> tuple[Any, Any]:
    return coast.truth.rrs, coast.truth.chlorophyll


def settings(control: Any) -> list[Any]:
    """Give up to five values across a control's range."""
    if hasattr(control, "options"):
        return [value for _, value in control.options[:: max(len(control.options) // 4, 1)]]
    return [type(control.value)(x) for x in np.linspace(control.min, control.max, 5)]


def main() -> None:
    plt.switch_backend("agg")
    heading("Explorers", "Explorer", "Median move", "Slowest move", "Afresh", "Ratio (target 5×)")
    for name, make in makers().items():
        afresh, _ = timed(make)  # it computes everything, and draws a new figure
        explorer, moves = make(), []
        for key, control in explorer._controls.items():
            for value in settings(control):
                moves.append(timed(partial(explorer.set, **{key: value}), 1, rest=0)[0])
            explorer.reset()
        typical = float(np.median(moves))
        times = (f"{1000 * seconds:.0f} ms" for seconds in (typical, max(moves), afresh))
        row(name, *times, f"{afresh / typical:.0f}×")
