import itertools

import numpy as np
import pytest
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.tree import DecisionTreeClassifier

from hsitools import accuracy, cryosphere, datasets, radiometry
from hsitools.cryosphere import WAVELENGTHS, Change, Surface

NONE, LAND, WATER, ICE, SNOW, CLOUD = Surface


def table_2(b, g, r, n, s):
    """The published table, one pixel at a time. It gives the class and the last step."""
    if r / n > 2.23:
        return WATER, "1"
    if g / n > 3.83:
        return WATER, "2"
    if g / n < 0.8:
        return LAND, "3"
    if s > 1.1 or s < 0:
        return NONE, "4"
    ndsi = (g - s) / (g + s)
    if ndsi < 0.176:
        return NONE, "5"
    if g / r < 0.91:
        return NONE, "6"
    if ndsi > 0.56 and g / r < 1.11:
        if g / r < 1:
            return SNOW, "7a"
        if n / s > 16:
            return NONE, "7b"
        if r / s < 5.4:
            return NONE, "7c"
        return (ICE if r / n > 1.2 else SNOW), "7d"
    if ndsi < 0.56 and g / r < 1.064:
        return NONE, "8"
    if ndsi < 0.47 and g / r > 1.76:
        return WATER, "9"
    if b / g < 1.37:
        if n / s > 1.4:
            return ICE, "10a"
        if b / n > 2.65:
            return WATER, "10b"
    if ndsi < 0.27:
        return CLOUD, "11"
    if (n - s) / (n + s) > 0.71:
        return NONE, "12"
    if g / r > 1.376:
        return WATER, "13"
    return (NONE if b / g > 1.73 else WATER), "14"


def pixels(count):
    rng = np.random.default_rng(2)
    spread = np.exp(rng.normal([0.2, 0, -0.1, -0.4, -1.3], [0.4, 0, 0.3, 0.5, 1.2], (count, 5)))
    return rng.uniform(0.05, 1, (count, 1)) * spread - [0, 0, 0, 0, 0.005]


@pytest.mark.parametrize(("count", "dtype"), [(1_000_000, np.float64), (100_000, np.float32)])
def test_the_tree_equals_a_transcription_at_every_leaf(count, dtype):
    data = pixels(count).astype(dtype)
    expected = [table_2(*pixel) for pixel in data.tolist()]
    assert len(set(expected)) == 20
    classes, steps = zip(*expected, strict=True)
    np.testing.assert_array_equal(cryosphere.classify(data, WAVELENGTHS), classes)
    np.testing.assert_array_equal(cryosphere.last_step(data, WAVELENGTHS), steps)


def test_a_trace_ends_where_the_transcription_does():
    for pixel in pixels(500):
        last = cryosphere.trace(pixel, WAVELENGTHS)[-1]
        assert (last.then, last.step) == table_2(*pixel)


def test_a_trace_shows_values_and_changed_thresholds():
    path = cryosphere.trace([0.1, 0.1, 0.3, 0.2, 0.1], WAVELENGTHS, thresholds={"1": 1.25})
    assert path == [("1", "r660/r860 > 1.25", pytest.approx((1.5,)), True, WATER)]


def test_a_value_on_a_threshold_answers_no():
    assert cryosphere.trace([1, 1, 2.23, 1, 0.1], WAVELENGTHS)[0].answer is False


@pytest.mark.parametrize("key", cryosphere.THRESHOLDS)
def test_every_threshold_moves_the_map(key):
    data = pixels(20_000)
    moved = {key: cryosphere.THRESHOLDS[key] * 0.9 - 0.01}
    before = cryosphere.last_step(data, WAVELENGTHS), cryosphere.classify(data, WAVELENGTHS)
    after = [
        f(data, WAVELENGTHS, thresholds=moved) for f in (cryosphere.last_step, cryosphere.classify)
    ]
    assert (before[0] != after[0]).any() or (before[1] != after[1]).any()


@pytest.mark.parametrize(
    ("thresholds", "message"), [({"7": 1}, "choose from.*7.1, 7.2"), ({"1": "2"}, "a number")]
)
def test_bad_thresholds(thresholds, message):
    with pytest.raises(ValueError, match=message):
        cryosphere.classify(pixels(1), WAVELENGTHS, thresholds=thresholds)


def test_zeros_and_gaps_give_no_warning_and_no_made_up_class():
    data = np.array(list(itertools.product([0, 0.3, np.nan, np.inf], repeat=5)))
    classes = cryosphere.classify(data, WAVELENGTHS)
    np.testing.assert_array_equal(classes == -1, ~np.isfinite(data).all(axis=1))
    assert classes[0] == NONE
    for pixel, code in zip(data, classes, strict=True):
        path = cryosphere.trace(pixel, WAVELENGTHS)
        assert (path[-1].then if path else -1) == code


def test_other_bands_and_their_order_do_not_matter():
    data = pixels(1000)
    wider = np.column_stack([data[:, ::-1], np.full(1000, np.nan)]).reshape(10, 100, 6)
    classes = cryosphere.classify(wider, [1609, 865, 655, 561, 443, 2200])
    np.testing.assert_array_equal(classes.ravel(), cryosphere.classify(data, WAVELENGTHS))


def test_landsat_7_lacks_a_band():
    with pytest.raises(ValueError, match="430 nm: the nearest is at 485"):
        cryosphere.classify(pixels(1), [485, 560, 660, 835, 1650])


def test_break_up():
    cases = {
        (ICE, WATER): Change.OPENED,
        (SNOW, WATER): Change.OPENED,
        (WATER, ICE): Change.FROZE,
        (SNOW, ICE): Change.STILL_FROZEN,
        (WATER, WATER): Change.STILL_OPEN,
        (SNOW, LAND): Change.LAND,
        (CLOUD, WATER): Change.UNKNOWN,
        (ICE, NONE): Change.UNKNOWN,
        (-1, LAND): -1,
    }
    assert cryosphere.break_up(*np.transpose(list(cases))).tolist() == list(cases.values())


def test_flathead_class_counts(real):
    real("flathead_2015")
    scene = radiometry.reflectance_cube(datasets.flathead())
    counts = accuracy.class_counts(cryosphere.classify(scene, scene.wavelengths), classes=Surface)
    expected = [22_040, 266_464, 39_396, 793, 5_592, 1_454]
    assert sum(counts.values()) == 335_739
    assert list(counts.values()) == pytest.approx(expected, abs=0.001 * 335_739)


def test_glaciers_by_the_table_and_by_a_learned_tree(real):
    real("glacier_points")
    table, bands = datasets.glacier_pixels(), [443, 560, 665, 865, 1610]
    assert np.mean(cryosphere.classify(table[bands], bands) == table.surface) == pytest.approx(
        0.52, abs=0.005
    )
    ratios = np.column_stack(list(cryosphere.ratios(table[bands], bands).values()))
    tree = DecisionTreeClassifier(max_depth=4, random_state=0)
    unseen = cross_val_predict(
        tree, ratios, table.surface, groups=table.glacier, cv=LeaveOneGroupOut()
    )
    assert np.mean(unseen == table.surface) >= 0.88
