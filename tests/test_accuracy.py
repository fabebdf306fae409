import re
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.ndimage import binary_dilation
from sklearn import metrics
from sklearn.neighbors import KNeighborsClassifier

from hsitools import accuracy, datasets
from hsitools.classification import PixelClassifier
from hsitools.cryosphere import Surface


def test_confusion_agrees_with_scikit_learn():
    truth, mapped = np.random.default_rng(0).choice([-1, 0, 3, 200], (2, 40, 50))
    both = (truth >= 0) & (mapped >= 0)
    result, pairs = accuracy.confusion(truth, mapped), (truth[both], mapped[both])
    np.testing.assert_array_equal(result.counts, metrics.confusion_matrix(*pairs))
    np.testing.assert_allclose(result.recall, metrics.recall_score(*pairs, average=None))
    assert result.overall == pytest.approx(metrics.accuracy_score(*pairs))
    assert result.kappa == pytest.approx(metrics.cohen_kappa_score(*pairs))


def test_the_table_is_named_and_an_absent_class_has_no_recall():
    result = accuracy.confusion([3, 3, np.nan], [3, 2, 2], classes=Surface)
    assert result.table().loc["ice", "water"] == 1
    assert result.table().index.tolist() == ["ice"]
    assert np.isnan(result.recall[Surface.SNOW])


@pytest.mark.parametrize(
    ("maps", "message"),
    [
        (([1, 2], [1]), "shapes"),
        (([1, -1], [-1, 1]), "no pixel"),
        (([1], [9]), "code 9"),
        (([0.5], [1]), "whole numbers"),
    ],
)
def test_maps_that_cannot_be_compared(maps, message):
    with pytest.raises(ValueError, match=message):
        accuracy.confusion(*maps, classes=Surface)


def test_errors_agree_with_numpy_and_pass_over_gaps():
    a, b = np.random.default_rng(0).random((2, 50))
    result = accuracy.errors(np.append(a, np.nan), np.append(b, 1))
    assert result.rmse == pytest.approx(metrics.root_mean_squared_error(a, b))
    assert result.bias == pytest.approx(a.mean() - b.mean())
    assert result.correlation == pytest.approx(np.corrcoef(a, b)[0, 1])


def test_spectral_error_of_unsigned_data_and_gaps():
    assert accuracy.spectral_error(np.uint16([[0, 4]]), np.uint16([[3, 4]])) == 0.6
    assert accuracy.spectral_error([[np.nan, 5], [np.nan] * 2], [[99, 4], [1, 1]]) == 0.25


def test_a_split_by_field_leaves_no_class_touching_itself():
    labels = datasets.indian_pines_labels()
    train, test = accuracy.split_by_field(labels)
    assert set(np.unique(train)) == set(np.unique(test))
    for code in np.unique(train)[1:]:
        assert not (binary_dilation(train == code, np.ones((3, 3))) & (test == code)).any()
        np.testing.assert_array_equal((train == code) | (test == code), labels == code)


def test_both_accuracies_stand_side_by_side():
    truth, mapped = np.random.default_rng(1).integers(0, 3, (2, 200))
    users, producers, _, pixels = metrics.precision_recall_fscore_support(truth, mapped)
    expected = np.column_stack([producers, users, pixels, np.bincount(mapped)])
    np.testing.assert_allclose(accuracy.confusion(truth, mapped).scores(), expected)


@pytest.mark.parametrize("seed", range(4))
def test_a_split_by_blocks_keeps_blocks_whole_and_its_distance(seed):
    labels = np.random.default_rng(seed).integers(-1, 3, (47, 61))
    train, test = accuracy.split_by_blocks(labels, size=8, test_share=0.3, seed=seed)
    np.testing.assert_array_equal(np.maximum(train, test), labels)
    assert np.sum(test >= 0) / np.sum(labels >= 0) == pytest.approx(0.3, abs=32 / 2100)
    blocks = [{(r // 8, c // 8) for r, c in np.argwhere(part >= 0)} for part in (train, test)]
    assert not blocks[0] & blocks[1]
    fewer, same = accuracy.split_by_blocks(labels, size=8, test_share=0.3, gap=2, seed=seed)
    np.testing.assert_array_equal(same, test)
    near = binary_dilation(test >= 0, np.ones((5, 5)))
    np.testing.assert_array_equal(fewer, np.where(near, -1, train))


def test_a_split_says_when_it_leaves_a_class_untrained():
    with pytest.warns(UserWarning, match="no training pixel"):
        accuracy.split_by_blocks([[0, 0, 1, 1]], size=2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"size": 9}, "1 block"),
        ({"size": 0}, "size is 0"),
        ({"size": 2, "test_share": 30}, "test_share is 30"),
        ({"size": 2, "gap": -1}, "gap is -1"),
        ({"size": 2, "gap": 9}, "no training pixel"),
    ],
)
def test_splits_that_cannot_be_made(options, words):
    with pytest.raises(ValueError, match=words):
        accuracy.split_by_blocks(np.zeros((4, 4)), **options)


def test_areas_match_the_worked_example_of_olofsson_et_al_2014():
    """Their map has 1000 times as many pixels, of 0.09 ha. Their rows are the map's classes."""
    counts = [[66, 0, 5, 4], [0, 55, 8, 12], [1, 0, 153, 11], [2, 1, 9, 313]]
    pixels = [200, 150, 3200, 6450]
    strata = zip(counts, pixels, strict=True)
    reference = np.concatenate([np.repeat([0, 1, 2, 3, -1], [*n, N - sum(n)]) for n, N in strata])
    areas = accuracy.class_areas(reference, np.repeat(range(4), pixels), pixel_area=90)
    np.testing.assert_allclose(areas.estimated, [21_158, 11_686, 285_770, 581_386], atol=1)
    np.testing.assert_allclose(areas.margin, [6158, 3756, 15_510, 16_282], atol=1)
    np.testing.assert_allclose(areas.table()["user's"], [0.88, 0.73, 0.93, 0.96], atol=0.005)
    np.testing.assert_allclose(areas.table()["producer's"], [0.75, 0.85, 0.93, 0.96], atol=0.005)
    assert areas.overall == pytest.approx(0.95, abs=0.005)


def test_the_interval_holds_the_true_area_in_19_samples_of_20():
    rng = np.random.default_rng(0)
    truth = rng.choice(3, 4000, p=[0.6, 0.3, 0.1])
    mapped = np.where(rng.random(4000) < 0.4, rng.integers(0, 3, 4000), truth)
    held = []
    for seed in range(300):
        sample = accuracy.sample_by_class(mapped, 80, seed=seed)
        areas = accuracy.class_areas(np.where(sample >= 0, truth, -1), mapped)
        held.append(np.abs(areas.estimated - np.bincount(truth)) <= areas.margin)
    assert np.bincount(sample[sample >= 0]).tolist() == [80] * 3
    assert np.mean(held) == pytest.approx(0.95, abs=0.03)


def test_areas_of_a_class_that_the_map_lacks_and_of_one_that_nobody_checked():
    areas = accuracy.class_areas([0, 2, -1, -1, 0], [0, 0, 0, 0, -1], classes=["a", "b", "c"])
    assert (areas.mapped.tolist(), areas.estimated.tolist()) == ([4, 0, 0], [2, 0, 2])
    np.testing.assert_array_equal(areas.recall, [1, np.nan, 0])
    with pytest.raises(ValueError, match="2 pixels mapped as 'b', the reference has 0"):
        accuracy.class_areas([0, 0, -1, -1], [0, 0, 1, 1], classes=["a", "b"])


def test_a_name_for_the_missing_pixels_gives_them_no_area():
    classes = {-1: "unclassified", 0: "land", 1: "water"}
    areas = accuracy.class_areas([0, 0, 1, 1, -1, -1], [0, 0, 1, 1, 1, -1], classes=classes)
    assert areas.names == ("land", "water")
    assert areas.estimated.tolist() == [2, 3]


def test_areas_warn_if_the_map_and_the_sample_are_swapped():
    mapped = np.repeat([0, 1], 20)
    with pytest.warns(UserWarning, match="swapped"):
        accuracy.class_areas(mapped, accuracy.sample_by_class(mapped, 5))


def test_a_map_of_names_is_refused_with_advice():
    with pytest.raises(ValueError, match="second map holds names: number the classes"):
        accuracy.confusion([0, 1], np.array(["land", "water"]))


@pytest.mark.parametrize("form", [np.array, list, pd.Series, partial(np.array, dtype=object)])
def test_names_are_refused_in_any_form(form):
    names = form(["water", "tree", "", "tree"])
    for attempt in (
        partial(accuracy.confusion, predicted=[0, 1, 1, 1]),
        partial(accuracy.class_areas, predicted=[0, 1, 1, 1]),
        partial(accuracy.sample_by_class, count=1),
        partial(accuracy.split_by_blocks, size=1),
        accuracy.split_by_field,
        accuracy.class_counts,
    ):
        with pytest.raises(ValueError, match="holds names: number the classes"):
            attempt(names)


def test_the_advice_for_a_classifier_s_names_gives_the_right_counts():
    data, names = [[0.0], [1.0], [0.9], [np.nan]], ["water", "tree"]
    classifier = PixelClassifier(KNeighborsClassifier(1)).fit(data, ["water", "tree", "", ""])
    maps = ["water", "", "water", "tree"], classifier.predict(data)
    with pytest.raises(ValueError, match="holds names") as refusal:
        accuracy.confusion(*maps)
    advice = re.search(r"np\.select.*-1\)", str(refusal.value))[0]
    codes = [eval(advice, {"np": np, "names": names, "labels": labels}) for labels in maps]
    result = accuracy.confusion(*codes, classes=names)
    assert (result.counts.tolist(), result.left_out) == ([[1, 1], [0, 0]], 1)


@pytest.mark.filterwarnings("error")
def test_a_column_of_names_whose_index_may_be_the_codes_is_reported():
    legend = pd.Series(["water", "tree", "soil"], [1, 2, 3])
    with pytest.warns(UserWarning, match="to_dict"):
        accuracy.class_counts([1, 1, 2], classes=legend)
    expected = {"water": 2, "tree": 1, "soil": 0}
    assert accuracy.class_counts([1, 1, 2], classes=legend.to_dict()) == expected
    assert accuracy.class_counts([0, 0, 1], classes=legend.reset_index(drop=True)) == expected


@pytest.mark.parametrize("truth", [[0.7, 0.7, 0.7], [1, 2, 4]])
def test_equal_values_have_no_correlation(truth):
    assert np.isnan(accuracy.errors([0.1, 0.1, 0.1], truth).correlation)
