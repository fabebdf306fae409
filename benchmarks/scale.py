"""MNF and unmixing of a 4 GB ENVI cube, from disk to disk. It needs 9 GB of temporary space."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import dask.array
import numpy as np
from measure import heading, peak_megabytes, row
from methods import scene

from hsitools import Cube, io, open_cube, reduction, unmixing


def stream(job: Callable[[Cube], np.ndarray], cube: Cube, path: Path) -> None:
    io.write_cube(path, job(cube), progress=False)


def main() -> None:
    tile, nm = scene()
    five = unmixing.vca(tile, 5).spectra
    heading("A 4 GB cube", "Job", "Time", "Peak allocated (target 1000 MB)")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        whole = dask.array.tile(dask.array.from_array(tile, (50, -1, -1)), (10, 4, 1))
        io.write_cube(folder / "scene.bil", Cube(whole, nm), progress=False)
        cube = open_cube(folder / "scene.bil", chunks="auto")
        jobs = {
            "MNF, fit and denoise": lambda x: reduction.MNF(10).fit(x).denoise(x),
            "fcls": lambda x: unmixing.fcls(x, five),
        }
        for title, job in jobs.items():
            began = time.perf_counter()
            peak = peak_megabytes(partial(stream, job, cube, folder / "out.img"))
            row(title, f"{time.perf_counter() - began:.0f} s", f"{peak:.0f} MB")
            corner = open_cube(folder / "out.img", window=np.s_[-500:, -500:])
            np.testing.assert_allclose(corner, job(tile), atol=0.02 * float(corner.data.max()))
