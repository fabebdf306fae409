"""Lesson 10: the challenge, to find one kind of change."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

import hsitools
from hsitools import datasets
from hsitools.course._exercises.lesson_10._light import map_change
from hsitools.course._exercises.lesson_10._registering import best_shift, two_years
from hsitools.course._tasks import Arguments, Challenge

Array = np.ndarray
_SCORED = np.s_[8:-8, 8:-8]  # the dates do not both cover the border


def find_clearings(before: Array, after: Array) -> Array:
    boundary_map = hsitools.clustering.boundary_map
    shift = best_shift(boundary_map(before), boundary_map(after), 8)
    after = np.roll(after, shift, axis=(0, 1))
    was_forest = (before[..., 1] < 17) & (before[..., 3] > 15)
    is_bare = (after[..., 1] > 20) & (after[..., 0] < 35)
    return map_change(before, after, 3) & was_forest & is_bare


class _LostForest(NamedTuple):
    """Masks of the forest that became bare ground, and of the forest that became town."""

    cleared: Array
    built_on: Array


def _another_county() -> tuple[Arguments, _LostForest]:
    """Cut the two dates from slightly different places, as two orbits would."""
    early, late = (datasets.simulated_farmland(later=later, seed=11) for later in (False, True))
    first, second = np.s_[8:-8, 8:-8], np.s_[13:-3, 2:-14]
    was, became = early.truth[first][_SCORED], late.truth[first][_SCORED]
    truth = _LostForest(
        cleared=became == datasets.Cover.CLEARED,
        built_on=(was == datasets.Cover.FOREST) & (became == datasets.Cover.TOWN),
    )
    return (early.cube.data[first], late.cube.data[second]), truth


def _overlap(found: Array, truth: _LostForest) -> float:
    if not np.isin(found, [0, 1]).all():
        raise ValueError("It should return only True and False. Compare your values with a limit.")
    found = found[_SCORED] == 1
    overlap = float(np.sum(found & truth.cleared) / np.sum(found | truth.cleared))
    # A map that is poor all over gets its score and its picture, which tell the student more.
    if overlap > 0.5 and np.mean(found[truth.built_on]) > 0.5:
        raise ValueError(
            f"Its overlap is {overlap:.0%}, but it also marks most of the forest that was built "
            "on. Test what each pixel became: in which band does the town differ from bare ground?"
        )
    return overlap


def _draw_clearings(ax: Any, found: Array, truth: _LostForest) -> None:
    colors = {"neither": "white", "missed": "#56B4E9", "false": "#D55E00", "found": "black"}
    codes = truth.cleared + 2 * found[_SCORED]
    hsitools.viz.show_classes(codes, ax=ax, colors=colors, legend=False)
    ax.set_xlabel("simulated; black: found,\nblue: missed, red: false alarm")


FIND_CLEARINGS = Challenge(
    solution=find_clearings,
    goal="It should return an image of True and False, with True where forest was cleared.",
    sample=lambda: tuple(date[:40, 70:].astype(float) for date in two_years()),
    unseen=_another_county,
    score=_overlap,
    measure="overlap with the true clearings",
    style="{:.0%}",
    baseline=lambda before, after: map_change(before, after, 3),
    baseline_name="every change",
    draw=_draw_clearings,
    share=0.8,
    hints=(
        "Register first, with your `best_shift` and `np.roll`. A clearing is a pixel that was "
        "forest before, and is bare ground after. Plot the bands of both dates to find limits.",
        "Forest is below about 17 DN in the red band, and unlike water it is bright in band 3. "
        "Afterwards, a clearing is brighter in red than forest or water, but darker in green than "
        "the town. Join your tests with `&`.",
    ),
    explanation=(
        "Registering removes the false changes along the edges. The first date says where forest "
        "stood, and the second rules out the forest that was flooded or built on. We read the "
        "limits from practice scenes. They are in DN, so they suit only these two days' light."
    ),
)
