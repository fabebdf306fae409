"""An explorer of PCA beside MNF, for any number of components and three kinds of noise."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from hsitools import accuracy, reduction
from hsitools.cube import Cube, band_index
from hsitools.viz import _pictures
from hsitools.viz._explorers._canvas import Canvas
from hsitools.viz._explorers._cube import wavelengths_of
from hsitools.viz._explorers._explorer import Explorer, Frame, buttons, slider
from hsitools.viz._figures import color_bar


def explore_denoising(clean: Cube, *, band: float = 555, seed: int = 0) -> Explorer:
    """Add noise to a small cube, and rebuild it from the first components of PCA and of MNF.

    Each kind of noise has the same total variance, 4% of the length of a spectrum. MNF is not told
    the noise, and estimates it from neighbours.

    Parameters
    ----------
    clean : Cube
        The image before noise is added. Keep it to about 150 × 150 pixels.
    band : float
        The wavelength of the band that the pictures show, in nm. It is also the noisiest band.
    seed : int
        Fixes the random noise.
    """
    index, count = band_index(wavelengths_of(clean), band), clean.shape[-1]
    total = 0.04 * np.nanmean(np.linalg.norm(clean.data, axis=-1))
    distance = np.abs(np.arange(count) - index)
    shapes = {
        "in one band": distance == 0,
        "by band": 1 / (1 + distance / 3),
        "equal": distance >= 0,
    }
    draws = np.random.default_rng(seed).standard_normal(clean.shape, np.float32)

    @lru_cache(maxsize=1)
    def fitted(kind: str) -> tuple[Any, ...]:
        shape = shapes[kind]
        noisy = clean.data + draws * (total * shape / np.linalg.norm(shape)).astype(np.float32)
        models = reduction.PCA().fit(noisy), reduction.MNF().fit(noisy)
        scores = [model.transform(noisy).reshape(-1, len(model.patterns_)) for model in models]
        return noisy, accuracy.spectral_error(noisy, clean), models, scores

    ends = _pictures.limits(clean.data[..., index], 1)
    with Canvas.drawing([1, 1, 1], height=300) as canvas:
        for ax, title in zip(canvas.axes, (f"{clean.name}, noisy", "PCA", "MNF"), strict=True):
            canvas.image_axes(ax, clean.shape, title)
        color_bar(canvas.axes[-1], ScalarMappable(Normalize(*ends), "viridis"), clean.quantity)

    def draw(components: int, noise: str) -> Frame:
        noisy, before, models, scores = fitted(noise)
        cubes = [noisy]
        for model, score in zip(models, scores, strict=True):
            rebuilt = score[:, :components] @ model.patterns_[:components].astype(score.dtype)
            rebuilt += model.mean_.astype(score.dtype)
            cubes.append(rebuilt.reshape(clean.shape))
        pca, mnf = (accuracy.spectral_error(cube, clean) for cube in cubes[1:])
        pictures = [_pictures.colored(cube[..., index], *ends, "viridis") for cube in cubes]
        text = (
            f"Error over all bands: noisy {before:.1%}, PCA {pca:.1%}, MNF {mnf:.1%}.\n"
            f"The pictures show {wavelengths_of(clean)[index]:.0f} nm."
        )
        return Frame(canvas.render(dict(zip(canvas.axes, pictures, strict=True))), text)

    controls = {
        "components": slider("components", min(10, count), 1, count),
        "noise": buttons("noise", list(shapes)),
    }
    return Explorer(draw, controls)
