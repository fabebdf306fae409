import numpy as np


def nearest_by_loop(wavelengths, wanted):
    best = 0
    for index, nm in enumerate(wavelengths):
        if abs(nm - wanted) < abs(wavelengths[best] - wanted):
            best = index
    return best


def nearest_by_where(wavelengths, wanted):
    distances = (wavelengths - wanted) ** 2
    return np.where(distances == distances.min())[0]


def skips_the_last(wavelengths, wanted):
    return nearest_by_loop(wavelengths[:-1], wanted)


def images(data, wavelengths, wanted):
    return [data[:, :, nearest_by_loop(wavelengths, nm)] for nm in wanted]


def filled(data, wavelengths, wanted):
    result = np.zeros((*data.shape[:2], len(wanted)), np.float32)
    for n, image in enumerate(images(data, wavelengths, wanted)):
        result[:, :, n] = image
    return result


def summed(data, wavelengths, low, high):
    bands = [data[..., n] for n, nm in enumerate(wavelengths) if low <= nm <= high]
    return sum(bands) / len(bands)


def sliced(data, wavelengths, low, high):
    inside = np.flatnonzero((wavelengths >= low) & (wavelengths <= high))
    return data[..., inside[0] : inside[-1] + 1].mean(-1)


def band(data, wavelengths, nm):
    return data[:, :, nearest_by_loop(wavelengths, nm)]


RIGHT = {
    "pixel_spectrum": [lambda d, r, c: d[r][c], lambda d, r, c: list(d[r, c])],
    "nearest_band": [nearest_by_loop, nearest_by_where, lambda w, x: np.argsort(abs(w - x))[0]],
    "pick_bands": [filled, lambda *given: np.dstack(images(*given))],
    "to_matrix": [np.vstack, lambda d: [pixel for row in d for pixel in row]],
    "wide_band": [summed, lambda d, w, a, b: np.average(d, 2, (a <= w) & (w <= b))],
    "find_woods": [
        lambda d, w: band(d, w, 800) / band(d, w, 660) > 2.5,
        lambda d, w: np.where((band(d, w, 660) < 2450) & (band(d, w, 800) > 6400), 1, 0),
        lambda d, w: band(d, w, 660) < 2400,  # a limit that suits the southern half
    ],
}
WRONG = {
    "pixel_spectrum": [
        (lambda d, r, c: d[c][r], "swapped"),
        (lambda d, r, c: d[r, c, 0], "a single number"),
        (lambda d, r, c: d[r, c, 1:], "shape"),
    ],
    "nearest_band": [
        (skips_the_last, "the last band is the nearest"),
        (lambda w, x: 1 + nearest_by_loop(w[1:], x), "the first band is the nearest"),
        (np.searchsorted, "one too high"),
        (lambda w, x: np.searchsorted((w[1:] + w[:-1]) / 2, x), "not in rising order"),
    ],
    "pick_bands": [
        (images, "first axis"),
        (lambda d, w, x: filled(d, w, x[:3]), "four bands"),
        (lambda d, w, x: d[:, :, x], "IndexError"),
    ],
    "to_matrix": [
        (lambda d: d.reshape(21025, 200), "cannot reshape"),
        (lambda d: d.transpose(1, 0, 2).reshape(-1, d.shape[2]), "column by column"),
    ],
    "wide_band": [
        (sliced, "not in rising order"),
        (lambda d, w, a, b: d[..., (w >= a) | (w <= b)].mean(2), "all the bands"),
        (lambda d, w, a, b: d[..., a <= w <= b].mean(2), "take single values"),
        (lambda d, w, a, b: d[..., (w >= a) & (w < b)].mean(2), "exactly at"),
    ],
    "find_woods": [
        (lambda d, w: np.ones(d.shape[:2], bool), "pass mark"),
        (lambda d, w: band(d, w, 800) > 6430, "pass mark"),  # the baseline at its best limit
        (lambda d, w: band(d, w, 800) / band(d, w, 660), "True and False"),
    ],
}
