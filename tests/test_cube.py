import numpy as np
import pytest

from hsitools import Cube, sensors
from hsitools.cube import band_index


def test_a_band_is_found_among_descending_and_overlapping_wavelengths():
    assert band_index([900, 700, 690, 695, 500], 691) == 2


@pytest.mark.parametrize(
    ("wavelengths", "wanted", "message"),
    [
        ([485, 560], 430, "no band near 430 nm: the nearest is at 485"),
        ([0.43, 0.56], 560, "not µm"),
        ([430, 560], 0.56, "not µm"),
        (None, 560, "without wavelengths"),
        ([430, 560], np.nan, "cannot find nan"),
    ],
)
def test_a_band_that_is_not_there(wavelengths, wanted, message):
    with pytest.raises(ValueError, match=message):
        band_index(wavelengths, wanted)


def test_a_cube_holds_floats_and_converts_to_an_array():
    assert Cube(np.ones((1, 1, 2), np.uint16)).data.dtype == np.float64
    cube = Cube(np.ones((1, 1, 2), np.float32))
    assert np.asarray(cube) is cube.data
    assert cube.data.dtype == np.float32


def test_masked_values_become_missing():
    cube = Cube(np.ma.masked_equal([[[1, -9999]]], -9999))
    np.testing.assert_array_equal(cube.data, [[[1, np.nan]]])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((np.ones((2, 2)),), r"shape \(2, 2\)"),
        ((np.ones((1, 1, 3)), [1, 2]), r"\(2,\).*\(1, 1, 3\)"),
        (("scene.tif",), "expected real numbers, got 'scene.tif'"),
    ],
)
def test_bad_cubes(arguments, message):
    with pytest.raises(ValueError, match=message):
        Cube(*arguments)


def test_hyperion_centres_match_the_usgs_table(real):
    rows = real("hyperion/Hyperion_Spectral_Coverage.tab").read_text().splitlines()[2:]
    usgs = {int(row.split()[0][1:]): float(row.split()[1]) for row in rows if row.strip()}
    assert len(usgs) == 242
    np.testing.assert_allclose(
        sensors.hyperion_wavelengths(list(usgs)), list(usgs.values()), atol=0.06
    )


def test_resampling_a_parabola_adds_the_variance_of_the_response():
    wavelengths = np.arange(400.0, 800, 0.5)
    sigma = 30 / (2 * np.sqrt(2 * np.log(2)))
    result = sensors.resample((wavelengths - 600) ** 2, wavelengths, [600, 620], fwhm=30)
    np.testing.assert_allclose(result, [sigma**2, 400 + sigma**2], rtol=1e-3)


def test_resampling_ignores_order_and_repeats_and_never_invents_values():
    wavelengths = np.array([700, 500, 600, 600, 800, 900])
    spectra = np.array([wavelengths / 1000] * 2)
    spectra[1, 4:] = np.nan
    result = sensors.resample(spectra, wavelengths, [550, 850, 1000], fwhm=10)
    np.testing.assert_allclose(result, [[0.55, 0.85, np.nan], [0.55, np.nan, np.nan]])


def test_coarsen_drops_the_remainder_and_keeps_gaps():
    image = np.arange(15, dtype=np.float32).reshape(3, 5, 1)
    image[0, 3] = np.nan
    np.testing.assert_array_equal(
        sensors.coarsen(image, 2), np.float32([[[3], [np.nan]]]), strict=True
    )
    with pytest.raises(ValueError, match="no square of side 4"):
        sensors.coarsen(image, 4)
