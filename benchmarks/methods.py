"""Each method beside its peer, on 500 × 500 × 100 float32 of real spectra."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import spectral
from measure import heading, peak_megabytes, race, row, timed
from scipy.optimize import nnls
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA

from hsitools import clustering, datasets, reduction, spectra, unmixing


class Job(NamedTuple):
    """`gap` measures how far our result is from the peer's, and must be under `allowed`."""

    name: str
    target: float
    ours: Callable[[np.ndarray], Any]
    peer: Callable[[np.ndarray], Any]
    gap: Callable[[Any, Any], float]
    allowed: float


def scene(rows: int = 500) -> tuple[np.ndarray, np.ndarray]:
    """Tile every other band of Indian Pines, and add noise of 10 DN."""
    cube = datasets.indian_pines()
    wavelengths = np.asarray(cube.wavelengths)[::2]
    order = np.argsort(wavelengths)
    tiles = np.tile(cube.data[..., ::2][..., order], (rows // 145 + 1, 4, 1))[:rows, :500]
    noise = np.random.default_rng(0).standard_normal(tiles.shape, np.float32)
    return np.ascontiguousarray(tiles + 10 * noise), wavelengths[order]


def table(data: np.ndarray) -> np.ndarray:
    return data.reshape(-1, data.shape[-1])


def largest(ours: np.ndarray, theirs: np.ndarray) -> float:
    return float(np.abs(ours - theirs.reshape(ours.shape)).max())


def nnls_per_pixel(data: np.ndarray, endmembers: np.ndarray) -> np.ndarray:
    weight = 1e4 * endmembers.max()  # a heavy extra band asks for a sum of 1
    matrix = np.vstack([endmembers.T, np.full(len(endmembers), weight)])
    return np.array([nnls(matrix, np.append(pixel, weight))[0] for pixel in table(data)])


def spectral_mnf(data: np.ndarray) -> np.ndarray:
    noise = spectral.noise_from_diffs(data, direction="right")
    return spectral.mnf(spectral.calc_stats(data), noise).denoise(data, num=10)


def jobs(data: np.ndarray, nm: np.ndarray) -> list[Job]:
    five = unmixing.vca(data[:145, :145], 5).spectra.astype(float)
    return [
        Job(
            "fcls",
            20,
            lambda x: unmixing.fcls(x, five),
            lambda x: nnls_per_pixel(x, five),
            largest,
            1e-4,
        ),
        Job(
            "Continuum removal",
            50,
            lambda x: spectra.remove_continuum(x, nm),
            lambda x: spectral.remove_continuum(x, nm),
            largest,
            1e-4,
        ),
        Job(
            "k-means",
            8,
            lambda x: clustering.kmeans(x, 10),
            lambda x: KMeans(10, random_state=0).fit(table(x)),
            lambda a, b: a.inertia / b.inertia_ - 1,
            0.01,
        ),
        Job(
            "MNF",
            4,
            lambda x: reduction.MNF(10).fit(x).denoise(x),
            spectral_mnf,
            lambda a, b: largest(a, b) / b.mean(),
            1e-3,
        ),
        Job(
            "Spectral angle",
            4,
            lambda x: spectra.spectral_angle(x, five),
            lambda x: spectral.spectral_angles(x, five),
            largest,
            2e-3,
        ),
        Job(
            "PCA",
            1.3,
            lambda x: reduction.PCA(10).fit_transform(x),
            lambda x: PCA(10).fit_transform(table(x)),
            lambda a, b: largest(np.abs(a[..., :3]), np.abs(b[:, :3])) / b.max(),
            1e-2,
        ),
    ]


def size_of(result: Any) -> float:
    return float(getattr(result, "labels", result).nbytes / 1e6)


def main() -> None:
    (data, nm), tenfold = scene(), scene(5000)[0]
    columns = "First call", "Time", "Peer", "Ratio", "Target", "Gap", "Peak MB"
    heading("Methods", "Job", *columns, "Time at 10× pixels", "Working MB, 1× and 10×")
    for job in jobs(data, nm):
        first, _ = timed(partial(job.ours, data), 1)
        (ours, result), (theirs, expected) = race(partial(job.ours, data), partial(job.peer, data))
        gap = job.gap(result, expected)
        assert gap < job.allowed, f"{job.name} differs from its peer by {gap:g}"
        peak, large_peak = (peak_megabytes(partial(job.ours, x)) for x in (data, tenfold))
        growth = timed(partial(job.ours, tenfold))[0] / ours
        times = (f"{seconds:.3f} s" for seconds in (first, ours, theirs))
        working = f"{peak - size_of(result):.0f}, {large_peak - 10 * size_of(result):.0f}"
        ratios = f"{theirs / ours:.1f}×", f"{job.target:g}×"
        row(job.name, *times, *ratios, f"{gap:.1g}", f"{peak:.0f}", f"{growth:.1f}×", working)
