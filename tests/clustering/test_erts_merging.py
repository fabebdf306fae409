"""The spatial program keeps unlike ground apart, and its map leads a survey to every cover."""

import numpy as np
import pytest
from scipy.cluster import hierarchy

from hsitools import clustering, datasets
from hsitools.clustering._loops import join_nearest


def largest_share(labels):
    return np.bincount(labels[labels >= 0]).max() / labels.size


def share_right(labels, truth):
    return np.mean((clustering.name_clusters(labels, truth) == truth)[truth >= 0])


@pytest.mark.parametrize("walls", [True, False], ids=["closed fields", "one leaking area"])
@pytest.mark.parametrize("bands", [1, 4, 12])
def test_fields_of_every_shade_do_not_chain(walls, bands):
    """Each field is 1 standard deviation brighter than the last, in one band of several."""
    shade = np.kron(np.arange(24.0), np.ones((36, 12)))
    image = np.random.default_rng(0).normal(size=(*shade.shape, bands))
    image[..., 0] += shade
    if walls:
        image[:, ::12] = np.nan
    areas = clustering.spatial(image, boundary=3).areas
    spans = [np.ptp(shade[areas == n]) for n in range(areas.max() + 1)]
    assert max(spans) <= 6


@pytest.mark.parametrize("bands", [1, 4, 40])
def test_even_ground_is_one_class(bands):
    image = np.random.default_rng(0).normal(size=(61, 67, bands))
    assert len(clustering.spatial(image).centers) == 1


def test_ground_within_one_grey_level_keeps_its_flickering_pixels():
    truth = np.kron([[0, 1], [2, 3]], np.ones((30, 30), int))
    noise = np.random.default_rng(0).normal(0, 0.2, (60, 60, 4))
    image = np.round(4 * truth[..., np.newaxis] + noise)
    assert np.mean(clustering.spatial(image).labels == truth) > 0.995


def test_joining_agrees_with_scipys_ward():
    points = np.random.default_rng(0).normal(size=(90, 3))
    ours = join_nearest(np.ones(90), points.T.copy(), 7)
    theirs = hierarchy.fcluster(hierarchy.ward(points), 7, "maxclust")
    assert len(set(ours)) == len(set(zip(ours, theirs, strict=True))) == 7


@pytest.mark.parametrize("step", [50, 100, 400])
def test_real_farmland_in_few_grey_levels_is_mapped_as_well_as_by_kmeans(step):
    cube, survey = datasets.indian_pines(), datasets.indian_pines_labels()
    ranges = [(500, 600), (600, 700), (700, 800), (800, 1100)]
    image = np.round(np.dstack([cube.between(*nm).data.mean(axis=2) for nm in ranges]) / step)
    found = clustering.spatial(image)
    rival = clustering.kmeans(image, len(found.centers), tries=1)
    assert share_right(found.labels, survey) >= share_right(rival.labels, survey)
    assert largest_share(found.labels) < 1 / 3


@pytest.mark.slow
@pytest.mark.parametrize("date", [0, 1])
def test_no_class_swallows_taizhou(real, date):
    real("taizhou")
    labels = clustering.spatial(datasets.taizhou()[date]).labels
    assert largest_share(labels) < 0.4
    assert np.mean(labels < 0) < 0.05


def test_a_survey_square_holds_its_classes_evenly():
    labels = np.tile(np.repeat([0, 1], 15), (10, 1))
    assert clustering.survey_windows(labels, size=10) == [(0, 10, [0, 1])]


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
def test_a_survey_finds_the_town_once_the_largest_gap_is_a_class(seed):
    farm = datasets.simulated_farmland(seed=seed)
    found = clustering.spatial(farm.cube)
    gaps = np.lib.stride_tricks.sliding_window_view(found.labels < 0, (10, 10)).sum(axis=(2, 3))
    row, column = np.unravel_index(gaps.argmax(), gaps.shape)
    areas = found.areas.copy()
    areas[row : row + 10, column : column + 10] = len(found.centers)
    labels = clustering.ClassStatistics.from_labels(farm.cube, areas).classify(farm.cube)

    seen = np.full(labels.shape, -1)
    for row, column, _ in clustering.survey_windows(labels, size=14, count=10, min_pixels=20):
        square = np.s_[row : row + 14, column : column + 14]
        seen[square] = farm.truth[square]
    mapped = clustering.name_clusters(labels, seen) == datasets.Cover.TOWN
    town = farm.truth == datasets.Cover.TOWN
    assert np.sum(mapped & town) / np.sum(mapped | town) > 0.85
