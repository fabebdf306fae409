"""k-means on the scenes that lessons use, beside ten starts of faiss and of scikit-learn."""

from functools import partial

import numpy as np
from measure import heading, race, row
from sklearn.cluster import KMeans

from hsitools import clustering, datasets, radiometry

SEEDS = range(5)


def ours(table: np.ndarray, k: int, seed: int) -> float:
    return clustering.kmeans(table, k, seed=seed).inertia


def by_faiss(table: np.ndarray, k: int, seed: int) -> float:
    """Learn the centres, and label every pixel, as the others do."""
    try:
        import faiss
    except ImportError:
        raise SystemExit("This benchmark needs its peer: pip install faiss-cpu") from None
    model = faiss.Kmeans(table.shape[1], k, nredo=10, seed=seed)
    model.train(table)
    return float(model.index.search(table, 1)[0].sum(dtype=float))


def by_scikit_learn(table: np.ndarray, k: int, seed: int) -> float:
    return float(KMeans(k, n_init=10, random_state=seed).fit(table).inertia_)


def main() -> None:
    lake = datasets.simulated_lake()
    scenes = [
        ("The lake", radiometry.reflectance_cube(lake.dn, sun=lake.sun), 5),
        ("Indian Pines", datasets.indian_pines(), 8),
        ("Indian Pines", datasets.indian_pines(), 16),
    ]
    heading("k-means: the median of five seeds", "Scene", "k", "By", "Time", "÷ ours", "Inertia")
    for name, cube, k in scenes:
        table = np.ascontiguousarray(cube.data.reshape(-1, cube.shape[-1]), np.float32)
        table = table[np.isfinite(table).all(axis=1)]
        jobs = {"hsitools": ours, "faiss": by_faiss, "scikit-learn": by_scikit_learn}
        runs = [
            race(*(partial(job, table, k, seed) for job in jobs.values()), turns=2)
            for seed in SEEDS
        ]
        medians = np.median(runs, axis=0)
        for by, median in zip(jobs, medians, strict=True):
            slower, higher = median / medians[0]
            row(name, k, by, f"{median[0]:.3f} s", f"{slower:.1f}×", f"{higher - 1:+.2%}")
