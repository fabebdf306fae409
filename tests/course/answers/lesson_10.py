import numpy as np
from scipy import ndimage, signal, stats

from hsitools import change


def band_by_band(before, after):
    total = np.zeros(before.shape[:2], np.float32)
    for n in range(before.shape[2]):
        total += (np.float32(after[:, :, n]) - before[:, :, n]) ** 2
    return total**0.5


def by_positions(fixed, moving, rows, columns):
    moved = {(row + rows, column + columns) for row, column in np.argwhere(moving)}
    return len(moved & set(map(tuple, np.argwhere(fixed))))


def without_wrapping(fixed, moving, rows, columns):
    return (fixed * ndimage.shift(moving * 1.0, (rows, columns), order=0)).sum()


def table_of_shifts(fixed, moving, low, high):
    steps = np.arange(low, high)
    table = [[(fixed & np.roll(moving, (r, c), (0, 1))).sum() for c in steps] for r in steps]
    return steps[list(np.unravel_index(np.argmax(table), np.shape(table)))]


def by_correlation(fixed, moving, reach):
    table = signal.correlate(np.pad(fixed * 1.0, reach), moving * 1.0, "valid")
    return [place - reach for place in divmod(table.argmax(), len(table))]


def by_covariance(before, after):
    gain = np.mean((before - before.mean()) * after) / before.var()
    return [gain, after.mean() - gain * before.mean()]


def matched_in_place(band, reference):
    band -= band.mean()
    band *= reference.std(ddof=1) / band.std(ddof=1)
    return band + reference.mean()


def mapped(before, after, factor, axis=(0, 1), typical=np.median):
    matched = stats.zscore(after, axis) * before.std(axis) + before.mean(axis)
    magnitude = np.linalg.norm(matched - before, axis=2)
    return magnitude > factor * typical(magnitude)


def mapped_by_the_library(before, after, factor):
    magnitude = band_by_band(before, change.normalize(after, before))
    return np.where(magnitude / np.median(magnitude) >= factor, 1, 0)


def forest_to_bare(before, after):
    was_forest = (before[..., 1] < 18) & (before[..., 3] > 20)
    return was_forest & (after[..., 1] > 20) & (after[..., 0] < 34)


def registered(before, after):
    return change.register(before, after, max_angle=0).apply(after)


def forest_to_bright(before, after):
    return (before[..., 1] < 17) & (before[..., 3] > 15) & (after[..., 1] > 20)


def changed_forest(before, after):
    return (before[..., 1] < 17) & (before[..., 3] > 15) & change.detect(before, after).changed


def near_the_printed_spectra(before, after):
    was_forest = np.linalg.norm(before - [19, 14, 46, 39], axis=2) < 15
    return was_forest & (np.linalg.norm(after - [28, 36, 40, 34], axis=2) < 10)


RIGHT = {
    "change_magnitude": [band_by_band, lambda a, b: np.linalg.norm(a.astype(int) - b, axis=2)],
    "overlap": [by_positions, without_wrapping],
    "best_shift": [by_correlation, lambda a, b, reach: table_of_shifts(a, b, -reach, reach + 1)],
    "no_change_line": [by_covariance, lambda a, b: stats.linregress(a.ravel(), b.ravel())[:2]],
    "match_band": [matched_in_place, lambda b, r: stats.zscore(b, None) * r.std() + r.mean()],
    "map_change": [mapped, mapped_by_the_library],
    "find_clearings": [
        lambda a, b: forest_to_bare(a, registered(a, b)),
        lambda a, b: near_the_printed_spectra(a, registered(a, b)),
    ],
}
WRONG = {
    "change_magnitude": [
        (lambda a, b: np.linalg.norm((b - a).astype(float), axis=2), "wrapped round"),
        (lambda a, b: np.sqrt(((b.astype(np.int16) - a) ** 2).sum(2)), "0 to 255"),
        (lambda a, b: band_by_band(a, b) ** 2, "squared distance"),
    ],
    "overlap": [
        (lambda a, b, r, c: by_positions(a, b, -r, -c), "wrong way"),
        (lambda a, b, r, c: by_positions(a, b, abs(r), abs(c)), "up and to the left"),
    ],
    "best_shift": [
        (lambda a, b, reach: table_of_shifts(a, b, -reach, reach), "exactly `reach`"),
        (lambda a, b, reach: table_of_shifts(a, b, 0, reach + 1), "only shifts down"),
        (lambda a, b, reach: table_of_shifts(a, b, -reach, reach + 2), "just beyond"),
    ],
    "no_change_line": [
        (lambda a, b: by_covariance(b, a), "predicts `before`"),
        (lambda a, b: np.polyfit(a, b, 1), "1D"),
    ],
    "match_band": [
        (lambda b, r: b - b.mean() + r.mean(), "mean only"),
        (lambda b, r: (b - b.mean()) / (b.std() * r.std()) + r.mean(), ""),
    ],
    "map_change": [
        (lambda a, b, f: mapped(a, b, f, axis=None), "whole cube"),
        (lambda a, b, f: mapped(a, b, f, typical=np.mean), "Use the median"),
        (lambda a, b, f: mapped(a, b, 3), ""),
    ],
    "find_clearings": [
        (forest_to_bare, "pass mark"),
        (lambda a, b: forest_to_bright(a, registered(a, b)), "built on"),
        (lambda a, b: changed_forest(a, registered(a, b)), "built on"),
        (lambda a, b: change.detect(a, registered(a, b)).changed, "pass mark"),
        (band_by_band, "True and False"),
    ],
}
QUOTED = [
    "marked: 3% changed and 11% the same",
    "after = 0.54 × before + 18",
    "plain subtraction: kappa 0.13",
    "your map_change: kappa 0.84",
    "IR-MAD: kappa 0.93",
    "factor 2: kappa 0.91",
    "factor 6: kappa 0.32",
    "two pixels out of place: kappa 0.59",
    "your best shift: 0 down and -2 right",
]
