import numpy as np
import pytest
from sklearn.cluster import KMeans

from hsitools import clustering, datasets
from hsitools.clustering import _compiled


def blobs(seed, count=3000):
    rng = np.random.default_rng(seed)
    return rng.normal(0, 2, (6, 4))[rng.integers(6, size=count)] + rng.normal(size=(count, 4))


@pytest.mark.parametrize("seed", range(4))
def test_from_the_same_start_it_ends_where_scikit_learn_does(seed):
    data = blobs(seed)
    states = list(clustering.lloyd_steps(data, 5, seed=seed))
    peer = KMeans(5, init=states[0].centers, n_init=1, tol=0).fit(data)
    np.testing.assert_array_equal(states[-1].labels, peer.labels_)
    np.testing.assert_allclose(states[-1].centers, peer.cluster_centers_, atol=1e-9)
    assert (np.diff([state.inertia for state in states]) < 0).all()
    for options in ({"start": "random", "tries": 1}, {"start": states[0].centers}):
        assert clustering.kmeans(data, 5, seed=seed, **options).inertia == pytest.approx(
            peer.inertia_
        )


@pytest.mark.parametrize("seed", range(3))
def test_the_default_is_as_good_as_ten_starts_of_scikit_learn(seed):
    data = blobs(seed, 15_000)
    result = clustering.kmeans(data, 6, seed=seed)
    assert result.inertia < 1.01 * KMeans(6, n_init=10, random_state=0).fit(data).inertia_
    assert result.inertia == pytest.approx(((data - result.centers[result.labels]) ** 2).sum())
    assert (np.diff(result.centers.sum(axis=1)) > 0).all()
    np.testing.assert_array_equal(result.predict(data), result.labels)


def test_a_small_distinct_class_is_found():
    data = np.random.default_rng(0).normal(size=(50_000, 3))
    data[:20] += 100
    assert np.bincount(clustering.kmeans(data, 2).labels).tolist() == [49_980, 20]


def test_data_far_from_zero_and_unsigned():
    data = blobs(0)
    labels = clustering.kmeans(data, 6).labels
    np.testing.assert_array_equal(clustering.kmeans(data + 1e9, 6).labels, labels)
    counts = np.array([[65535], [65533], [1], [3]], np.uint16)
    assert clustering.kmeans(counts, 2).centers.tolist() == [[2], [65534]]


def test_a_dead_band_is_left_out_and_a_gap_is_missing():
    data = np.array([[[0, np.nan, 0], [0, np.nan, 1]], [[9, np.nan, 9], [np.nan] * 2 + [9]]], "f4")
    before = data.copy()
    result = clustering.kmeans(data, 2)
    assert result.labels.tolist() == result.predict(data).tolist() == [[0, 0], [1, -1]]
    assert result.centers.dtype == np.float32
    np.testing.assert_array_equal(result.centers, [[0, np.nan, 0.5], [9, np.nan, 9]])
    np.testing.assert_array_equal(data, before)


def test_an_empty_cluster_is_restarted():
    result = clustering.kmeans([[0], [1], [10], [11], [20]], 3, start=[[0], [10], [999]])
    assert result.centers.ravel().tolist() == [0.5, 10.5, 20]


@pytest.mark.parametrize(
    ("data", "k", "options", "message"),
    [
        ([[1], [2]], 0, {}, "k is 0"),
        ([[1], [2]], 1.5, {}, "whole number"),
        ([[1], [2]], 3, {}, "only 2 pixels"),
        ([[1], [1], [2]], 3, {}, "only 2 different"),
        ([[1], [1], [2]], 3, {"start": "random"}, "only 2 different"),
        ([[1], [2]], 2, {"start": "best"}, "start is 'best'"),
        ([[1], [2]], 2, {"start": [[1]]}, r"give \(2, 1\)"),
        ([[np.nan]], 1, {}, "no pixel"),
    ],
)
def test_impossible_requests(data, k, options, message):
    with pytest.raises(ValueError, match=message):
        clustering.kmeans(data, k, **options)


def test_naming_by_a_few_ground_points():
    named = clustering.name_clusters([0, 0, 1, 1, 2, -1], [-1, 4, 2, 3, -1, 1])
    assert named.tolist() == [4, 4, 2, 2, -1, -1]


@pytest.mark.parametrize("count", [1, 4, 7])
def test_isodata_finds_how_many_groups_there_are(count):
    rng = np.random.default_rng(count)
    truth = rng.integers(count, size=15_000)
    data = 10 * rng.permutation(np.indices((2, 2, 2)).reshape(3, -1).T)[truth] + rng.normal(
        0, 0.5, (15_000, 3)
    )
    data[0] = np.nan
    result = clustering.isodata(data, max_spread=1, min_distance=3)
    assert (len(result.centers), result.labels[0]) == (count, -1)
    np.testing.assert_array_equal(clustering.name_clusters(result.labels, truth)[1:], truth[1:])


def test_isodata_keeps_its_limits():
    data = blobs(0)
    assert (
        len(clustering.isodata(data, max_spread=0.1, min_distance=0, max_clusters=5).centers) == 5
    )
    assert len(clustering.isodata(data, max_spread=0.1, min_distance=99).centers) == 1


@pytest.mark.parametrize("seed", range(12))
def test_the_fast_loops_take_the_plain_steps(seed):
    """Whole numbers give ties, and many centres on few pixels give empty clusters."""
    rng = np.random.default_rng(seed)
    data = rng.normal(size=(rng.integers(30, 900), rng.integers(1, 40))) ** 3
    data = np.round(20 * data) if seed % 2 else data.astype("f4")
    k = int(rng.integers(1, 16))
    *_, plain = clustering.lloyd_steps(data, k, seed=seed)
    fast = clustering.kmeans(data, k, seed=seed, start="random", tries=1)
    assert (fast.rounds, fast.inertia) == (plain.rounds, pytest.approx(plain.inertia))
    np.testing.assert_array_equal(clustering.name_clusters(fast.labels, plain.labels), plain.labels)


@pytest.mark.parametrize("bands", [2, 20, 21])
def test_no_pixel_is_overlooked_in_a_long_run(bands):
    """With no clusters to find, the centres drift for many rounds, at an uneven pace."""
    data = np.random.default_rng(bands).random((6000, bands))
    *_, plain = clustering.lloyd_steps(data, 7, seed=1)
    fast = clustering.kmeans(data, 7, seed=1, start="random", tries=1)
    assert fast.rounds == plain.rounds > 25
    np.testing.assert_array_equal(clustering.name_clusters(fast.labels, plain.labels), plain.labels)


@pytest.mark.parametrize("count", [1, 64, 65, 300])
def test_a_candidate_is_drawn_by_its_chance(count):
    rng = np.random.default_rng(count)
    chances = rng.integers(0, 3, count) + (np.arange(count) == 0) * 1.0
    amounts = np.arange(0, chances.sum(), 0.5)
    drawn = [_compiled._passing(chances, amount) for amount in amounts]
    assert drawn == np.searchsorted(np.cumsum(chances), amounts, side="right").tolist()


@pytest.mark.parametrize("bands", [4, 60])
@pytest.mark.parametrize("seed", range(5))
def test_a_class_of_one_pixel_in_500_is_found_among_broad_ones(seed, bands):
    rng = np.random.default_rng(seed)
    truth = rng.choice(5, 20_000, p=[0.498, 0.3, 0.1, 0.1, 0.002])
    means = np.vstack([12 * np.eye(4, bands), np.full(bands, -60 / bands**0.5)])
    labels = clustering.kmeans(means[truth] + rng.normal(size=(20_000, bands)), 5, seed=seed).labels
    np.testing.assert_array_equal(clustering.name_clusters(labels, truth), truth)


@pytest.mark.parametrize("start", ["spread", "random"])
def test_real_spectra_end_as_low_as_ten_starts_of_scikit_learn(start):
    data = datasets.indian_pines().data[::2, :, ::5].reshape(-1, 40).astype(float)
    peer = KMeans(8, n_init=10, random_state=0).fit(data)
    assert clustering.kmeans(data, 8, start=start).inertia < 1.005 * peer.inertia_


def test_an_undeclared_fill_at_the_limit_of_float32_gets_its_own_cluster():
    data = np.repeat([1, 5, np.finfo("f4").min], 3000)[:, None] * np.ones(30, "f4")
    assert clustering.kmeans(data.astype("f4"), 3).labels[::3000].tolist() == [1, 2, 0]


def test_a_few_spectra_of_very_many_bands():
    data = np.repeat([0, 3, 9], 2)[:, None] + np.random.default_rng(0).normal(size=(6, 40_000))
    assert clustering.kmeans(data, 3).labels.tolist() == [0, 0, 1, 1, 2, 2]
