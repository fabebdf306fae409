"""The continuous wavelet transform of a spectrum, and the search of it for a trait (CWSA)."""

from __future__ import annotations

from dataclasses import replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.blocks import map_pixels
from hsitools._core.described import Described
from hsitools._core.pixels import BoolArray, FloatArray, as_float, check_count, check_fitted
from hsitools.spectra._grid import Run, along_runs, checked_wavelengths
from hsitools.spectra._regression import best_of, fit_line, paired_samples, r_squared

SCALES = (4, 8, 16, 32, 64, 128)
_REACH = 3  # scales to either side that a wavelet needs
_TAIL = 8  # scales from its centre, beyond which a Gaussian counts as 0
_POSITIONS = 32  # that are worked out together
_UNIT_ENERGY = 2 / (np.sqrt(3) * np.pi**0.25)


def checked_scales(scales: ArrayLike) -> FloatArray:
    """Give scales as a list of positive numbers."""
    widths = np.atleast_1d(as_float(scales))
    if widths.ndim != 1 or not widths.size or not (np.isfinite(widths) & (widths > 0)).all():
        raise ValueError(f"scales are {scales!r}: give positive widths in nm")
    return widths


def coefficients(run: Run, wavelengths: FloatArray, scale: float) -> FloatArray:
    """Integrate the wavelet exactly against the straight lines between the knots.

    The wavelet is a Gaussian's second derivative. Integrating by parts twice moves those
    derivatives onto the spectrum, where they are just its change of slope at each knot.
    """
    bends = np.diff(np.diff(run.values) / np.diff(run.knots))
    knots, sums = run.knots[1:-1], np.full((len(bends), len(wavelengths)), np.nan)
    room = np.minimum(wavelengths - run.low, run.high - wavelengths)
    whole = np.flatnonzero(room >= _REACH * scale)
    for start in range(0, len(whole), _POSITIONS):
        bands = whole[start : start + _POSITIONS]
        b = wavelengths[bands]
        near = slice(*np.searchsorted(knots, [b.min() - _TAIL * scale, b.max() + _TAIL * scale]))
        u = (knots[near, np.newaxis] - b) / scale
        gaussian = np.exp(-0.5 * u**2, where=np.abs(u) < _TAIL, out=np.zeros_like(u))
        sums[:, bands] = bends[:, near] @ gaussian
    return -_UNIT_ENERGY * scale**1.5 * sums


def wavelet_transform(
    data: ArrayLike, wavelengths: ArrayLike, *, scales: ArrayLike = SCALES
) -> FloatArray:
    """Give W(a, b) = ∫ r(λ) ψ((λ − b) / a) dλ / √a, as (..., scales, bands).

    ψ(u) is the Mexican hat, (1 − u²) exp(−u²/2) with unit energy. A peak in the spectrum gives a
    positive W and a dip a negative one. W is NaN within three scales of an end or a gap.

    Parameters
    ----------
    data : array_like
        Spectra, with bands on the last axis.
    wavelengths : array_like
        In nm. They are also the positions b.
    scales : array_like
        Each a, in nm: the distance from the wavelet's centre to its zero.

    Examples
    --------
    >>> nm = np.arange(400, 601)
    >>> w = wavelet_transform(0.5 - 0.1 * np.exp(-(((nm - 520) / 10) ** 2)), nm, scales=[8])
    >>> int(nm[np.nanargmin(w[0])])
    520
    """
    data = door.spectra(data)
    nm = door.in_nm(checked_wavelengths(wavelengths, data))
    widths = checked_scales(scales)

    def transform(run: Run, at: FloatArray) -> FloatArray:
        return np.stack([coefficients(run, at, scale) for scale in widths], axis=1)

    return along_runs(transform, data, nm, widths.shape)


class WaveletSearch:
    """Correlate every wavelet coefficient with a trait, and fit to the best (Cheng et al. 2011).

    The top features form a few patches on the scalogram. Each patch gives its best feature.

    Parameters
    ----------
    wavelengths, scales : array_like
        In nm, as for `wavelet_transform`.
    top : float
        The share of all features that is kept.
    n_features : int
        How many patches, from the best down, enter the linear fit.

    Attributes
    ----------
    r2_ : ndarray
        The correlation scalogram, (scales, bands).
    top_ : ndarray of bool
        True for the top features, in the same shape.
    features_ : list of (float, float)
        The (wavelength, scale) of each patch's best feature, the best first.
    best_r2_ : float
        The R² of the first, on the fitted samples.
    """

    r2_: FloatArray
    top_: BoolArray
    features_: list[tuple[float, float]]
    best_r2_: float
    _fitted: Described

    def __init__(
        self,
        wavelengths: ArrayLike,
        *,
        scales: ArrayLike = SCALES,
        top: float = 0.01,
        n_features: int = 1,
    ) -> None:
        self.wavelengths = wavelengths
        self.scales = scales
        self.top = top
        self.n_features = n_features

    def fit(self, data: ArrayLike, values: ArrayLike) -> Self:
        """Search spectra, each with one measured value. Samples with a gap are left out.

        Parameters
        ----------
        data : array_like
            Spectra, with bands on the last axis.
        values : array_like
            The trait, in any unit: one value for each spectrum.
        """
        from scipy import ndimage

        check_count("n_features", self.n_features)
        if not 0 < self.top <= 1:
            raise ValueError(f"top is {self.top}: give a share, such as 0.01")
        given = door.spectra(data)
        nm, widths = checked_wavelengths(self.wavelengths, given), checked_scales(self.scales)
        spectra, trait = paired_samples(given, values)
        self._fitted = door.remember(replace(given, wavelengths=nm), spectra[:100].copy())
        power = wavelet_transform(spectra, nm, scales=widths)
        r2 = r_squared(power.reshape(len(trait), -1).T, trait).reshape(power.shape[1:])
        self.best_r2_ = float(r2[best_of(r2)])
        self.r2_, self.top_ = r2, r2 >= np.nanquantile(r2, 1 - self.top)

        in_order = np.ix_(np.argsort(widths), np.argsort(nm))
        patches = np.zeros(r2.shape, int)
        patches[in_order], count = ndimage.label(self.top_[in_order])
        peaks = [best_of(np.where(patches == n, r2, np.nan)) for n in range(1, count + 1)]
        peaks.sort(key=lambda peak: -r2[peak])
        self.features_ = [(float(nm[band]), float(widths[scale])) for scale, band in peaks]
        self._scales, self._bands = np.transpose(peaks[: self.n_features])
        self._line = fit_line(power[:, self._scales, self._bands], trait)
        return self

    def predict(self, data: ArrayLike) -> FloatArray:
        """Estimate the trait from spectra on the same bands.

        Parameters
        ----------
        data : array_like
            Spectra on the bands of the fit.
        """
        check_fitted(self, "r2_")
        spectra = door.as_fitted(data, self._fitted).data
        scales = checked_scales(self.scales)[self._scales]
        slopes, intercept = self._line

        def estimate(block: FloatArray) -> FloatArray:
            power = wavelet_transform(block, np.asarray(self._fitted.wavelengths), scales=scales)
            features = power[:, np.arange(len(self._bands)), self._bands]
            return features @ slopes.astype(features.dtype) + intercept

        return map_pixels(estimate, spectra)[()]
