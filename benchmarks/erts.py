"""The ERTS programs on a full frame, and the memorandum's claims for binary correlation."""

from functools import partial

import numpy as np
from measure import heading, peak_megabytes, row, timed
from sklearn.cluster import KMeans

from hsitools import change, clustering, datasets


def full_frame() -> np.ndarray:
    """Tile simulated farmland of four seeds to 2340 × 3240 × 4, with fresh noise throughout."""
    scenes = [datasets.simulated_farmland(seed=seed).cube.data for seed in range(4)]
    tile = np.vstack([np.hstack(scenes[:2]), np.hstack(scenes[2:])])
    frame = np.tile(tile, (6, 7, 1))[:2340, :3240]
    return np.round(frame + np.random.default_rng(0).normal(0, 0.5, frame.shape)).astype(np.float32)


def main() -> None:
    frame = full_frame()
    heading("A full frame", "Program", "Classes", "Time", "KMeans", "Ratio", "Peak memory")
    for program in (clustering.sequential, clustering.spatial):
        program(frame[:200, :200])  # compile
        ours, result = timed(partial(program, frame), 1)
        k = len(result.centers)
        theirs, _ = timed(partial(KMeans(k, random_state=0).fit, frame.reshape(-1, 4)), 1)
        memory = peak_megabytes(partial(program, frame, progress=False)) + frame.nbytes / 1e6
        row(
            program.__name__,
            k,
            f"{ours:.1f} s",
            f"{theirs:.1f} s",
            f"{theirs / ours:.1f}×",
            f"{memory:.0f} MB",
        )

    heading("Binary correlation", "Map", "Search", "Over direct (1973: 35×)", "Over FFT (1973: 7×)")
    edges = clustering.boundary_map(frame)
    for (rows, columns), reach in [((2340, 202), 5), ((2340, 202), 20), ((1000, 1000), 20)]:
        maps = edges[:rows, :columns], edges[:rows, 3 : columns + 3]
        runs = [
            timed(partial(change.correlate, *maps, max_shift=reach, method=m))
            for m in ("binary", "direct", "fft")
        ]
        assert all(np.array_equal(runs[0][1], counts) for _, counts in runs)
        row(
            f"{rows} × {columns}",
            f"±{reach}",
            *(f"{seconds / runs[0][0]:.1f}×" for seconds, _ in runs[1:]),
        )
