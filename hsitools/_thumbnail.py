"""A small picture of a cube, for its summary in a notebook."""

import io
from typing import Any

import numpy as np

from hsitools._pixels import FloatArray

_SIDE = 160


def thumbnail(data: Any, wavelengths: FloatArray | None) -> bytes:
    """Give a PNG of the bands nearest to red, green and blue, or else of three spread apart."""
    from PIL import Image

    step = -(-max(data.shape[:2]) // _SIDE)
    small = np.asarray(data[::step, ::step])
    usable = np.flatnonzero(np.isfinite(small).any(axis=(0, 1)))
    usable = usable if usable.size else np.zeros(1, int)
    bands = usable[[-1, len(usable) // 2, 0]]
    if wavelengths is not None:
        gaps = np.nan_to_num(np.abs(wavelengths[usable, np.newaxis] - [650, 550, 460]), nan=np.inf)
        if gaps.min(axis=0).max() < 50:
            bands = usable[gaps.argmin(axis=0)]
    rgb = small[..., bands].astype(float)
    known = np.isfinite(rgb).all(axis=-1)
    picture = np.full(rgb.shape, 176, np.uint8)
    if known.any():
        low, high = np.percentile(rgb[known], [2, 98], axis=0)
        picture[known] = 255 * np.clip(
            (rgb[known] - low) / np.where(high > low, high - low, 1), 0, 1
        )
    file = io.BytesIO()
    Image.fromarray(picture).save(file, "PNG")
    return file.getvalue()
