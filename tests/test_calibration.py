"""White and dark references, column by column."""

import warnings

import dask.array
import numpy as np
import pytest
from numpy.testing import assert_allclose

from hsitools import Cube, open_cube
from hsitools.correction import calibrate_columns

pytestmark = pytest.mark.filterwarnings("error")

rng = np.random.default_rng(0)
TRUTH = rng.uniform(0.01, 0.9, (5, 8, 3))
GAIN = rng.uniform(1000, 3000, (8, 3))
OFFSET = rng.uniform(50, 200, (8, 3))
COUNTS = TRUTH * GAIN + OFFSET
WHITE = GAIN + OFFSET + np.reshape([-9, 0, 9], (3, 1, 1))
DARK = OFFSET + np.reshape([-2, 2], (2, 1, 1))


def test_a_known_reflectance_is_recovered():
    assert_allclose(calibrate_columns(COUNTS, WHITE, DARK), TRUTH)
    grey = np.array([0.5, 0.4, 0.3])
    assert_allclose(calibrate_columns(COUNTS, grey * GAIN + OFFSET, OFFSET, panel=grey), TRUTH)


def test_unsigned_counts_below_the_dark_do_not_wrap():
    counts, white, dark = (np.full((1, 1, 1), value, np.uint16) for value in (90, 1100, 100))
    assert calibrate_columns(counts, white, dark) == pytest.approx(-0.01)


def test_a_dead_detector_spoils_only_itself():
    white = WHITE.copy()
    white[:, 2, 0] = 0
    white[1, 3, 1] = np.nan  # the other lines are enough
    expected = TRUTH.copy()
    expected[:, 2, 0] = np.nan
    assert_allclose(calibrate_columns(COUNTS, white, DARK), expected)


def test_a_cropped_scan_finds_its_columns():
    part = np.s_[1:, 2:6]
    assert_allclose(calibrate_columns(COUNTS[part], WHITE, DARK, first_column=2), TRUTH[part])
    scan, white, dark = (Cube(a, transform=(1, 0, 0, 0, -1, len(a))) for a in (COUNTS, WHITE, DARK))
    assert_allclose(calibrate_columns(scan[part], white, dark), TRUTH[part])
    with pytest.raises(ValueError, match="first_column="):
        calibrate_columns(scan[part], white[:, 3:7], dark)


def test_it_stays_lazy_and_single():
    counts = dask.array.from_array(COUNTS.astype(np.float32), (2, 3, 3))
    result = calibrate_columns(counts, WHITE, DARK)
    assert isinstance(result, dask.array.Array) and result.dtype == np.float32
    assert_allclose(result.compute(), TRUTH, rtol=1e-5)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((COUNTS, DARK, WHITE), {}, "swapped"),
        ((COUNTS[:, 2:], WHITE, DARK), {}, "8 columns.*first_column="),
        ((COUNTS[:, 2:], WHITE, DARK), {"first_column": 3}, "from column 3"),
        ((COUNTS, WHITE[..., :2], DARK), {}, "3 bands"),
        ((COUNTS, WHITE, DARK), {"panel": 99}, "from 0 to 1"),
    ],
)
def test_references_that_do_not_fit(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        calibrate_columns(*arguments, **options)


def test_a_real_specim_scan(real):
    with warnings.catch_warnings(action="ignore"):
        names = ("CORE", "WHITEREF_CORE", "DARKREF_CORE")
        cubes = [open_cube(real(f"formats/specim/{name}_XYZ.tif")) for name in names]
    assert calibrate_columns(*cubes)[42, 599, 0] == pytest.approx(0.1227, abs=5e-5)


def test_the_band_in_which_a_panel_is_black_is_the_one_quoted():
    with pytest.raises(ValueError, match="panel is 0 at its lowest"):
        calibrate_columns([[[30, 30]]], [110, 110], [10, 10], panel=[0.99, 0])
