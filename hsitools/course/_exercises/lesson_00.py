"""Lesson 00: finding things in a cube."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.random import Generator

import hsitools
from hsitools import datasets
from hsitools.course._tasks import Arguments, Challenge, Exercise, Lesson, Picture, Question

Array = np.ndarray


def _tiny_cube() -> Array:
    return np.arange(1.0, 19).reshape(2, 3, 3)


def _cube(rng: Generator) -> Array:
    return rng.uniform(1000, 8000, (rng.integers(6, 9), rng.integers(9, 12), rng.integers(12, 15)))


def _wavelengths(rng: Generator, count: int) -> Array:
    """Uneven, and at least 8 nm apart."""
    return rng.uniform(380, 450) + np.cumsum(rng.uniform(8, 30, count))


def _pines() -> tuple[Array, Any]:
    cube = datasets.indian_pines()
    return cube.data, cube.wavelengths


def pixel_spectrum(data: Array, row: int, column: int) -> Array:
    return data[row, column, :]


def _last_pixel(rng: Generator) -> Arguments:
    data = _cube(rng)
    return data, data.shape[0] - 1, data.shape[1] - 1


PIXEL_SPECTRUM = Exercise(
    solution=pixel_spectrum,
    goal="It should return one value for each band.",
    sample=lambda: (_tiny_cube(), 0, 1),
    inputs=lambda rng: (_cube(rng), *rng.choice(np.arange(1, 6), 2, replace=False).tolist()),
    edges={"the pixel is in the last row and the last column": _last_pixel},
    mistakes={
        "Row and column are swapped. The row comes first, although it runs down the picture.": (
            lambda data, row, column: data[column, row]
        ),
        "That is the pixel one up and one to the left. `row` and `column` already count from 0.": (
            lambda data, row, column: data[row - 1, column - 1]
        ),
        "That treats the first axis as the bands. Here the bands are the last axis.": (
            lambda data, row, column: data[:, row, column]
        ),
    },
    hints=(
        "`data` has three axes, so it takes three indices: `data[?, ?, ?]`.",
        "Give one number for each of the first two axes. A colon, `:`, keeps a whole axis.",
    ),
    explanation=(
        "A number picks one place on an axis, and that axis disappears from the result. The colon "
        "keeps every band. `data[row, column]` means the same, because NumPy keeps any axes that "
        "you leave out at the end."
    ),
)


def nearest_band(wavelengths: Array, wanted: float) -> int:
    return int(np.argmin(np.abs(wavelengths - wanted)))


def _wanted(rng: Generator, place: int | None = None, offset: float = 0) -> Arguments:
    """Want a wavelength a little off one band: by default above one in the middle."""
    wavelengths = _wavelengths(rng, int(rng.integers(15, 30)))
    near = wavelengths[rng.integers(3, 12) if place is None else place]
    return wavelengths, float(near + (offset or rng.uniform(1, 3)))


def _shuffled(rng: Generator) -> Arguments:
    wavelengths, wanted = _wanted(rng)
    return np.roll(wavelengths[::-1], 2), wanted


NEAREST_BAND = Exercise(
    solution=nearest_band,
    goal="It should return one whole number: a position in `wavelengths`.",
    sample=lambda: (np.array([450.0, 550, 660, 860]), 570.0),
    inputs=_wanted,
    edges={
        "the nearest band lies above the wanted wavelength": lambda rng: _wanted(rng, None, -2.5),
        "the first band is the nearest": lambda rng: _wanted(rng, 0, -20),
        "the last band is the nearest": lambda rng: _wanted(rng, -1, 120),
        "the wavelengths are not in rising order": _shuffled,
    },
    mistakes={
        "A negative difference counts as small, so the first band always wins. Take `np.abs` of "
        "the differences.": lambda nm, wanted: np.argmin(nm - wanted),
        "That is the band's wavelength. Return its index.": (
            lambda nm, wanted: nm[nearest_band(nm, wanted)]
        ),
        "That is how far off the nearest band is. `np.min` gives the smallest value, and "
        "`np.argmin` gives its index.": lambda nm, wanted: np.abs(nm - wanted).min(),
        "That is one too high. Indices count from 0, and the nearest band can lie below the "
        "wanted wavelength.": lambda nm, wanted: nearest_band(nm, wanted) + 1,
        "That is the band that is farthest away. You want the smallest distance.": (
            lambda nm, wanted: np.abs(nm - wanted).argmax()
        ),
    },
    hints=(
        "First work out how far every band is from `wanted`. A distance is never negative.",
        "`np.abs(wavelengths - wanted)` gives all the distances at once. `np.argmin` gives the "
        "index of the smallest value in an array.",
    ),
    explanation=(
        "Subtracting one number from an array subtracts it from every entry. `np.abs` turns those "
        "differences into distances, and `np.argmin` says where the smallest one is. Nothing here "
        "needs the wavelengths to be in order or evenly spaced."
    ),
)


def pick_bands(data: Array, wavelengths: Array, wanted: list[float]) -> Array:
    return data[:, :, [nearest_band(wavelengths, nm) for nm in wanted]]


def _wanted_bands(rng: Generator, count: int = 3) -> Arguments:
    data = _cube(rng)
    wavelengths = _wavelengths(rng, data.shape[2])
    falling = np.sort(rng.choice(wavelengths[3:], count, replace=False))[::-1]
    return data, wavelengths, (falling + rng.uniform(-3, 3, count)).tolist()


def _draw_composite(ax: Any, bands: Array, *_arguments: Any) -> None:
    as_visible = hsitools.Cube(bands, np.array([660.0, 560, 450]))
    hsitools.viz.show_picture(hsitools.viz.composite(as_visible), ax=ax)


PICK_BANDS = Exercise(
    solution=pick_bands,
    goal="It should keep the rows and columns, and have one band for each wanted wavelength.",
    sample=lambda: (_tiny_cube()[:1, :2], np.array([450.0, 550, 660]), [650, 440]),
    inputs=_wanted_bands,
    edges={"four bands are wanted": lambda rng: _wanted_bands(rng, 4)},
    mistakes={
        "The bands are on the first axis of your result. Put them last, for example with "
        "`np.stack(images, axis=-1)`.": lambda *given: np.moveaxis(pick_bands(*given), -1, 0),
        "The bands come out in rising order. Keep them in the order of `wanted`.": (
            lambda data, nm, wanted: pick_bands(data, nm, sorted(wanted))
        ),
        "Those are the indices of the bands. Return the bands themselves.": (
            lambda data, nm, wanted: [nearest_band(nm, one) for one in wanted]
        ),
        "That is only the first wanted band. Is your `return` inside the loop?": (
            lambda data, nm, wanted: pick_bands(data, nm, wanted)[..., 0]
        ),
        "That is only the last wanted band. Collect all the indices in a list.": (
            lambda data, nm, wanted: pick_bands(data, nm, wanted)[..., -1]
        ),
    },
    hints=(
        "Go in two steps. Make a list with one band index for each wanted wavelength. Then use "
        "that list to pick from `data`.",
        "A list can be an index: `data[:, :, [5, 2]]` is a cube of band 5 and band 2. Fill the "
        "list in a loop over `wanted`, with your `nearest_band`.",
    ),
    explanation=(
        "The loop turns wavelengths into indices. A list of indices on the last axis then picks "
        "those bands, in the order of the list, and the two colons keep every row and column."
    ),
    picture=Picture(lambda: (*_pines(), [860, 660, 560]), _draw_composite),
)


def to_matrix(data: Array) -> Array:
    return data.reshape(-1, data.shape[2])


TO_MATRIX = Exercise(
    solution=to_matrix,
    goal="It should have one row for each pixel, and one column for each band.",
    sample=lambda: (_tiny_cube(),),
    inputs=lambda rng: (_cube(rng),),
    mistakes={
        "That has one column for each pixel, as some books do. We want one row for each pixel.": (
            lambda data: to_matrix(data).T
        ),
        "That cuts the spectra apart. The bands are the last axis, and must stay last.": (
            lambda data: data.reshape(data.shape[2], -1)
        ),
        "The pixels are listed column by column. List them row by row.": (
            lambda data: data.reshape(-1, data.shape[2], order="F")
        ),
    },
    hints=(
        "`rows, columns, bands = data.shape` gives you the three sizes. How many pixels is that?",
        "`data.reshape(a, b)` puts the same numbers into a table of `a` rows and `b` columns.",
    ),
    explanation=(
        "NumPy stores a cube with the last axis running fastest, so each pixel's spectrum already "
        "lies in one piece. `reshape` only cuts the same numbers into rows of that length. It "
        "moves nothing, which is why the bands must stay last."
    ),
)


def wide_band(data: Array, wavelengths: Array, low: float, high: float) -> Array:
    return data[:, :, (wavelengths >= low) & (wavelengths <= high)].mean(axis=2)


def _range(rng: Generator, margin: float = 2, overlap: bool = False) -> Arguments:
    data = _cube(rng)
    wavelengths = _wavelengths(rng, data.shape[2])
    first, last = rng.integers(1, 4), rng.integers(6, 10)
    low, high = float(wavelengths[first] - margin), float(wavelengths[last] + margin)
    if overlap:
        wavelengths[last - 1], wavelengths[-1] = wavelengths[-1], wavelengths[last - 1]
    return data, wavelengths, low, high


WIDE_BAND = Exercise(
    solution=wide_band,
    goal="It should return an image: one value for each pixel.",
    sample=lambda: (_tiny_cube()[:1, :2], np.array([450.0, 550, 660]), 500, 700),
    inputs=_range,
    edges={
        "a band lies exactly at `low` or at `high`": lambda rng: _range(rng, margin=0),
        "the wavelengths are not in rising order": lambda rng: _range(rng, overlap=True),
    },
    mistakes={
        "That averages over the pixels too. Average over the band axis only, with `axis=2`.": (
            lambda *given: wide_band(*given).mean()
        ),
        "That is the sum of the bands. Take their mean.": (
            lambda data, nm, low, high: data[:, :, (nm >= low) & (nm <= high)].sum(axis=2)
        ),
        "That averages all the bands. Keep only those that are both at least `low` and at most "
        "`high`.": lambda data, nm, low, high: data.mean(axis=2),
        "A band that lies exactly at `low` or `high` should count. Use `>=` and `<=`.": (
            lambda data, nm, low, high: data[:, :, (nm > low) & (nm < high)].mean(axis=2)
        ),
    },
    hints=(
        "Make a mask: an array with True for each band that lies in the range. Use it to pick "
        "bands, as you used the list of indices.",
        "`inside = (wavelengths >= low) & (wavelengths <= high)` is that mask. After "
        "`data[:, :, inside]`, take the mean along the axis of the bands.",
    ),
    explanation=(
        "Each comparison gives one True or False for each band, and `&` keeps the bands that pass "
        "both. The brackets are needed, because `&` binds more tightly than `>=`. The mean along "
        "axis 2 removes the band axis, and leaves an image."
    ),
)


def find_woods(data: Array, wavelengths: Array) -> Array:
    red, infrared, short_wave = np.moveaxis(pick_bands(data, wavelengths, [660, 800, 1650]), -1, 0)
    return (infrared / red > 2.4) & (red < 2450) & (short_wave < 1680)


def _northern_half() -> tuple[Arguments, Array]:
    data, wavelengths = _pines()
    return (data[:72], wavelengths), datasets.indian_pines_labels()[:72]


_WOODS = 13


def _overlap(found: Array, survey: Array) -> float:
    if not np.isin(found, [0, 1]).all():
        raise ValueError("It should return only True and False. Compare your values with a limit.")
    woods, found = survey == _WOODS, (found == 1) & (survey >= 0)
    return float(np.sum(found & woods) / np.sum(found | woods))


def _draw_woods(ax: Any, found: Array, survey: Array) -> None:
    colors = {"not woods": "white", "missed": "#56B4E9", "wrong": "#D55E00", "found": "#004D35"}
    codes = np.where(survey >= 0, (survey == _WOODS) + 2 * found, -1)
    hsitools.viz.show_classes(codes, ax=ax, colors=colors, legend=False)
    ax.set_xlabel("green: found, blue: missed,\nred: not woods")


FIND_WOODS = Challenge(
    solution=find_woods,
    goal="It should return an image of True and False, with True for woods.",
    sample=lambda: (
        np.array([[[2350.0, 7100, 1570], [4500, 5300, 2250]]]),
        np.array([660.0, 800, 1650]),
    ),
    unseen=_northern_half,
    score=_overlap,
    measure="overlap with the survey",
    style="{:.0%}",
    baseline=lambda data, wavelengths: pick_bands(data, wavelengths, [800])[..., 0] > 6000,
    baseline_name="800 nm above 6000",
    draw=_draw_woods,
    share=0.55,  # no limit at 800 nm alone reaches this
    hints=(
        "Other green fields are bright at 800 nm too. In the plot above, draw a line in your "
        "mind between the blue points and the orange ones. Which band does it depend on most?",
        "Woods are very dark at 660 nm and bright at 800 nm, so the ratio of the two is large. "
        "Join several tests with `&`, and try each limit on the southern half.",
    ),
    explanation=(
        "Leaves absorb red light and scatter the near infrared, so the ratio finds dense plants. "
        "Woods are also darker than most grass at 660 and 1650 nm. "
        "We read all three limits from the southern half. Some pasture still passes: three bands "
        "do not tell everything apart. More tests are not always better: in the northern half, "
        "the single test of 660 nm below 2500 beats our rule."
    ),
)

QUIZ = [
    Question(
        "A cube has the shape (100, 200, 50). What is `data[10, 20, :]`?",
        right=("A spectrum of 50 values", "The row and the column are fixed, and all bands kept."),
        wrong={
            "An image of 100 × 200 pixels": "That would be one band, such as `data[:, :, 10]`.",
            "A single number": "The colon keeps the whole last axis, so there are 50 numbers.",
        },
    ),
    Question(
        "A paper says that band 30 shows plants well. You have a different instrument. Which of "
        "your bands should you look at?",
        right=(
            "The band nearest in wavelength to the paper's band 30",
            "A wavelength means the same on every instrument.",
        ),
        wrong={
            "Band 30": "Each instrument numbers its own bands. Your band 30 may be another colour.",
            "Band 29, since Python counts from 0": (
                "That would be right only for the same instrument, with no band removed."
            ),
        },
    ),
    Question(
        "In a composite with 860 nm shown as red, a field is bright red. What is it likely to be?",
        right=("Growing plants", "Leaves scatter much near-infrared light, and absorb the rest."),
        wrong={
            "Red soil": "The screen's red stands for 860 nm here, not for real red light.",
            "Something hot": (
                "At 860 nm the instrument sees reflected sunlight. The heat of the ground shows "
                "only at far longer wavelengths."
            ),
        },
    ),
    Question(
        "What does a hyperspectral instrument have that a multispectral one lacks?",
        right=(
            "Many narrow bands, side by side",
            "So it records a continuous spectrum, with its narrow dips.",
        ),
        wrong={
            "Smaller pixels": "Its pixels are often larger, as a narrow band gets little light.",
            "Infrared bands": "Landsat is multispectral, and has infrared bands too.",
        },
    ),
]

LESSON = Lesson(
    "00",
    {
        "pixel_spectrum": PIXEL_SPECTRUM,
        "nearest_band": NEAREST_BAND,
        "pick_bands": PICK_BANDS,
        "to_matrix": TO_MATRIX,
        "wide_band": WIDE_BAND,
        "find_woods": FIND_WOODS,
    },
    {"00": QUIZ},
)
