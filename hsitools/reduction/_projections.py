"""PCA and MNF. Both weigh the bands into a few scores, and rebuild spectra from those."""

from __future__ import annotations

import warnings
from abc import ABC, abstractmethod
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.blocks import fill_pixels, map_pixels, offsets_from
from hsitools._core.described import Described
from hsitools._core.moments import Survey, survey
from hsitools._core.pixels import (
    BoolArray,
    FloatArray,
    as_float,
    check_count,
    check_fitted,
    widened,
    without_infinities,
)
from hsitools._core.threads import one_thread
from hsitools.reduction._noise import neighbor_noise


class _Projection(ABC):
    """scores = (x − mean_) @ components_.T, and x ≈ mean_ + scores @ patterns_."""

    n_components: int | None
    mean_: FloatArray
    components_: FloatArray
    patterns_: FloatArray
    _fitted: Described | None = None

    def _survey(self, given: Described, leading: int | None = None) -> Survey:
        """Measure the data, and remember their bands and the size of their values."""
        if self.n_components is not None:
            check_count("n_components", self.n_components)
        bands, stats = survey(given, leading=leading or given.data.shape[-1])
        size = np.sqrt(stats.mean**2 + np.diag(stats.covariance))
        self._fitted = door.remember(given, widened(size, bands))
        return Survey(bands, stats)

    def _how_many(self, bands: BoolArray, default: int) -> int:
        if self.n_components is None:
            return default
        if self.n_components > bands.sum():
            raise ValueError(
                f"n_components is {self.n_components} but the data have only "
                f"{bands.sum()} usable bands: ask for fewer"
            )
        return self.n_components

    def _keep(
        self, bands: BoolArray, mean: FloatArray, components: FloatArray, patterns: FloatArray
    ) -> None:
        """Store the fit, with each component's largest weight made positive."""
        largest = components[np.arange(len(components)), np.abs(components).argmax(axis=1)]
        sign = np.where(largest < 0, -1, 1)[:, np.newaxis]
        self.mean_ = widened(mean, bands)
        self.components_ = np.nan_to_num(widened(sign * components, bands))
        self.patterns_ = widened(sign * patterns, bands)

    def _fitted_on(self) -> Described:
        check_fitted(self, "mean_")
        return self._fitted or Described(self.mean_ * np.nan)

    def _scores(self, block: FloatArray) -> FloatArray:
        # The work is in the block's own type. What rounding takes from the mean is put back after.
        near = self.mean_.astype(block.dtype)
        weights = self.components_.T.astype(block.dtype, order="C")
        scores, unused = np.empty((len(block), weights.shape[1]), block.dtype), np.isnan(near)
        with np.errstate(invalid="ignore"):
            for rows, offsets in offsets_from(near, block):
                offsets[:, unused] = 0
                np.matmul(offsets, weights, out=scores[rows])
        scores += (self.components_ @ np.nan_to_num(near - self.mean_)).astype(block.dtype)
        scores[np.isinf(scores)] = np.nan
        return scores

    def _spectra(self, scores: FloatArray, out: FloatArray | None = None) -> FloatArray:
        spectra = np.matmul(scores, self.patterns_.astype(scores.dtype), out=out)
        spectra += self.mean_.astype(scores.dtype)
        return spectra

    @abstractmethod
    def fit(self, data: ArrayLike) -> Self: ...

    def fit_transform(self, data: ArrayLike) -> FloatArray:
        """Learn from the data, and give their scores.

        Parameters
        ----------
        data : array_like
            Spectra, with bands on the last axis.
        """
        given = door.spectra(data)
        return self.fit(given).transform(given)

    def transform(self, data: ArrayLike) -> FloatArray:
        """Give each pixel's scores, on the last axis. A pixel with a gap gets NaN.

        Parameters
        ----------
        data : array_like
            Spectra on the bands of the fit, and in its unit.

        Examples
        --------
        It is this plain NumPy, run block by block and with care for rounding:

        >>> x = np.random.default_rng(0).random((50, 4))
        >>> pca = PCA(2).fit(x)
        >>> np.allclose(pca.transform(x), (x - pca.mean_) @ pca.components_.T)
        True
        """
        return map_pixels(self._scores, door.as_fitted(data, self._fitted_on()))

    def inverse_transform(self, scores: ArrayLike) -> FloatArray:
        """Rebuild spectra from their scores.

        Parameters
        ----------
        scores : array_like
            One for each component, on the last axis.
        """
        check_fitted(self, "mean_")
        scores = door.spectra(scores)
        if (given := scores.data.shape[-1]) != len(self.patterns_):
            raise ValueError(f"got {given} scores a pixel: give all {len(self.patterns_)}")
        return map_pixels(lambda x: self._spectra(without_infinities(x)), scores)

    def denoise(self, data: ArrayLike) -> FloatArray:
        """Transform and rebuild, which keeps only what the components can express.

        Parameters
        ----------
        data : array_like
            Spectra on the bands of the fit, and in its unit.
        """
        given, fitted = door.spectra(data), self._fitted_on()

        def rebuild(block: FloatArray, out: FloatArray) -> None:
            self._spectra(self._scores(block), out)

        clean = fill_pixels(rebuild, door.as_fitted(given, fitted))
        return Described(clean).with_bands(door.fitted_bands(given, fitted)).data


class PCA(_Projection):
    """Principal component analysis: the directions of most variance, Σ v = λ v.

    Parameters
    ----------
    n_components : int, optional
        How many to keep; by default, one for each band.

    Attributes
    ----------
    mean_ : ndarray
        The mean spectrum. It is NaN in a band that was missing everywhere.
    components_ : ndarray
        (components, bands), unit vectors, from the most variance to the least.
    patterns_ : ndarray
        The spectrum that one unit of each score adds. For PCA, the same vectors.
    explained_variance_, explained_variance_ratio_ : ndarray
        λ, and its share of the total.

    Examples
    --------
    >>> pca = PCA(1).fit([[0, 0], [3, 4], [6, 8]])
    >>> pca.components_.round(6).tolist(), pca.explained_variance_.round(6).tolist()
    ([[0.6, 0.8]], [25.0])
    """

    explained_variance_: FloatArray
    explained_variance_ratio_: FloatArray

    def __init__(self, n_components: int | None = None) -> None:
        self.n_components = n_components

    @one_thread()
    def fit(self, data: ArrayLike) -> Self:
        """Learn from spectra of any leading shape.

        Parameters
        ----------
        data : array_like
            Spectra, with bands on the last axis.
        """
        bands, stats = self._survey(door.spectra(data), self.n_components)
        n = self._how_many(bands, len(stats.mean))
        if stats.size < 2 or not stats.scatter.any():
            raise ValueError(f"the {stats.size} usable pixels do not vary: give unlike spectra")
        variances, vectors = np.linalg.eigh(stats.covariance)
        variances, axes = np.maximum(variances[::-1], 0), vectors.T[::-1]
        self._keep(bands, stats.mean, axes[:n], axes[:n])
        self.explained_variance_ = variances[:n]
        self.explained_variance_ratio_ = variances[:n] / variances.sum()
        return self


class MNF(_Projection):
    """Maximum noise fraction: the directions with the least share of noise, Σₙ a = μ Σ a.

    Σ is the covariance of the data and Σₙ that of the noise (Green et al. 1988). Σₙ may be
    singular. Each score has a variance of 1, of which μ is noise.

    Parameters
    ----------
    n_components : int, optional
        How many to keep. By default, one for each independent direction: a constant or repeated
        band adds none, and components asked for beyond that are zero.
    noise_covariance : array_like, optional
        Σₙ, (bands, bands). By default, `neighbor_noise` of the data.
    center : bool
        Whether to remove the mean first. Without that, the dropped components take their part of
        the mean with them.

    Attributes
    ----------
    mean_, components_, patterns_ : ndarray
        As in `PCA`, but the components are not at right angles.
    noise_fractions_ : ndarray
        μ, from the cleanest component to the noisiest.

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> data = rng.normal(size=(5000, 1)) + rng.normal(0, [0, 3], (5000, 2))
    >>> mnf = MNF(1, noise_covariance=np.diag([0, 9])).fit(data)
    >>> mnf.denoise([1.0, 7.0]).round().tolist()  # the noisy band is rebuilt from the clean one
    [1.0, 1.0]
    """

    noise_fractions_: FloatArray

    def __init__(
        self,
        n_components: int | None = None,
        *,
        noise_covariance: ArrayLike | None = None,
        center: bool = True,
    ) -> None:
        self.n_components = n_components
        self.noise_covariance = noise_covariance
        self.center = center

    @one_thread()
    def fit(self, data: ArrayLike) -> Self:
        """Learn from an image, or from any spectra if the noise is given.

        Parameters
        ----------
        data : array_like
            Spectra, with bands on the last axis.
        """
        data = door.spectra(data)
        bands, stats = self._survey(data)
        whiten = whitening(stats.covariance, stats.size)
        fractions, turn = np.linalg.eigh(whiten.T @ self._noise(data, bands) @ whiten)
        components = (whiten @ turn).T
        patterns = components @ stats.covariance
        if self.noise_covariance is None and data.data.ndim == 2 and fractions[0] > 0.8:
            warnings.warn("successive pixels are unlike: give the image, not a table", stacklevel=2)

        # Uncentred, only that part of the mean is kept which no component could carry.
        mean = stats.mean if self.center else stats.mean - stats.mean @ components.T @ patterns
        n = self._how_many(bands, len(components))
        spare = (0, max(n - len(components), 0))
        self._keep(bands, mean, *(np.pad(x[:n], (spare, (0, 0))) for x in (components, patterns)))
        self.noise_fractions_ = np.pad(np.maximum(fractions[:n], 0), spare, constant_values=1)
        return self

    def _noise(self, data: ArrayLike, bands: BoolArray) -> FloatArray:
        given, shape = self.noise_covariance, bands.shape * 2
        noise = neighbor_noise(data) if given is None else as_float(given)
        if noise.shape != shape:
            raise ValueError(f"noise_covariance has shape {noise.shape}: it must be {shape}")
        noise = noise[np.ix_(bands, bands)]
        slack = 1e-6 * np.abs(noise).max()
        symmetric = np.isfinite(slack) and np.abs(noise - noise.T).max() <= slack
        if not symmetric or np.linalg.eigvalsh(noise)[0] < -slack:
            raise ValueError("noise_covariance must be finite, symmetric and nowhere negative")
        return noise


def whitening(covariance: FloatArray, pixels: int) -> FloatArray:
    """Give W, (bands, directions), with Wᵀ Σ W = I. Directions that do not vary are left out."""
    if pixels <= len(covariance):
        raise ValueError(
            f"too few pixels: {pixels} cannot give the covariance of {len(covariance)} bands. "
            "Use more pixels or fewer bands"
        )
    spread = np.sqrt(np.diag(covariance))
    if not spread.any():
        raise ValueError(f"the {pixels} usable pixels do not vary: give unlike spectra")
    scale = 1 / np.where(spread > 0, spread, np.inf)  # so that no band is lost for its unit
    variances, vectors = np.linalg.eigh(covariance * np.outer(scale, scale))
    varies = variances > 1e-12 * variances[-1]
    return scale[:, np.newaxis] * vectors[:, varies] / np.sqrt(variances[varies])
