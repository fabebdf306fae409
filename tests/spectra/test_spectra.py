"""Functions of one spectrum's shape."""

import numpy as np
import pytest
import spectral
from scipy.integrate import quad
from scipy.signal import savgol_filter
from scipy.spatial.distance import cdist

from hsitools import datasets, sensors, spectra

EVEN = np.arange(400.0, 2500, 10)
GRIDS = {
    "descending": EVEN[::-1],
    "uneven": 400 + np.cumsum(np.random.default_rng(0).uniform(4, 12, 250)),
    "AVIRIS, with overlaps and gaps": datasets.indian_pines().wavelengths,
    "Hyperion, with its overlap": sensors.hyperion_wavelengths(range(1, 243)),
    "repeated": np.r_[EVEN, EVEN[25:40]],
}
each_grid = pytest.mark.parametrize("nm", GRIDS.values(), ids=GRIDS)
FUNCTIONS = {
    "angle": lambda x, nm: spectra.spectral_angle(x, [leaf(nm, 700), nm]),
    "distance": lambda x, nm: spectra.euclidean_distance(x, leaf(nm, 700)),
    "hull": spectra.remove_continuum,
    "shoulders": lambda x, nm: spectra.remove_continuum(x, nm, shoulders=(1100, 1300)),
    "area": lambda x, nm: spectra.absorption(x, nm, shoulders=(1100, 1300)).area,
    "band mean": lambda x, nm: spectra.band_mean(x, nm, 650, 750),
    "derivative": spectra.derivative,
    "second": lambda x, nm: spectra.derivative(x, nm, order=2, smoothing=40, separation=25),
    "wavelets": lambda x, nm: spectra.wavelet_transform(x, nm, scales=[16, 32]),
    **{
        m: lambda x, nm, m=m: spectra.red_edge(x, nm, method=m)
        for m in ("derivative", "extrapolation", "wavelet")
    },
    "slope": lambda x, nm: spectra.derivative(x, nm),
}


def leaf(nm, edge=718.0):
    return 0.05 + 0.45 / (1 + np.exp((edge - nm) / 12)) - 0.1 * np.exp(-(((nm - 1200) / 40) ** 2))


@each_grid
@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_one_spectrum_equals_its_place_in_a_cube(function, nm):
    cube = leaf(nm, np.linspace(705, 730, 6).reshape(2, 3, 1)).astype(np.float32)
    cube[0, 1, 33] = cube[1, 0, 150:160] = cube[1, 1] = np.nan
    before, result = cube.copy(), function(cube, nm)
    assert result.dtype == np.float32
    assert np.isnan(result[1, 1]).all()
    for place in [(0, 0), (0, 1), (1, 0), (1, 2)]:
        assert np.isfinite(result[place]).any()
        np.testing.assert_allclose(function(cube[place], nm), result[place], rtol=1e-6, atol=1e-9)
    np.testing.assert_array_equal(cube, before)


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_the_order_of_bands_does_not_matter(function):
    nm = GRIDS["AVIRIS, with overlaps and gaps"]
    order = np.random.default_rng(0).permutation(len(nm))
    expected, result = function(leaf(nm), nm), function(leaf(nm)[order], nm[order])
    per_band = np.shape(expected)[-1:] == nm.shape
    np.testing.assert_allclose(result, expected[..., order] if per_band else expected, atol=1e-12)


def test_angle_distance_and_hull_agree_with_libraries():
    pines = datasets.indian_pines()
    data, nm = pines.data[:12, :12, 32:90].astype(float), pines.wavelengths[32:90]
    references = data[0, :3] + 50
    np.testing.assert_allclose(
        spectra.spectral_angle(data, references),
        spectral.spectral_angles(data, references),
        atol=1e-10,
    )
    np.testing.assert_allclose(
        spectra.euclidean_distance(data[1], references), cdist(data[1], references)
    )
    np.testing.assert_allclose(
        spectra.remove_continuum(data, nm), spectral.remove_continuum(data, nm)
    )


@pytest.mark.parametrize("count", [1, 4, 5, 6, 10])
def test_the_loop_for_large_scenes_agrees_with_libraries(count, monkeypatch):
    monkeypatch.setattr("hsitools.spectra._matching._MANY_VALUES", 0)
    table = datasets.indian_pines().data[:9, :9, :37].reshape(-1, 37).astype("f4")
    references = table[:count].astype(float) + 0.5  # so some angles are as small as 10⁻⁵
    angles = spectra.spectral_angle(table, references)
    expected = spectral.spectral_angles(table[np.newaxis].astype(float), references)[0]
    np.testing.assert_allclose(angles, expected, rtol=1e-4)
    distances = spectra.euclidean_distance(table, references)
    np.testing.assert_allclose(distances, cdist(table, references), rtol=1e-6)

    table[3, 5] = np.nan
    gappy = spectra.spectral_angle(table, references)
    shorter = spectra.spectral_angle(np.delete(table[3], 5), np.delete(references, 5, axis=1))
    np.testing.assert_allclose(gappy, np.vstack([angles[:3], shorter, angles[4:]]), rtol=1e-4)


@pytest.mark.parametrize("many", [0, 10**7], ids=["compiled", "plain"])
def test_angles_of_integers_zeros_and_gaps(many, monkeypatch):
    monkeypatch.setattr("hsitools.spectra._matching._MANY_VALUES", many)
    assert spectra.spectral_angle([[-2, -1]], [2, 1]) == pytest.approx(np.pi)
    assert np.isnan(spectra.spectral_angle([[2], [3]], [[1]])).all()
    data = np.int16([[200, 100], [3000, 4000], [0, 0]])
    result = spectra.spectral_angle(data, np.int16([[2, 1], [4, 3]]))
    np.testing.assert_allclose(
        [result[0, 0], result[1, 1], result[2, 0]], [0, 0.2838, np.nan], atol=1e-4
    )
    gappy = spectra.spectral_angle([[1, 0, 9, np.nan], [1, np.nan, 9, np.nan]], [1, 1, np.nan, 7])
    np.testing.assert_allclose(gappy, [np.pi / 4, np.nan])


def test_the_hull_with_repeats_gaps_and_nothing_to_divide_by():
    result = spectra.remove_continuum(
        [[1, 1, 2, np.nan, 1], [0] * 5, [1] + [np.nan] * 4], [400, 500, 500, 550, 600]
    )
    np.testing.assert_array_equal(result, [[1, 0.5, 1, np.nan, 1], [np.nan] * 5, [np.nan] * 5])


@each_grid
def test_a_known_absorption_on_a_slope(nm):
    spectrum = (0.2 + nm / 5000) * (1 - 0.3 * np.exp(-0.5 * ((nm - 1150) / 25) ** 2))
    dip = spectra.absorption(spectrum, nm, shoulders=(1270, 1030))
    assert dip.depth == pytest.approx(0.3, abs=0.01)
    assert dip.position == pytest.approx(1150, abs=6)
    assert dip.area == pytest.approx(0.3 * 25 * np.sqrt(2 * np.pi), rel=0.01)
    assert np.nanmax(dip.normalized) == pytest.approx(1)
    assert np.isnan(spectra.absorption(nm, nm, shoulders=(1030, 1270)).position)


@each_grid
@pytest.mark.parametrize("smoothing", [0, 45])
def test_derivatives_of_a_parabola(nm, smoothing):
    for order, expected in [(1, 2 * nm), (2, 2)]:
        np.testing.assert_allclose(
            spectra.derivative(nm**2, nm, order=order, smoothing=smoothing),
            expected + 0 * nm,
            rtol=0.03,
        )
    wide = spectra.derivative(3 * nm, nm, smoothing=smoothing, separation=30)
    assert np.isnan(wide[nm.argmin()])
    np.testing.assert_allclose(wide[np.isfinite(wide)], 3)


@pytest.mark.parametrize("order", [0, 1, 2])
def test_smoothing_is_savitzky_and_golays(order):
    noisy = np.random.default_rng(0).random(len(EVEN))
    ours = spectra.derivative(noisy, EVEN, order=order, smoothing=80)
    np.testing.assert_allclose(ours[4:-4], savgol_filter(noisy, 9, 2, order, 10)[4:-4], atol=1e-12)


def test_nothing_reaches_across_a_gap_or_blows_up_at_a_join():
    nm = GRIDS["AVIRIS, with overlaps and gaps"]
    steps = 0.1 * np.digitize(nm, [1400, 1900])
    np.testing.assert_allclose(spectra.derivative(steps, nm, smoothing=200), 0, atol=1e-12)
    assert np.nanmax(np.abs(spectra.wavelet_transform(steps, nm))) < 1e-9
    second_spectrometer = 0.01 * (np.arange(len(nm)) >= 31)
    assert np.abs(spectra.derivative(second_spectrometer, nm)).max() < 0.001


@pytest.mark.parametrize("nm", [np.arange(400.0, 2400), GRIDS["uneven"]], ids=["even", "uneven"])
@pytest.mark.parametrize("scale", [8, 32])
def test_wavelets_agree_with_the_integral(nm, scale):
    spectrum = leaf(nm)
    ours = spectra.wavelet_transform(spectrum, nm, scales=[scale])[0]
    fine = np.linspace(nm[0], nm[-1], 400_001)

    def hat(u):
        return (1 - u**2) * np.exp(-(u**2) / 2)

    norm = np.sqrt(quad(lambda u: hat(u) ** 2, -20, 20)[0])
    for band in np.searchsorted(nm, [690, 740, 1200]):
        integrand = np.interp(fine, nm, spectrum) * hat((fine - nm[band]) / scale) / norm
        assert ours[band] == pytest.approx(np.trapezoid(integrand, fine) / np.sqrt(scale), rel=1e-5)


@each_grid
@pytest.mark.parametrize("method", ["derivative", "wavelet"])
def test_the_red_edge_of_a_known_curve(nm, method):
    edges = np.array([702.0, 713.3, 728])
    np.testing.assert_allclose(
        spectra.red_edge(leaf(nm, edges[:, np.newaxis]), nm, method=method), edges, atol=1.5
    )


def test_extrapolation_finds_the_tip_of_a_triangular_slope():
    nm = np.arange(600.0, 850)
    slope = np.interp(nm, [660, 711, 790], [0, 0.01, 0])
    spectrum = np.cumsum(slope) - slope / 2
    assert spectra.red_edge(spectrum, nm, method="extrapolation") == pytest.approx(711, abs=0.01)


@pytest.mark.parametrize("method", ["derivative", "extrapolation", "wavelet"])
def test_no_red_edge(method):
    assert np.isnan(
        spectra.red_edge([EVEN * 0, EVEN / 5000, 1 - leaf(EVEN)], EVEN, method=method)
    ).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spectra.red_edge([1, 2, 3], [560, 660, 860]), "no band near 700"),
        (lambda: spectra.red_edge(EVEN, EVEN / 1000), "not µm"),
        (lambda: spectra.red_edge(EVEN, EVEN, method="best"), "'best'"),
        (lambda: spectra.derivative(EVEN, None), "wavelengths are None"),
        (lambda: spectra.derivative(EVEN, EVEN, order=3), "order is 3"),
        (lambda: spectra.remove_continuum(EVEN, EVEN[1:]), "one value for each"),
        (lambda: spectra.absorption(EVEN, EVEN, shoulders=(500, 510)), "move them apart"),
        (lambda: spectra.wavelet_transform(EVEN, EVEN, scales=[0]), "positive"),
        (lambda: spectra.band_mean(EVEN, EVEN, 0.6, 0.7), "no band lies"),
        (lambda: spectra.classify_by_angle(EVEN, EVEN, max_angle=5), "radians"),
    ],
)
def test_impossible_requests(call, message):
    with pytest.raises(ValueError, match=message):
        call()
