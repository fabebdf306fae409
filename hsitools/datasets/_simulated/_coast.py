"""A simulated coast on HICO's grid, with a bloom, a river plume and a sandbank.

The place and time are those of the NTNU assignment's scene, off Christchurch on a winter
afternoon. The landscape is invented. The water's colour comes from what is in it, not from OC4.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, cast
from zlib import crc32

import numpy as np

from hsitools import radiometry
from hsitools._core.pixels import BoolArray, FloatArray
from hsitools.cube import Cube
from hsitools.datasets._simulated._atmosphere import Atmosphere, clear_sky
from hsitools.datasets._simulated._surfaces import measured
from hsitools.datasets._simulated._terrain import ramp, ridges, sunlight, texture
from hsitools.datasets._simulated._water import remote_sensing_reflectance

WAVELENGTHS = 404.080 + 5.728 * np.arange(100)
_VALID = (np.arange(100) >= 6) & (np.arange(100) <= 55)  # where the ship's radiometer works
_SHAPE, _SPACING = (500, 500), 90.0
_DEEP, _SHALLOW, _PLANTS = (20, 20), (70, 100), (30, 400)  # (row, column)
_MOUTH = 215  # the row at which the river meets the sea
_HAZE = 0.03, 0.05  # the aerosol's optical depth drifts between these across the scene


@dataclass(frozen=True, eq=False)
class CoastTruth:
    """What is really in each pixel of the simulated coast.

    Attributes
    ----------
    rrs : Cube
        Remote sensing reflectance, in sr⁻¹.
    chlorophyll : ndarray
        Chlorophyll in mg m⁻³, and NaN on land.
    sediment : ndarray
        Suspended sediment in g m⁻³, and NaN on land.
    depth : ndarray
        The depth of the water in m, and NaN on land.
    """

    rrs: Cube
    chlorophyll: FloatArray
    sediment: FloatArray
    depth: FloatArray


class _MadeOnFirstUse:
    """A field that holds a cube, or a function that makes the cube when it is first read."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __set__(self, holder: object, value: Cube | Callable[[], Cube]) -> None:
        vars(holder)[self._name] = value

    def __get__(self, holder: object, owner: type) -> Cube | _MadeOnFirstUse:
        if holder is None:
            return self
        fields = vars(holder)
        if callable(fields[self._name]):
            fields[self._name] = fields[self._name]()
        return fields[self._name]


@dataclass(frozen=True, eq=False)
class Coast:
    """The data of the HICO assignment, simulated or from a class's own files.

    Attributes
    ----------
    radiance : Cube
        The scene.
    noisy : Cube
        A copy of the scene with much more noise. A simulated one is made when it is first used.
    deep_rrs, shallow_rrs : ndarray
        The reflectance of deep and of shallow water, one value a band, and NaN in invalid bands. It
        is in sr⁻¹ if simulated, and else in the files' own unit.
    land : ndarray of bool
        True on land.
    truth : CoastTruth or None
        The truth of a simulated scene. A real one has None.
    """

    radiance: Cube
    noisy: Cube
    deep_rrs: FloatArray
    shallow_rrs: FloatArray
    land: BoolArray
    truth: CoastTruth | None


Coast.noisy = cast(Cube, _MadeOnFirstUse("noisy"))


class _Place(NamedTuple):
    height: FloatArray  # m above the sea
    chlorophyll: FloatArray
    dissolved: FloatArray
    sediment: FloatArray
    cover: FloatArray  # the shares of pasture, forest, dry grass, soil and sand


def simulated_coast(*, seed: int = 0, truth_between: tuple[float, float] | None = None) -> Coast:
    """Simulate 500 × 500 pixels of 90 m in 100 bands.

    For any seed, the points (20, 20), (100, 70) and (400, 30), as (column, row), lie on deep
    water, shallow water and vegetation.

    Parameters
    ----------
    seed : int
        Fixes the landscape and the noise.
    truth_between : (float, float), optional
        Keep the true Rrs only between these two wavelengths, in nm. All its bands take 100 MB.
    """
    rng = np.random.default_rng(seed)
    place = _place(rng)
    sun = radiometry.sun_geometry("2011-06-16 02:47", -43.7, 172.9)
    land, rrs = place.height > 0, _surface(place)
    radiance = _radiance(rrs, place, sun, rng)
    true_rrs = Cube(rrs, WAVELENGTHS, quantity="Rrs", name="Simulated coast")
    return Coast(
        Cube(radiance, WAVELENGTHS, quantity="radiance", name="Simulated coast", sensor="HICO"),
        cast(Cube, partial(_noisy_copy, radiance, rng, seed, _checksum(radiance))),
        np.where(_VALID, rrs[_DEEP], np.nan),
        np.where(_VALID, rrs[_SHALLOW], np.nan),
        land,
        CoastTruth(
            true_rrs if truth_between is None else true_rrs.between(*truth_between),
            np.where(land, np.nan, place.chlorophyll),
            np.where(land, np.nan, place.sediment),
            np.where(land, np.nan, -place.height),
        ),
    )


def _checksum(values: FloatArray) -> int:
    return crc32(np.ascontiguousarray(values).data)


def _noisy_copy(radiance: FloatArray, rng: np.random.Generator, seed: int, checksum: int) -> Cube:
    if _checksum(radiance) != checksum:  # the user has since written into the clean scene
        radiance = simulated_coast(seed=seed).radiance.data
    noisy = deepcopy(rng).standard_normal(radiance.shape, np.float32)  # the same at every call
    noisy *= _added_noise().astype(np.float32)
    noisy += radiance
    name = "Simulated coast, noisy"
    return Cube(noisy, WAVELENGTHS, quantity="radiance", name=name, sensor="HICO")


def _added_noise() -> FloatArray:
    """Noise that rises towards both ends of the detector, with three faulty bands."""
    spread = 0.3 + 1.2 * np.linspace(-1, 1, len(WAVELENGTHS)) ** 4
    spread[[8, 47, 72]] = 4, 2.5, 6
    return spread


def _near(point: tuple[float, float], radius: float) -> FloatArray:
    rows, columns = np.indices(_SHAPE, sparse=True)
    return np.exp(-((rows - point[0]) ** 2 + (columns - point[1]) ** 2) / radius**2)


def _stirred(field: FloatArray, rng: np.random.Generator) -> FloatArray:
    """Carry a field along eddies, which draws it out into filaments."""
    from scipy.ndimage import map_coordinates

    down, across = np.gradient(texture(rng, _SHAPE, 190, roughness=4.5))
    step = 4 * (np.stack([across, -down]) / np.hypot(down, across).mean()).reshape(2, -1)
    origin = np.indices(_SHAPE, float)
    for _ in range(12):
        row, column = np.rint(origin).astype(np.int32)
        origin -= step.take(np.ravel_multi_index((row, column), _SHAPE, mode="wrap"), axis=1)
    return map_coordinates(field, origin, order=1, mode="nearest")


def _place(rng: np.random.Generator) -> _Place:
    height, river = _relief(rng)
    return _Place(height, *_in_the_water(height, river, rng), _cover(height, rng))


def _relief(rng: np.random.Generator) -> tuple[FloatArray, FloatArray]:
    """Give the height above the sea, and where the river runs, from 0 to 1."""
    rows, columns = np.indices(_SHAPE, sparse=True)
    patches = partial(texture, rng, _SHAPE)
    hills = _near((420, 370), 120)  # a rugged peninsula
    inland = columns - 315 + 110 * hills + (5 + 26 * hills) * patches(110, 2)
    height = 0.4 * inland + ramp(inland, 0, 40) * (40 + 1100 * hills) * ridges(rng, _SHAPE, 90)
    course = _MOUTH + 0.15 * (columns - 315) + 5 * patches(45, 3)[0] * ramp(inland, 0, 30)
    height = np.where(
        np.abs(rows - course) < 1 + 4 * np.exp(-np.abs(inland) / 12), np.minimum(height, -2), height
    )
    shoals = _near(_SHALLOW, 30) + 0.8 * _near((95, 140), 30) + 0.6 * _near((108, 188), 26)
    bank = ramp(shoals * (1 + 0.2 * patches(35, 2)), 0.08, 0.6)
    height += bank * (-3 + 0.6 * patches(25, 2) * (1 - _near(_SHALLOW, 10)) - height)
    return height, ramp(inland, 0, 10) * (np.abs(rows - course) < 6)


def _in_the_water(
    height: FloatArray, river: FloatArray, rng: np.random.Generator
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Give the chlorophyll, the dissolved matter and the sediment."""
    from scipy.ndimage import distance_transform_edt

    patches = partial(texture, rng, _SHAPE)
    offshore = distance_transform_edt(height <= 0)
    eddies = _stirred(patches(90, 1.8), rng)
    bloom = _stirred(_near((345, 115), 85), rng)
    outflow = _stirred(_near((_MOUTH - 18, 275), 48), rng) + 0.9 * _near((_MOUTH, 315), 25)
    plume = np.maximum(outflow**1.5, river)
    chlorophyll = 0.3 * np.exp(0.9 * np.exp(-offshore / 60) + 3.1 * bloom + 0.25 * eddies)
    dissolved = 0.02 * chlorophyll**0.6 * np.exp(0.15 * patches(120, 2)) + 0.35 * plume
    stirred_up = 2.5 * np.exp(np.minimum(height, 0) / 6)  # waves lift sand off a shallow bed
    sediment = (0.05 + stirred_up + 9 * plume) * np.exp(0.25 * eddies)
    return chlorophyll, dissolved, sediment


def _cover(height: FloatArray, rng: np.random.Generator) -> FloatArray:
    """Give the shares of pasture, forest, dry grass, soil and sand."""
    rows, columns = np.indices(_SHAPE, sparse=True)
    patches = partial(texture, rng, _SHAPE, roughness=1.4)
    paddock = rng.normal(size=(2, 110, 110))[
        :, (rows + columns // 4) // 6, (columns - rows // 4 + 125) // 7
    ]
    plain = 1 - ramp(height, 120, 220)
    weights = [
        1 + 0.8 * plain * paddock[0] + 6 * _near(_PLANTS, 6),
        -1.5 + 3 * (1 - plain) + 1.5 * patches(40),
        0.7 * patches(70) + height / 500,
        -1 + 1.5 * plain * paddock[1],
        6 - 2.5 * height.clip(0, 10),
    ]
    cover = np.stack(weights, axis=-1)
    cover *= 1.5  # in place, to save memory
    np.exp(cover, out=cover)
    cover /= cover.sum(-1, keepdims=True)
    return cover


def _surface(place: _Place) -> FloatArray:
    """Give Rrs, which on land is the reflectance divided by π."""
    kinds = [
        ("canopy", 30, 70),
        ("canopy", 0, 5),
        ("litter", 20, 80),
        ("soil", 10, 40),
        ("sand", 0, 100),
    ]
    spectra = np.array([measured(kind, WAVELENGTHS, (low, high)) for kind, low, high in kinds])
    spectra[1] *= 0.6  # a forest is partly its own shadow
    rrs = place.cover.astype(np.float32) @ (spectra / np.pi).astype(np.float32)
    for row, wet in enumerate(place.height <= 0):  # a row at a time stays in the processor's cache
        rrs[row, wet] = remote_sensing_reflectance(
            WAVELENGTHS,
            chlorophyll=place.chlorophyll[row, wet],
            dissolved=place.dissolved[row, wet],
            sediment=place.sediment[row, wet],
            depth=-place.height[row, wet].astype(np.float32),
            bottom=spectra[-1],
        )
    return rrs


def _radiance(
    rrs: FloatArray, place: _Place, sun: radiometry.Sun, rng: np.random.Generator
) -> FloatArray:
    def sky(aerosol: float) -> Atmosphere:
        return clear_sky(WAVELENGTHS, sun.zenith, altitude=0, aerosol=aerosol, water=1, ozone=0.31)

    air = sky(_HAZE[0])
    extra_haze = sky(_HAZE[1]).path - air.path
    haze = ramp(texture(rng, _SHAPE, 700, roughness=3), -2.5, 2.5)
    cos_incidence, sky_view = sunlight(np.maximum(place.height, 0), _SPACING, sun)
    mirrored_sky = 0.021 * air.diffuse  # the surface's Fresnel reflectance, seen from above
    irradiance = radiometry.solar_irradiance(WAVELENGTHS, fwhm=10)
    white = irradiance * air.cos_zenith / (np.pi * sun.distance**2)

    radiance = np.empty_like(rrs)
    for row in range(len(rrs)):
        leaving = np.pi * rrs[row] * air.light(cos_incidence[row], sky_view[row])
        leaving[place.height[row] <= 0] += mirrored_sky
        signal = white * (air.seen_from_orbit(leaving) + haze[row, :, np.newaxis] * extra_haze)
        signal += rng.standard_normal(signal.shape, np.float32) * np.sqrt(0.0016 + 4e-4 * signal)
        radiance[row] = np.round(signal * 50) / 50  # HICO stores fiftieths
    return radiance
