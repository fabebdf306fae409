import numpy as np
import pytest

from hsitools import accuracy, datasets, ocean

BANDS = [443, 490, 510, 555]


def test_oc4_by_hand():
    # The largest blue is ten times the green, so x = 1 and log chl is the sum of the coefficients.
    for blues in ([10, 2, 1], [1, 10, 2], [-1, 2, 10]):
        assert ocean.oc4([*blues, 1], BANDS) == pytest.approx(10**-1.7392)
    newer = ocean.oc4([1, 1, 1, 1], BANDS, coefficients=ocean.OC4_2022)
    assert newer == pytest.approx(10**0.32814)


def test_ratios_out_of_range_and_gaps_are_missing():
    wrong = [[0.2] * 3 + [1], [31] * 3 + [1], [1, 1, 1, 0], [-2] * 3 + [-1], [0] * 4]
    wrong += [[np.nan, 1, 1, 1], [np.inf] * 4]
    assert np.isnan(ocean.oc4(wrong, BANDS)).all()


def test_results_are_held_in_nasas_range():
    assert ocean.oc4([[0.22] * 3 + [1], [29] * 3 + [1]], BANDS).tolist() == [1000, 0.001]


def test_shape_type_and_order_of_bands():
    cube = np.random.default_rng(0).uniform(1, 3, (2, 3, 4)).astype(np.float32)
    result = ocean.oc4(cube[..., ::-1], BANDS[::-1])
    assert (result.shape, result.dtype) == ((2, 3), np.float32)
    assert result[1, 2] == ocean.oc4(cube[1, 2], BANDS)


def test_a_sensor_without_510_nm():
    with pytest.raises(ValueError, match="510 nm: the nearest is at 531"):
        ocean.oc4([1, 1, 1, 1], [443, 488, 531, 547])


def test_nomad(real):
    real("ocean_insitu")
    ships, bands = datasets.nomad(), [443, 489, 510, 555]
    result = accuracy.errors(ocean.oc4(ships[bands], bands), ships.chlorophyll, log=True)
    assert result.count == 2835
    assert (result.rmse, result.bias) == pytest.approx((0.268, -0.036), abs=0.0005)
