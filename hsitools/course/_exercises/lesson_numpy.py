"""The NumPy primer: axes, broadcasting, masks and integer types."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.random import Generator

import hsitools
from hsitools import datasets
from hsitools.course._tasks import Arguments, Exercise, Lesson, Picture, Question

Array = np.ndarray


def _tiny() -> Array:
    return np.array([[[1.0, 2, 3], [3, 6, 9]]])


def _cube(rng: Generator) -> Array:
    return rng.uniform(1, 9, (rng.integers(3, 5), rng.integers(5, 7), rng.integers(7, 10)))


def mean_image(data: Array) -> Array:
    return data.mean(axis=2)


MEAN_IMAGE = Exercise(
    solution=mean_image,
    goal="It should return one value for each pixel.",
    sample=lambda: (_tiny(),),
    inputs=lambda rng: (_cube(rng),),
    mistakes={
        "That averages over the rows. Name the axis that should disappear: the bands.": (
            lambda data: data.mean(axis=0)
        ),
        "That averages over the columns. Axes count from 0, so the bands are axis 2.": (
            lambda data: data.mean(axis=1)
        ),
        "That gives one value for each band. Name the axis that should disappear, not the axes "
        "to keep.": lambda data: data.mean(axis=(0, 1)),
        "That averages everything into one number. Give `axis=`.": lambda data: data.mean(),
        "That is the sum over the bands. Take their mean.": lambda data: data.sum(axis=2),
    },
    hints=(
        "The shape must go from (rows, columns, bands) to (rows, columns). Which axis disappears?",
        "The rows are axis 0, and the columns are axis 1. Use `data.mean(axis=...)`.",
    ),
    explanation="The axis that you name is the one that is averaged away. The other two remain.",
)


def relative_to_mean(data: Array) -> Array:
    return data / data.mean(axis=(0, 1))


RELATIVE_TO_MEAN = Exercise(
    solution=relative_to_mean,
    goal="It should return a cube of the same shape as `data`.",
    sample=lambda: (_tiny(),),
    inputs=lambda rng: (_cube(rng),),
    mistakes={
        "That divides by one mean for the whole cube. Each band needs its own.": (
            lambda data: data / data.mean()
        ),
        "That averages over the rows only. Average over the rows and the columns.": (
            lambda data: data / data.mean(axis=0)
        ),
        "That subtracts the mean. Divide by it.": lambda data: data - data.mean(axis=(0, 1)),
        "The division is upside down. Divide `data` by the means.": (
            lambda data: data.mean(axis=(0, 1)) / data
        ),
        "That divides each pixel by its own mean. Divide each band by the band's mean.": (
            lambda data: data / data.mean(axis=2, keepdims=True)
        ),
    },
    hints=(
        "First find one mean for each band. Two axes must disappear for that.",
        "`data.mean(axis=(0, 1))` has the shape (bands,), which lines up with the last axis.",
    ),
    explanation=(
        "The means have the shape (bands,). NumPy lines that up with the last axis of the cube, "
        "and repeats it for every row and column."
    ),
)


def mean_where_bright(data: Array, image: Array, limit: float) -> Array:
    return data[image > limit].mean(axis=0)


def _with_image(rng: Generator, tie: bool = False) -> Arguments:
    data = _cube(rng)
    image = rng.permutation(data[:, :, 0].size).reshape(data.shape[:2]).astype(float)
    return data, image, int(rng.integers(3, 11)) + (0 if tie else 0.5)


MEAN_WHERE_BRIGHT = Exercise(
    solution=mean_where_bright,
    goal="It should return one value for each band.",
    sample=lambda: (
        np.array([[[1.0, 2, 3], [3, 6, 9], [5, 8, 1], [2, 2, 2]]]),
        np.array([[10.0, 20, 30, 5]]),
        15,
    ),
    inputs=_with_image,
    edges={"a pixel is exactly at the limit": lambda rng: _with_image(rng, tie=True)},
    mistakes={
        "That averages the bands together too. Keep them, with `axis=0`.": (
            lambda data, image, limit: data[image > limit].mean()
        ),
        "That gives one value for each chosen pixel. Average over the pixels, which are axis 0.": (
            lambda data, image, limit: data[image > limit].mean(axis=1)
        ),
        "The other pixels count as zeros, and pull the mean down. Leave them out, by using the "
        "mask as an index.": lambda data, image, limit: np.mean(
            data * (image > limit)[:, :, np.newaxis], axis=(0, 1)
        ),
        "Those are the pixels below the limit. Take those above it.": (
            lambda data, image, limit: data[image < limit].mean(axis=0)
        ),
        "A pixel exactly at the limit is not above it. Use `>`, not `>=`.": (
            lambda data, image, limit: data[image >= limit].mean(axis=0)
        ),
    },
    hints=(
        "Make the mask from `image`, and use it as an index into `data`. Print the shape you get.",
        "`data[image > limit]` has the shape (chosen pixels, bands). Average the first axis away.",
    ),
    explanation=(
        "The mask covers the first two axes, so the chosen pixels come out as a list, each with "
        "all its bands. The mean along axis 0 then leaves one value for each band."
    ),
)


def difference(first: Array, second: Array) -> Array:
    return first.astype(float) - second


def _unsigned(rng: Generator, top: int = 9000) -> Arguments:
    low, high = rng.integers(0, 500, (3, 4)), rng.integers(top - 500, top, (3, 4))
    swap = np.arange(4) % 2 == 0
    return tuple(np.where(s, low, high).astype(np.uint16) for s in (swap, ~swap))


def _pines() -> Arguments:
    return tuple(datasets.indian_pines().band(nm).astype(np.uint16) for nm in (860, 560))


def _draw_difference(ax: Any, image: Array, *_arguments: Any) -> None:
    hsitools.viz.show_band(image, ax=ax, limits=(-4000, 4000), cmap="RdBu", label="difference")


DIFFERENCE = Exercise(
    solution=difference,
    goal="It should return an image that can hold negative values.",
    sample=lambda: (np.array([[500, 200]], np.uint16), np.array([[100, 300]], np.uint16)),
    inputs=_unsigned,
    edges={"the values are above 32,767": lambda rng: _unsigned(rng, 60_000)},
    mistakes={
        "Negative differences have wrapped round to huge numbers. Convert before you subtract: "
        "afterwards it is too late.": lambda first, second: first - second,
        "The sign is reversed. Subtract `second` from `first`.": lambda a, b: difference(b, a),
        "The minus signs are lost. Where `second` is larger, the result should be negative.": (
            lambda first, second: np.abs(difference(first, second))
        ),
    },
    hints=(
        "A `uint16` cannot hold a negative number. Which type can?",
        "`first.astype(float)` is a copy of `first` in floats. Subtract from that.",
    ),
    explanation=(
        "NumPy computes in the type of its inputs. Once they are floats, the result can be "
        "negative, fractional or huge. Converting the result would only keep the wrong numbers."
    ),
    picture=Picture(_pines, _draw_difference),
)

QUIZ = [
    Question(
        "`data` has the shape (10, 20, 5). What is the shape of `data.max(axis=0)`?",
        right=("(20, 5)", "Axis 0, of length 10, is the one that disappears."),
        wrong={
            "(10,)": "The axis that you name disappears. It is not the one that is kept.",
            "(10, 20)": "That is what `axis=2` gives: one value for each pixel.",
        },
    ),
    Question(
        "Which of these can be added to an array of shape (10, 20, 5)?",
        right=("Shape (5,)", "Shapes line up from the right, and 5 meets 5."),
        wrong={
            "Shape (10,)": "Shapes line up from the right, so 10 would meet 5.",
            "Shape (10, 20)": "20 would meet 5. Add an axis first: `image[:, :, np.newaxis]`.",
        },
    ),
    Question(
        "Two `uint8` arrays hold 200 and 100. What is their sum?",
        right=("44", "A `uint8` stops at 255, so 300 wraps round to 300 − 256."),
        wrong={
            "300": "That does not fit in a `uint8`, and NumPy keeps the type of its inputs.",
            "An error": "For arrays, NumPy gives no error and no warning. That is the danger.",
        },
    ),
]

LESSON = Lesson(
    "numpy",
    {
        "mean_image": MEAN_IMAGE,
        "relative_to_mean": RELATIVE_TO_MEAN,
        "mean_where_bright": MEAN_WHERE_BRIGHT,
        "difference": DIFFERENCE,
    },
    {"numpy": QUIZ},
)
