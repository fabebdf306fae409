from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest

from hsitools import Cube, open_cube, radiometry

TIBET = 31, 81 + 34 / 60


def test_the_sun_of_the_case_study():
    sun = radiometry.sun_geometry(datetime(2004, 3, 27, 4, 56), *TIBET)
    assert sun.zenith == pytest.approx(37.30, abs=0.05)
    assert sun.distance == pytest.approx(0.9979, abs=0.0003)


def test_the_worked_example_of_reda_and_andreas():
    sun = radiometry.sun_geometry("2003-10-17 12:30:30 -07:00", 39.742476, -105.1786)
    assert sun.zenith == pytest.approx(50.11162, abs=0.02)  # theirs has 0.016° of refraction
    assert sun.azimuth == pytest.approx(194.34024, abs=0.001)
    assert sun.distance == pytest.approx(0.9965423, abs=1e-6)


def test_the_sun_agrees_with_a_landsat_product(real):
    mtl = open_cube(real("flathead_2015")).metadata
    centre = [
        np.mean([mtl[f"CORNER_{corner}_{axis}_PRODUCT"] for corner in ("UL", "UR", "LL", "LR")])
        for axis in ("LAT", "LON")
    ]
    sun = radiometry.sun_geometry(f"{mtl['DATE_ACQUIRED']} {mtl['SCENE_CENTER_TIME']}", *centre)
    assert 90 - sun.zenith == pytest.approx(mtl["SUN_ELEVATION"], abs=0.1)
    assert sun.distance == pytest.approx(mtl["EARTH_SUN_DISTANCE"], abs=1e-4)


@pytest.mark.parametrize(
    "when",
    [
        "2004-03-27T04:56:00Z",
        " 2004/03/27 04:56 UTC ",
        "27 March 2004 4:56",
        "March 27, 2004 4:56 am",
        "27.03.2004 04:56",
        "3/27/2004 4:56",
        "2004-03-27 12:56+08:00",
        "2004-03-27 12:56 UTC+8",
        np.datetime64("2004-03-27T04:56:00.000000000"),
        pd.Timestamp("2004-03-27 04:56"),
        datetime(2004, 3, 27, 12, 56, tzinfo=timezone(timedelta(hours=8))),
    ],
)
def test_one_moment_in_many_forms(when):
    expected = radiometry.sun_geometry(datetime(2004, 3, 27, 4, 56, tzinfo=UTC), *TIBET)
    assert radiometry.sun_geometry(when, *TIBET) == expected


@pytest.mark.parametrize(
    ("when", "message"),
    [
        ("01/02/2004 04:56", "could be 02 January or 01 February"),
        ("2004-03-27 12:56 CST", "several time zones"),
        ("27 March 04:56", "lacks"),
        ("noonish", "cannot read"),
        (2004, "not a date"),
        (pd.NaT, "not a date"),
    ],
)
def test_times_that_would_be_a_guess(when, message):
    with pytest.raises(ValueError, match=message):
        radiometry.sun_geometry(when, *TIBET)


def test_a_date_alone_warns():
    with pytest.warns(UserWarning, match="00:00 UTC was assumed"):
        radiometry.sun_geometry("2004-03-27", *TIBET)


def test_swapped_coordinates():
    with pytest.raises(ValueError, match="latitude is -114"):
        radiometry.sun_geometry("2015-06-04 18:23", -114, 47)


def test_gains_change_after_band_70():
    dn = np.full((2, 4), 400, np.uint16)
    assert radiometry.hyperion_radiance(dn, [1, 70, 71, 242]).tolist() == [[10, 10, 5, 5]] * 2
    assert radiometry.hyperion_radiance(dn, 150).tolist() == [[5] * 4] * 2


@pytest.mark.parametrize(
    ("numbers", "message"),
    [([0, 8], "no band 0"), ([426.8, 559], "no band 426.8"), ([8, 21, 31], "one value for each")],
)
def test_bad_band_numbers(numbers, message):
    with pytest.raises(ValueError, match=message):
        radiometry.hyperion_radiance(np.ones((3, 2)), numbers)


def test_reflectance_by_hand_keeps_float32_and_gaps():
    radiance = np.array([[100, np.nan, 5]], np.float32)
    result = radiometry.toa_reflectance(radiance, [1500, 900, 0], zenith=60, distance=1.01)
    assert result.dtype == np.float32
    np.testing.assert_allclose(result, [[0.427299, np.nan, np.nan]], rtol=1e-5)


@pytest.mark.parametrize(
    ("zenith", "distance", "message"),
    [(90, 1, "sun up"), (-1, 1, "sun up"), (np.nan, 1, "sun up"), (30, 1.5e8, "in AU")],
)
def test_impossible_suns(zenith, distance, message):
    with pytest.raises(ValueError, match=message):
        radiometry.toa_reflectance([1], [1], zenith=zenith, distance=distance)


def test_modelled_irradiance_is_near_usgs(usgs_irradiance):
    bands = np.r_[8:58, 77:225]
    error = np.abs(radiometry.hyperion_irradiance(bands) / usgs_irradiance[bands - 1] - 1)
    assert np.median(error) < 0.025
    assert error.max() < 0.1


def test_landsat_8_follows_the_usgs_formula(real):
    dn = open_cube(real("flathead_2015"))
    expected = (2e-5 * dn.data.astype(float) - 0.1) / np.sin(np.radians(61.25996))
    np.testing.assert_allclose(radiometry.reflectance_cube(dn).data, expected, atol=1e-6)


def test_landsat_7_goes_by_way_of_radiance(real):
    dn = open_cube(real("flathead_2007"))
    radiance = 0.969 * dn.data[300, 100, 3] - 6.06929
    expected = np.pi * radiance * 1.00856**2 / (1039 * np.sin(np.radians(54.924)))  # day 125
    assert radiometry.reflectance_cube(dn).band(835)[300, 100] == pytest.approx(expected, rel=1e-3)


def test_reflectance_cube_says_what_it_lacks(lake, scene):
    with pytest.raises(ValueError, match="pass sun="):
        radiometry.reflectance_cube(lake.dn)
    with pytest.raises(ValueError, match="give a Cube of DN"):
        radiometry.reflectance_cube(scene, sun=lake.sun)
    with pytest.raises(ValueError, match="sensor is 'HICO'"):
        radiometry.reflectance_cube(replace(lake.dn, sensor="HICO"))
    with pytest.raises(ValueError, match="SUN_ELEVATION is None"):
        radiometry.reflectance_cube(
            Cube([[[1]]], quantity="DN", sensor="Landsat 8", band_numbers=[1])
        )
