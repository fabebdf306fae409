"""The physical correction, against air whose terms are written out here."""

import dask.array
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hsitools import Cube, Spectra
from hsitools.correction import AtmosphereTable, surface_reflectance, water_vapor

NM = np.arange(400.0, 1501, 10)
AMOUNTS = [0.5, 1, 2, 3, 4]
SLOPE = 0.1 + NM / 5000
AT_940, AT_1400 = 54, 100


def terms(water, nm=NM):
    """Absorption goes as the water to the power 0.6, which is not the law of the interpolation."""
    depth = 0.8 * np.exp(-(((nm - 940) / 25) ** 2)) + 9 * np.exp(-(((nm - 1400) / 40) ** 2))
    gas = np.exp(-depth * np.asarray(water)[..., np.newaxis] ** 0.6)
    air = 0.1 * (550 / nm) ** 4
    return {
        "path_radiance": 150 * air * gas**0.5,
        "sunlight": 450 * (500 / nm) + 0 * gas,
        "transmittance": np.exp(-air) * gas,
        "spherical_albedo": air / (1 + air) + 0 * gas,
    }


def seen(reflectance, water, nm=NM):
    """Add up the bounces between ground and sky one by one."""
    path, sunlight, transmittance, albedo = terms(water, nm).values()
    bounces = sum((albedo * reflectance) ** n for n in range(30))
    return path + sunlight * transmittance * reflectance * bounces


def table_for(nm):
    return AtmosphereTable(nm, AMOUNTS, **terms(AMOUNTS, nm))


TABLE = table_for(NM)
WATER = np.linspace(0.6, 3.9, 24).reshape(4, 6)
SCENE = seen(SLOPE, WATER)


def test_a_given_amount_undoes_the_bounces_and_opaque_bands_are_missing():
    result = surface_reflectance(seen(SLOPE, 2), TABLE, water=2)
    opaque = terms(2)["transmittance"] <= 0.05
    assert opaque[AT_1400]
    assert_allclose(result, np.where(opaque, np.nan, SLOPE))
    assert_allclose(surface_reflectance(seen(SLOPE, 2), TABLE, water=2, min_transmittance=0), SLOPE)


@pytest.mark.parametrize("slope", [-0.002, 0, 0.002])
def test_water_is_found_between_the_rows_over_any_slope(slope):
    ground = np.clip(0.3 + slope * (NM - 940), 0.01, 0.9)
    assert_allclose(water_vapor(seen(ground, WATER), TABLE), WATER, atol=0.02)


def test_a_spectrum_a_table_and_an_image_agree():
    image = surface_reflectance(SCENE, TABLE)
    assert_allclose(image[..., :80], np.broadcast_to(SLOPE[:80], (4, 6, 80)), atol=1e-3)
    assert_allclose(surface_reflectance(SCENE[1], TABLE), image[1])
    assert_allclose(surface_reflectance(SCENE[1, 2], TABLE), image[1, 2])
    assert np.ndim(water_vapor(SCENE[1, 2], TABLE)) == 0
    assert surface_reflectance(SCENE[0, :0], TABLE).shape == (0, len(NM))


def test_many_blocks_keep_their_pixels_water_and_their_type():
    water = np.random.default_rng(0).choice(AMOUNTS, 10_000)
    radiance = seen(SLOPE, AMOUNTS)[np.searchsorted(AMOUNTS, water)].astype(np.float32)
    result = surface_reflectance(radiance, TABLE, water=water)
    assert result.dtype == surface_reflectance(radiance, TABLE, water=2).dtype == np.float32
    assert_allclose(result[:, AT_940], SLOPE[AT_940], rtol=1e-5)
    assert_allclose(water_vapor(radiance, TABLE), water, atol=0.01)
    assert surface_reflectance(SCENE.astype(np.uint16), TABLE, water=WATER).dtype == np.float64


def test_gaps_spoil_only_what_depends_on_them():
    scene = SCENE.copy()
    scene[0, 0, 3], scene[0, 1, AT_940], scene[1, 0] = np.inf, np.nan, np.nan
    scene[0, 2, AT_940 - 2 : AT_940 + 3] = np.nan
    lost = np.zeros((4, 6), bool)
    lost[0, 2] = lost[1, 0] = True
    assert_allclose(water_vapor(scene, TABLE), np.where(lost, np.nan, WATER), atol=0.02)
    missing = np.isnan(surface_reflectance(scene, TABLE)[..., :80])
    assert_array_equal(missing, ~np.isfinite(scene[..., :80]) | lost[..., np.newaxis])


@pytest.mark.parametrize("fill", [0, -9999])
@pytest.mark.parametrize("kind", [np.asarray, dask.array.from_array])
def test_a_dead_band_is_not_taken_for_absorption(fill, kind):
    for dead in (870, 940, 1010):
        scene = kind(np.where(dead == NM, fill, SCENE))
        assert_allclose(water_vapor(scene, TABLE), WATER, atol=0.02)
    with pytest.warns(UserWarning, match="missing or 0"):
        assert np.isnan(np.asarray(water_vapor(kind(np.where(NM > 980, fill, SCENE)), TABLE))).all()


@pytest.mark.parametrize("fill", [0, -9999])
@pytest.mark.parametrize("water", [None, 2, WATER])
def test_a_filled_border_is_missing_even_with_no_bounces(fill, water):
    table = AtmosphereTable(NM, AMOUNTS, **terms(AMOUNTS) | {"spherical_albedo": 0 * NM})
    scene = SCENE.copy()
    scene[:3], scene[3, 0, 79] = fill, 0
    result = surface_reflectance(scene, table, water=water)
    assert np.isnan(result[:3]).all() and np.isfinite(result[3, :, :80]).all()


@pytest.mark.parametrize("water", [True, WATER > 0])
def test_a_mask_is_not_an_amount_of_water(water):
    with pytest.raises(ValueError, match="True or False"):
        surface_reflectance(SCENE, TABLE, water=water)


@pytest.mark.parametrize(("water", "words"), [(0.3, "less than.* 0.5 cm"), (5, "more than.* 4 cm")])
def test_water_outside_the_table_is_flagged_or_refused(water, words):
    with pytest.warns(UserWarning, match=f"1 of 2 pixels.*{words}"):
        result = surface_reflectance(seen(SLOPE, [water, 2]), TABLE)
    assert np.isnan(result[0]).all() and np.isfinite(result[1, :80]).all()
    for given in (water, [water, 2]):
        with pytest.raises(ValueError, match=f"water is {water} cm.*0.5 to 4"):
            surface_reflectance(seen(SLOPE, [2, 2]), TABLE, water=given)


def test_dark_water_gets_no_vapour_but_can_be_given_some():
    radiance = seen(np.array([SLOPE, np.full(len(NM), 0.005)]), 2)
    with pytest.warns(UserWarning, match="1 of 2 pixels.*too dark"):
        assert_allclose(water_vapor(radiance, TABLE), [2, np.nan], atol=0.01)
    assert_allclose(surface_reflectance(radiance, TABLE, water=2)[1, :80], 0.005)


@pytest.mark.parametrize("water", [None, 2, WATER, dask.array.from_array(WATER, 3)])
def test_a_lazy_image_stays_lazy(water):
    loads = []
    chunks = dask.array.from_array(SCENE.astype(np.float32), (3, 4, 50))
    chunks = chunks.map_blocks(lambda chunk: loads.append(1) or chunk, meta=chunks._meta)
    result = surface_reflectance(Cube(chunks, NM), TABLE, water=water)
    assert not loads and result.dtype == np.float32 and result.shape == SCENE.shape
    assert_allclose(result.compute(), surface_reflectance(SCENE, TABLE, water=water), rtol=1e-4)


def test_a_lazy_image_is_checked_as_it_is_computed():
    too_wet = water_vapor(dask.array.from_array(seen(SLOPE, [2, 5])), TABLE)
    with pytest.warns(UserWarning, match="some pixels.*more than"):
        too_wet.compute()
    with pytest.raises(ValueError, match="as bright as white"):
        surface_reflectance(dask.array.from_array(100 * SCENE), TABLE, water=2).compute()


def test_radiance_in_another_unit_is_noticed():
    for factor in (0.1, 0.001):
        with pytest.warns(UserWarning, match="Multiply µW"):
            surface_reflectance(factor * SCENE, TABLE, water=2)
    with pytest.warns(UserWarning, match="nearly black"):
        surface_reflectance(SCENE[..., 70:] / 1000, table_for(NM[70:]), water=2)
    with pytest.warns(UserWarning, match="as bright as white"):
        surface_reflectance(5 * SCENE, TABLE, water=2)
    with pytest.raises(ValueError, match="not digital numbers"):
        surface_reflectance(40 * SCENE, TABLE)
    with pytest.raises(ValueError, match="marked as reflectance"):
        surface_reflectance(Cube(SCENE, NM, quantity="reflectance"), TABLE)
    for ground in (0, 1):
        surface_reflectance(seen(ground, 2), TABLE, water=2)  # a warning would fail the test


def test_bands_are_matched_by_wavelength():
    some = np.random.default_rng(0).permutation(80)
    result = surface_reflectance(Spectra(SCENE[0][:, some], NM[some]), TABLE)
    assert_allclose(result, surface_reflectance(SCENE[0], TABLE)[:, some])
    with pytest.raises(ValueError, match="different wavelengths"):
        surface_reflectance(Cube(SCENE, NM + 2), TABLE)
    with pytest.raises(ValueError, match="111 bands.*same bands"):
        surface_reflectance(SCENE[..., :80], TABLE)


@pytest.mark.parametrize(("last", "words"), [(900, "925 to 960"), (970, "985 to 1045")])
def test_bands_that_do_not_cover_940_nm_need_a_given_amount(last, words):
    cube = Cube(seen(SLOPE, np.full((2, 2), 2)), NM).between(400, last)
    with pytest.raises(ValueError, match=f"940 nm.*{words}.*water=2"):
        surface_reflectance(cube, TABLE)
    assert_allclose(surface_reflectance(cube, TABLE, water=2)[0, 0], SLOPE[: cube.shape[2]])


def test_three_unevenly_spaced_bands_are_enough():
    nm = np.array([1040.0, 950, 865])
    assert water_vapor(seen(nm / 3000, 2.5, nm), table_for(nm)) == pytest.approx(2.5, abs=0.02)


def test_a_table_from_three_runs_of_a_program_in_any_order():
    """The recipe of the docstring."""
    amounts = [3, 1, 2]
    black, grey, white = (seen(ground, amounts) for ground in (0, 0.5, 1))
    a, b, sunlight = grey - black, white - black, terms(1)["sunlight"]
    albedo = (b - 2 * a) / (b - a)
    table = AtmosphereTable(
        NM,
        amounts,
        path_radiance=black,
        sunlight=sunlight,
        transmittance=b * (1 - albedo) / sunlight,
        spherical_albedo=albedo,
    )
    assert_allclose(table.at(1), list(terms(1).values()), rtol=1e-5)


def test_a_table_of_one_atmosphere_needs_no_water():
    table = AtmosphereTable(NM, 2, **terms(2))
    assert_allclose(surface_reflectance(seen(SLOPE, 2), table)[:80], SLOPE[:80])
    with pytest.raises(ValueError, match="two or more"):
        water_vapor(SCENE, table)


GOOD = {"wavelengths": NM, "water": AMOUNTS, **terms(AMOUNTS)}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"wavelengths": NM / 1000}, "not µm"),
        ({"water": [5, 10, 20, 30, 40]}, "in cm"),
        ({"water": [1, 1, 2, 3, 4]}, "different amounts"),
        ({"water": AMOUNTS[::-1]}, "does not fall"),
        ({"transmittance": 100 * GOOD["transmittance"]}, "from 0 to 1"),
        ({"transmittance": GOOD["transmittance"].T}, "a row for each amount"),
        ({"path_radiance": -GOOD["path_radiance"]}, "0 or more"),
        ({"sunlight": GOOD["sunlight"] / 1000}, "same unit"),
        ({"sunlight": GOOD["sunlight"] * np.pi}, "irradiance"),
        ({"path_radiance": GOOD["path_radiance"] / GOOD["sunlight"]}, "path reflectance"),
        ({"transmittance": 0.1 + 0 * NM, "spherical_albedo": 0.8 + 0 * NM}, "swapped"),
        ({"sunlight": GOOD["sunlight"] * [[1], [1], [np.nan], [1], [1]]}, "only missing"),
    ],
)
def test_a_faulty_table_is_named(change, words):
    with pytest.raises((ValueError, UserWarning), match=words):
        AtmosphereTable(**GOOD | change)


def test_a_table_in_which_water_changes_nothing_cannot_find_it():
    with pytest.raises(ValueError, match="a row for each amount"):
        water_vapor(SCENE, AtmosphereTable(NM, AMOUNTS, **terms(2)))


@pytest.mark.parametrize("water", [2, [2]])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_band_with_no_sunlight_has_no_reflectance(water, dtype):
    table = AtmosphereTable(
        [550, 2500],
        [1, 3],
        path_radiance=[20, 0],
        sunlight=[400, 0],
        transmittance=[0.75, 0.5],
        spherical_albedo=[0.125, 0.01],
    )
    result = surface_reflectance(np.array([[180, 0.02]], dtype), table, water=water)
    np.testing.assert_allclose(result, [[0.5, np.nan]], rtol=1e-5)
    assert result.dtype == dtype
