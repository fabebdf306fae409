import numpy as np
import pytest
from scipy.ndimage import binary_dilation
from sklearn import metrics

from hsitools import accuracy, datasets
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
