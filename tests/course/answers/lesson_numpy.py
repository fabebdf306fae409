import numpy as np


def band_by_band(data):
    for band in range(data.shape[2]):
        data[:, :, band] /= np.mean(data[:, :, band])
    return data


def by_weights(data, image, limit):
    return np.tensordot(image > limit, data) / np.sum(image > limit)


RIGHT = {
    "mean_image": [lambda d: np.sum(d, -1) / d.shape[-1], lambda d: sum(d.T).T / len(d.T)],
    "relative_to_mean": [band_by_band, lambda d: d / d.mean(0).mean(0)],
    "mean_where_bright": [by_weights, lambda d, i, x: d.mean((0, 1), where=(i > x)[..., None])],
    "difference": [lambda a, b: a.astype(int) - b.astype(int), lambda a, b: 1.0 * a - b],
}
WRONG = {
    "mean_image": [
        (lambda d: d.mean(axis=3), "AxisError"),
        (lambda d: d.mean(0).mean(0), "not the axes to keep"),
    ],
    "relative_to_mean": [
        (lambda d: d / d.mean(axis=2), "do not fit together"),
        (lambda d: d / np.mean(d), "Each band needs its own"),
        (lambda d: d.mean(0).mean(0) / d, "upside down"),
    ],
    "mean_where_bright": [
        (lambda d, i, x: (d * (i > x)[..., None]).mean((0, 1)), "count as zeros"),
        (lambda d, i, x: d[i >= x].mean(0), "exactly at the limit"),
    ],
    "difference": [
        (lambda a, b: (a - b).astype(float), "too late"),
        (lambda a, b: np.maximum(a, b) - np.minimum(a, b), "minus signs are lost"),
        (lambda a, b: a.astype(np.int16) - b.astype(np.int16), "above 32,767"),
    ],
}
