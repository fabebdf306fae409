import pickle

import dask.array
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal
from sklearn.cluster import KMeans
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as Linear
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import Ridge
from sklearn.model_selection import GridSearchCV
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from hsitools import Cube
from hsitools._core import blocks
from hsitools.classification import PixelClassifier

NM = [450, 550, 650, 850]
PLACE = {"crs": "EPSG:32633", "transform": (30, 0, 4e5, 0, -30, 58e5)}
_rng = np.random.default_rng(0)
TRUTH = _rng.choice([0, 3, 300], (12, 10))
IMAGE = _rng.random((301, 4))[TRUTH] + _rng.normal(0, 0.01, (12, 10, 4))
TRAIN = np.where(_rng.random(TRUTH.shape) < 0.5, TRUTH, -1)
for _array in (TRUTH, IMAGE, TRAIN):
    _array.flags.writeable = False


def fitted(data=IMAGE, labels=TRAIN):
    return PixelClassifier(Linear()).fit(data, labels)


@pytest.mark.parametrize(
    "estimator",
    [
        make_pipeline(StandardScaler(copy=False), SVC(C=100)),
        RandomForestClassifier(5, random_state=0),
        GridSearchCV(KNeighborsClassifier(), {"n_neighbors": [1, 3]}, cv=2),
    ],
)
def test_it_gives_what_scikit_learn_does_and_changes_nothing(estimator, monkeypatch):
    monkeypatch.setattr(blocks, "_BLOCK_VALUES", 100)
    noisy = IMAGE + np.random.default_rng(1).normal(0, 0.3, IMAGE.shape)
    before = pickle.dumps(estimator), noisy.copy()
    mapped = PixelClassifier(estimator).fit(noisy, TRAIN).predict(noisy)
    assert pickle.dumps(estimator) == before[0]
    assert_array_equal(noisy, before[1])
    estimator.fit(noisy[TRAIN >= 0], TRAIN[TRAIN >= 0])
    assert_array_equal(mapped.ravel(), estimator.predict(noisy.reshape(-1, 4)))


def test_a_dead_band_is_left_out_and_a_gap_stays_missing():
    data, expected = IMAGE.copy(), TRUTH.copy()
    data[..., 1] = data[0] = np.nan
    data[5, 5, 2] = np.inf
    expected[0] = expected[5, 5] = -1
    classifier = fitted(data)
    assert classifier.bands_.tolist() == [True, False, True, True]
    assert_array_equal(classifier.predict(data), expected)
    assert_array_equal(classifier.predict(IMAGE), TRUTH)
    assert classifier.predict(data[5, 5]) == -1 and classifier.predict(data[6, 6]) == TRUTH[6, 6]
    assert_array_equal(classifier.predict(data[:1]), expected[:1])
    assert classifier.predict(data[:0]).shape == (0, 10)


@pytest.mark.parametrize("form", [np.asarray, dask.array.from_array])
def test_a_band_that_only_the_second_scene_lacks_is_named(form):
    data = IMAGE.copy()
    data[..., 2] = np.nan
    with pytest.warns(UserWarning, match=r"\[650\] nm"):
        mapped = np.asarray(fitted(Cube(IMAGE, NM)).predict(Cube(form(data), NM)))
    assert (mapped == -1).all()


def test_a_lazy_cube_is_read_only_where_and_when_needed():
    read = []

    def note(chunk, block_id=None):
        read.append(block_id[0])
        return chunk

    lazy = dask.array.from_array(IMAGE, (4, 5, 2)).map_blocks(note, meta=IMAGE[:0])
    classifier = fitted(lazy, np.where(np.arange(12)[:, None] < 4, TRUTH, -1))
    mapped = classifier.predict(lazy)
    assert set(read) == {0}
    classifier.fit(IMAGE, TRAIN // 3)  # a later fit does not reach into the planned map
    assert_array_equal(mapped.compute(), TRUTH)


def test_labels_of_any_number_type():
    for labels in (
        np.where(TRAIN < 0, np.nan, TRAIN),
        np.where(TRAIN < 0, -9999, TRAIN).tolist(),
        np.ma.masked_less(TRAIN, 0).astype(np.uint16),
        TRUTH.astype(np.uint16),
    ):
        assert_array_equal(fitted(labels=labels).predict(IMAGE), TRUTH, strict=True)
    assert_array_equal(fitted(labels=TRUTH == 3).predict(IMAGE), TRUTH == 3)


def test_names_come_back_as_names():
    names = np.select([TRUTH == 0, TRUTH == 3], ["water", "tree"], "bare soil")
    data, expected = IMAGE.copy(), names.copy()
    data[2, 2], expected[2, 2] = np.nan, ""
    for labels in (
        np.where(TRAIN < 0, "", names),
        np.where(TRAIN < 0, None, names).tolist(),
        np.ma.array(np.where(TRAIN < 0, "unknown", names), mask=TRAIN < 0),
    ):
        classifier = fitted(labels=labels)
        assert classifier.classes_.tolist() == ["bare soil", "tree", "water"]
        assert_array_equal(classifier.predict(data), expected)
    assert_array_equal(classifier.predict(dask.array.from_array(data, 5)).compute(), expected)

    turned = xr.DataArray(names, dims=("y", "x")).T
    image = xr.DataArray(IMAGE, dims=("y", "x", "band"))
    assert_array_equal(fitted(image, turned).predict(IMAGE), names)
    table = pd.DataFrame(IMAGE.reshape(-1, 4), [f"p{n}" for n in range(120)], NM)
    column = pd.Series(names.ravel(), table.index)[::-1]
    for labels in (column, column.astype("category"), column.to_frame()):
        assert_array_equal(fitted(table, labels).predict(IMAGE), names)


def test_a_class_that_lies_wholly_in_a_gap_is_named():
    with pytest.warns(UserWarning, match=r"classes \[3\]"):
        classifier = fitted(np.where((TRUTH == 3)[..., None], np.nan, IMAGE))
    assert classifier.classes_.tolist() == [0, 300]


ELSEWHERE = Cube(TRAIN[..., None], crs="EPSG:32633", transform=(30, 0, 4.1e5, 0, -30, 58e5))


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: fitted(labels=np.full(TRUTH.shape, -1)), "no class"),
        (lambda: fitted(labels=np.where(TRUTH == 0, -1, 1)), "only the class 1"),
        (lambda: fitted(labels=TRAIN / 2), "whole numbers"),
        (lambda: fitted(labels=TRAIN.T), r"\(10, 12\)"),
        (lambda: fitted(IMAGE * np.nan), "missing value"),
        (lambda: fitted(Cube(IMAGE, NM, **PLACE), ELSEWHERE), "different grids"),
        (lambda: fitted().predict(IMAGE[..., :3]), "each band"),
        (lambda: PixelClassifier(SVC()).predict(IMAGE), "call fit"),
        (lambda: PixelClassifier(SVC).fit(IMAGE, TRAIN), r"SVC\(\)"),
        (lambda: PixelClassifier(Ridge()).fit(IMAGE, TRAIN), "give a classifier"),
        (lambda: PixelClassifier(KMeans(3)).fit(IMAGE, TRAIN), "give a classifier"),
        (lambda: PixelClassifier("svm").fit(IMAGE, TRAIN), "give a classifier"),
    ],
)
def test_bad_input_is_named(attempt, words):
    with pytest.raises(ValueError, match=words):
        attempt()


def test_a_classifier_of_ones_own_and_a_saved_one():
    class Brighter:
        def fit(self, table, labels):
            self.limit = table.mean()

        def predict(self, table):
            return table.mean(axis=1) > self.limit

    mapped = PixelClassifier(Brighter()).fit(IMAGE, TRUTH == 0).predict(IMAGE)
    assert_array_equal(mapped, IMAGE.mean(axis=2) > IMAGE.mean())
    assert_array_equal(pickle.loads(pickle.dumps(fitted())).predict(IMAGE), TRUTH)


def test_it_warns_if_one_band_costs_most_of_the_training_pixels():
    table = np.random.default_rng(0).random((20, 3))
    table[6:, 1] = np.nan
    with pytest.warns(UserWarning, match="only 6 of the 20 labelled pixels"):
        PixelClassifier(KNeighborsClassifier(1)).fit(table, np.arange(20) % 2)


def test_a_class_called_none_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="'None' was taken to mean unlabelled"):
        classifier = fitted(IMAGE, np.select([TRUTH == 0, TRUTH == 3], ["None", "light"], "severe"))
    assert classifier.classes_.tolist() == ["light", "severe"]
