"""A table of atmospheres: what the air does to each band, for several amounts of water vapour."""

from __future__ import annotations

from copy import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.described import Described, describe
from hsitools._core.pairs import on_bands
from hsitools._core.pixels import FloatArray, as_float, without_infinities
from hsitools._core.scale import warn
from hsitools._core.wavelengths import summary

_WETTEST = 12  # cm: no air on Earth holds this much, so a larger number is in another unit
_BRIGHTEST_SUN = 750  # W m⁻² sr⁻¹ µm⁻¹: a white surface under the sun overhead gives about 700
_FAINTEST_AIR = 0.001  # of the sunlight, in the blue: some 50 m of clear air send this much
_TINY = 1e-30  # stands for 0 in a logarithm
_ROUNDING = 1e-6


class Air(NamedTuple):
    """The four terms of L = L₀ + E T ρ / (1 − S ρ), with bands on the last axis."""

    path_radiance: FloatArray
    sunlight: FloatArray
    transmittance: FloatArray
    spherical_albedo: FloatArray

    def radiance(self, reflectance: FloatArray) -> FloatArray:
        """Give L, the radiance at the sensor."""
        L0, E, T, S = self
        return L0 + E * T * reflectance / (1 - S * reflectance)

    def reflectance(self, radiance: FloatArray, min_transmittance: float = 0) -> FloatArray:
        """Give ρ. It is NaN where too little light passes, and where no ρ gives this radiance."""
        L0, E, T, S = self
        y = (radiance - L0) / np.where((min_transmittance < T) & (E * T > 0), E * T, np.nan)
        with np.errstate(invalid="ignore"):  # an infinite radiance is missing
            return y / np.where(1 + S * y > 0, 1 + S * y, np.nan)


class AtmosphereTable:
    """The terms of L = L₀ + E T ρ / (1 − S ρ) in each band, for several amounts of water vapour.

    One table holds one sun, one view and one amount of haze. Fill it from a radiative transfer
    program such as 6S, MODTRAN or libRadtran, run once for each amount of water with your sensor's
    band responses. Each term is (amounts, bands), or (bands,) if water does not change it. NaN
    marks a band that is not known.

    A program that gives only the radiance L(ρ) can be run for ρ = 0, ½ and 1. Then L₀ = L(0).
    With a = L(½) − L₀ and b = L(1) − L₀, S = (b − 2 a) / (b − a), and E T = b (1 − S).

    Parameters
    ----------
    wavelengths : array_like
        The centre of each band, in nm.
    water : array_like
        The amounts of water vapour in the whole column of air, in cm, which is also g cm⁻².
    path_radiance : array_like
        L₀, the radiance over black ground, in W m⁻² sr⁻¹ µm⁻¹. A path reflectance, as from 6S,
        must be multiplied by `sunlight`.
    sunlight : array_like
        E, the radiance of a white, level surface if there were no air, in the same unit. It is the
        sun's irradiance times cos θ / (π d²).
    transmittance : array_like
        T, from the sun to the ground and on to the sensor, from 0 to 1. It counts both direct and
        scattered light, and includes absorption by gases.
    spherical_albedo : array_like
        S, the share of the light from the ground that the sky sends back, from 0 to below 1.

    Attributes
    ----------
    wavelengths, water : ndarray
        As given, with `water` in rising order.
    path_radiance, sunlight, transmittance, spherical_albedo : ndarray
        Each is (amounts, bands).

    Examples
    --------
    >>> table = AtmosphereTable(
    ...     [870, 940], [1, 4], path_radiance=[2, 1], sunlight=[200, 180],
    ...     transmittance=[[0.9, 0.4], [0.9, 0.1]], spherical_albedo=[0.02, 0.01],
    ... )
    >>> table.at(2.25).transmittance.round(3).tolist()
    [0.9, 0.2]
    """

    def __init__(
        self,
        wavelengths: ArrayLike,
        water: ArrayLike,
        *,
        path_radiance: ArrayLike,
        sunlight: ArrayLike,
        transmittance: ArrayLike,
        spherical_albedo: ArrayLike,
    ) -> None:
        self.wavelengths = np.array(door.in_nm(door.in_stated_unit(wavelengths)), float, ndmin=1)
        if self.wavelengths.ndim != 1 or not np.isfinite(self.wavelengths).all():
            raise ValueError(f"wavelengths is {wavelengths!r:.60}: give one number for each band")
        amounts = _amounts(water)
        order = np.argsort(amounts)
        self.water = amounts[order]
        self.path_radiance = self._term("path_radiance", path_radiance)[order]
        self.sunlight = self._term("sunlight", sunlight)[order]
        self.transmittance = self._term("transmittance", transmittance, 1.01)[order]
        self.spherical_albedo = self._term("spherical_albedo", spherical_albedo, 0.99)[order]
        self._check_units()
        self._check_shares()

    def _check_units(self) -> None:
        if np.mean(self.path_radiance > self.sunlight) > 0.5:
            raise ValueError("path_radiance is mostly above sunlight: give both in the same unit")
        if (brightest := np.nanmax(self.sunlight)) > _BRIGHTEST_SUN:
            warn(
                f"sunlight reaches {brightest:.4g}, which is more than the sun can give in "
                "W m⁻² sr⁻¹ µm⁻¹: if it is an irradiance, multiply it by cos θ / (π d²)"
            )
        blue = (self.wavelengths < 500) & (self.path_radiance > 0) & (self.sunlight > 0)
        if blue.any() and (self.path_radiance < _FAINTEST_AIR * self.sunlight)[blue].all():
            warn(
                "path_radiance is too faint for any sensor more than some 50 m above the ground: "
                "if it is a path reflectance, multiply it by sunlight"
            )

    def _check_shares(self) -> None:
        if np.mean(self.spherical_albedo > np.maximum(self.transmittance, 0.5)) > 0.5:
            raise ValueError(
                "spherical_albedo is mostly above 0.5, and above transmittance, as under no clear "
                "sky: check that the two are not swapped"
            )
        known = np.isfinite(self.transmittance).all(axis=0)
        passing = self.transmittance[:, known].sum(axis=1) / max(known.sum(), 1)
        if (passing > np.minimum.accumulate(passing) + 0.001).any():
            raise ValueError(
                "transmittance does not fall as the water rises: check that the rows are in the "
                "order of the amounts"
            )

    def _term(self, name: str, values: ArrayLike, most: float = np.inf) -> FloatArray:
        shape = len(self.water), len(self.wavelengths)
        bands = Described(self.wavelengths, self.wavelengths)
        given = on_bands(describe(values), bands, (name, "the table"))
        term = without_infinities(as_float(given).astype(np.float64))
        if term.shape not in (shape, shape[1:]):
            raise ValueError(
                f"{name} has shape {term.shape}: give {shape}, with a row for each amount of "
                f"water, or {shape[1:]}"
            )
        if np.isnan(term).all(axis=-1).any():
            raise ValueError(f"{name} holds only missing values for an amount of water")
        if (wrong := term[(term < -_ROUNDING) | (term > most)]).size:
            limits = "0 or more" if np.isinf(most) else "a share, from 0 to 1"
            raise ValueError(f"{name} holds {wrong[0]:g}: it must be {limits}")
        return np.broadcast_to(np.maximum(term, 0), shape)

    def at(self, water: ArrayLike) -> Air:
        """Give `path_radiance`, `sunlight`, `transmittance` and `spherical_albedo`, as a tuple.

        The absorption of a band grows about as the square root of the water. So between two rows
        of the table, the logarithm of each term follows a straight line in that root.

        Parameters
        ----------
        water : float or array_like
            In cm, within the table's range. Each term has its shape, and then the bands.
        """
        amounts = without_infinities(as_float(water)).astype(np.float64)
        self._check_range(amounts)
        return self._between_rows(amounts)

    def _check_range(self, water: FloatArray) -> None:
        low, high = self.water[[0, -1]]
        outside = (water < low * (1 - _ROUNDING)) | (water > high * (1 + _ROUNDING))
        if (wrong := water[outside & np.isfinite(water)]).size:
            raise ValueError(
                f"water is {wrong[0]:g} cm, and the table runs from {low:g} to {high:g} cm: "
                "give an amount in that range, or make a wider table"
            )

    def _between_rows(self, water: FloatArray) -> Air:
        """Interpolate, in the type of `water`."""
        roots, last = np.sqrt(self.water), len(self.water) - 1
        below = np.clip(np.searchsorted(self.water, water) - 1, 0, max(last - 1, 0))
        gaps = np.append(np.diff(roots), 1)
        share = ((np.sqrt(water) - roots[below]) / gaps[below]).astype(water.dtype)[..., np.newaxis]

        def between(term: FloatArray) -> FloatArray:
            logarithm = np.log(np.maximum(term, _TINY)).astype(water.dtype)
            rise = np.diff(logarithm, axis=0, append=logarithm[-1:])
            values = np.exp(logarithm[below] + share * rise[below])
            return np.where(values < 2 * _TINY, 0, values) if (term == 0).any() else values

        return Air(*(between(getattr(self, name)) for name in Air._fields))

    def _for_bands(self, given: Described) -> AtmosphereTable:
        """Give the table on the bands of some data, in their order."""
        places = Described(np.arange(len(self.wavelengths)), self.wavelengths)
        bands = on_bands(places, given, ("the table", "the radiance")).data
        if len(bands) != given.data.shape[-1]:
            raise ValueError(
                f"the table has {summary(self.wavelengths)}, but the radiance has shape "
                f"{given.data.shape}: make the table for the same bands, on the last axis"
            )
        return self._with_bands(bands)

    def _with_bands(self, bands: ArrayLike) -> AtmosphereTable:
        table = copy(self)
        for name in ("wavelengths", *Air._fields):
            setattr(table, name, np.take(getattr(self, name), np.asarray(bands), axis=-1))
        return table

    def __repr__(self) -> str:
        amounts = ", ".join(f"{amount:g}" for amount in self.water)
        return f"<AtmosphereTable: {summary(self.wavelengths)}; {amounts} cm of water>"


def _amounts(water: ArrayLike) -> FloatArray:
    amounts = np.array(as_float(water), float, ndmin=1)
    if amounts.ndim != 1 or not amounts.size or len(np.unique(amounts)) < amounts.size:
        raise ValueError(f"water is {water!r:.60}: give a list of different amounts")
    if (wrong := amounts[~((amounts >= 0) & (amounts <= _WETTEST))]).size:
        raise ValueError(
            f"water holds {wrong[0]:g}: give it in cm, from 0 to {_WETTEST}. "
            "Divide mm or kg m⁻² by 10"
        )
    return amounts
