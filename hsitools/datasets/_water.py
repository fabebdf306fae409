"""The colour of natural water from what is in it, for simulated scenes (Lee et al. 1999)."""

import numpy as np

from hsitools._pixels import FloatArray

# Absorption of pure water in m⁻¹, by wavelength in nm: Pope and Fry (1997) to 700 nm, then
# Smith and Baker (1981) to 800 nm, then Hale and Querry (1973), rounded.
# fmt: off
_PURE_WATER = {
    400: 0.00663, 420: 0.00454, 440: 0.00635, 450: 0.00922, 470: 0.0106, 490: 0.0150,
    500: 0.0204, 510: 0.0325, 520: 0.0409, 540: 0.0474, 550: 0.0565, 560: 0.0619, 570: 0.0695,
    580: 0.0896, 590: 0.1351, 600: 0.2224, 610: 0.2644, 630: 0.2916, 650: 0.340, 660: 0.410,
    680: 0.465, 690: 0.516, 700: 0.624, 710: 0.827, 720: 1.231, 730: 1.80, 740: 2.38, 760: 2.55,
    780: 2.36, 800: 2.07, 825: 2.8, 850: 4.3, 875: 5.6, 900: 6.8, 925: 14, 950: 39, 975: 45,
    1000: 36, 1200: 100, 1400: 1240, 1600: 670, 1800: 800,
}
# fmt: on


def remote_sensing_reflectance(
    wavelengths: FloatArray,
    *,
    dissolved: FloatArray,
    sediment: FloatArray,
    depth: FloatArray,
    bottom: FloatArray,
) -> FloatArray:
    """Give Rrs in sr⁻¹, with a band axis added to the maps.

    Parameters
    ----------
    dissolved : absorption by dissolved matter at 440 nm, in m⁻¹.
    sediment : suspended minerals, in g m⁻³.
    depth : in m.
    bottom : the reflectance of the bed, one value a band.
    """
    pure = np.exp(np.interp(wavelengths, list(_PURE_WATER), np.log(list(_PURE_WATER.values()))))
    dissolved, sediment, depth = (x[..., np.newaxis] for x in (dissolved, sediment, depth))
    absorption = (
        pure
        + dissolved * np.exp(-0.015 * (wavelengths - 440))
        + sediment * 0.041 * np.exp(-0.0123 * (wavelengths - 443))  # Babin et al. (2003)
    )
    backscatter = (
        0.00144 * (wavelengths / 500) ** -4.32  # Morel (1974)
        + sediment * 0.01 * (wavelengths / 555) ** -0.5
    )
    attenuation = absorption + backscatter
    u = backscatter / attenuation
    deep = (0.084 + 0.170 * u) * u
    through_column = np.exp(-(1.1 + 1.03 * np.sqrt(1 + 2.4 * u)) * attenuation * depth)
    from_bed = np.exp(-(1.1 + 1.04 * np.sqrt(1 + 5.4 * u)) * attenuation * depth)
    below = deep * (1 - through_column) + bottom / np.pi * from_bed
    return 0.5 * below / (1 - 1.5 * below)
