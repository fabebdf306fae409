import numpy as np
import pytest

from hsitools import datasets
from hsitools.correction import EmpiricalLine, c_correction, destripe, subtract_dark_object

GAIN, OFFSET = np.array([200, 150, 90.0]), np.array([30, 12, 4.0])
KNOWN = np.array([[0.02, 0.03, 0.01], [0.3, 0.4, 0.5], [0.1, 0.2, 0.2]])


@pytest.mark.parametrize("targets", [2, 3])
def test_a_known_line_is_recovered(targets):
    line = EmpiricalLine().fit(GAIN * KNOWN[:targets] + OFFSET, KNOWN[:targets])
    np.testing.assert_allclose([line.gain_, line.offset_], [GAIN, OFFSET])
    scene = np.random.default_rng(0).random((4, 5, 3))
    result = line.transform((GAIN * scene + OFFSET).astype(np.float32))
    assert result.dtype == np.float32
    np.testing.assert_allclose(result, scene, atol=1e-6)


def test_unsigned_targets_with_errors_agree_with_polyfit():
    radiance = (GAIN * KNOWN + OFFSET + [[3], [0], [-2]]).astype(np.uint16)
    line = EmpiricalLine().fit(radiance, KNOWN)
    expected = [np.polyfit(KNOWN[:, band], radiance[:, band], 1) for band in range(3)]
    np.testing.assert_allclose(np.transpose([line.gain_, line.offset_]), expected)


def test_bands_without_a_line_are_missing_and_spoil_no_other():
    known = np.tile([[0.1], [0.5], [0.3]], 10)
    radiance = 100 * known + 5
    known[0, 0] = np.nan  # two targets remain
    known[:2, 1] = np.nan
    known[:, 2] = 0.2
    radiance[:, 3] = radiance[::-1, 3] * -1 + 99
    radiance[:, 4] = 0.1
    result = EmpiricalLine().fit(radiance, known).transform(np.full(10, 25))
    np.testing.assert_allclose(result, [0.2] + [np.nan] * 4 + [0.2] * 5)


def test_a_band_where_targets_nearly_cross_is_named():
    known = np.array([[0.1, 0.1, 0.2], [0.3, 0.4, 0.201]])
    with pytest.warns(UserWarning, match=r"bands \[2\]"):
        EmpiricalLine().fit(GAIN * known + OFFSET, known)


@pytest.mark.parametrize(
    ("radiance", "known", "message"),
    [
        (KNOWN[:1], KNOWN[:1], "two or more targets"),
        (KNOWN[0], KNOWN[0], r"\(targets, bands\)"),
        (KNOWN, KNOWN[:2], "shape"),
        (KNOWN[:2], KNOWN[[0, 0]], "too little to fix a line"),
        (KNOWN[:2], KNOWN[0] * [[1], [1.001]], "differ by only 0.1%"),
        (KNOWN[[0, 0]], KNOWN[:2], "no more radiance"),
        (KNOWN[[1, 0]], KNOWN[:2], "different order"),
        (KNOWN, KNOWN * np.nan, "no band has two targets"),
    ],
)
def test_targets_that_cannot_fix_a_line(radiance, known, message):
    with pytest.raises(ValueError, match=message):
        EmpiricalLine().fit(radiance, known)


def test_transform_before_fit_and_with_other_bands():
    with pytest.raises(ValueError, match="call fit first"):
        EmpiricalLine().transform([1])
    with pytest.raises(ValueError, match="one value for each band"):
        EmpiricalLine().fit(KNOWN, KNOWN).transform([1, 2])


def test_a_black_object_gives_the_offset():
    scene = np.vstack([KNOWN, [0, 0, 0], [np.nan] * 3])
    np.testing.assert_allclose(
        subtract_dark_object(GAIN * scene + OFFSET, percentile=0), GAIN * scene
    )


def test_the_c_correction_levels_known_terrain_and_keeps_gaps():
    cosine = np.random.default_rng(0).uniform(0, 1, (6, 7))
    flat = np.where(cosine[..., np.newaxis] < 0.3, 0.9, 0.2).astype(np.float32) * [1, 0.5]
    sky = np.array([0.3, 0.05])
    seen = (flat * (cosine[..., np.newaxis] + sky) / (0.5 + sky)).astype(np.float32)
    seen[0, 0, 0] = flat[0, 0, 0] = cosine[1, 1] = flat[1, 1] = np.nan
    result = c_correction(seen, cosine, zenith=60, fit_on=cosine > 0.3)
    assert result.dtype == np.float32
    np.testing.assert_allclose(result, flat, rtol=1e-4)


def test_the_c_correction_leaves_level_ground_and_refuses_angles():
    np.testing.assert_array_equal(c_correction(KNOWN, np.full(3, 0.5), zenith=60), KNOWN)
    with pytest.raises(ValueError, match="not an angle"):
        c_correction(KNOWN, [20, 30, 40], zenith=60)


def test_destriping_recovers_the_clean_scene():
    clean, striped = (datasets.simulated_farmland(striped=s).cube.data for s in (False, True))
    striped[0, 0] = np.nan
    mended = destripe(striped, detectors=6)
    assert np.isnan(mended).sum() == 4
    assert (
        np.nanmean(np.abs(mended - clean)[3::6, :, 1])
        < 0.5
        < 5
        < np.mean((striped - clean)[3::6, :, 1])
    )


def test_a_dead_detector_gets_the_mean_of_the_others():
    image = np.tile([0.2, 0.4, 0.6, 0.8, 0.5, 0.3, 0.7], (12, 1))
    image[::3] = 0.1
    np.testing.assert_allclose(destripe(image, detectors=3)[::3], 0.5)


@pytest.mark.parametrize("fill", [0, -9999])
def test_a_border_that_passes_for_the_dark_object_is_reported(fill):
    with pytest.warns(UserWarning, match=f"darkest value is {fill} in every band"):
        subtract_dark_object([[fill, fill], [fill, fill], [50, 20], [70, 30]])


def test_level_ground_alone_cannot_fix_c():
    reflectance, cosine = [[0.2], [0.3], [0.31], [0.4]], [0.25, 0.5, 0.5, 0.75]
    with pytest.warns(UserWarning, match="all lit alike"):
        c_correction(reflectance, cosine, zenith=60, fit_on=[False, True, True, False])
