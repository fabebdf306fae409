"""Loaders of real measurements. Each undoes the quirks of its files."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from hsitools import sensors
from hsitools.cryosphere import Surface
from hsitools.cube import Cube
from hsitools.datasets._catalogue import fetch
from hsitools.io import open_cube

if TYPE_CHECKING:
    import pandas as pd


def indian_pines() -> Cube:
    """AVIRIS over farmland in Indiana, 12 June 1992: radiance counts, 20 m pixels. Works offline.

    Baumgardner, Biehl and Landgrebe (2015), doi:10.4231/R7RX991C, CC BY 3.0. The wavelengths
    overlap where the spectrometers join, and 20 bands of water vapour have been removed.

    Examples
    --------
    >>> indian_pines()
    <Cube 'Indian Pines': 145 rows × 145 columns × 200 bands, 400–2499 nm, DN>
    """
    from tensorly.datasets import load_indian_pines

    source = load_indian_pines()
    wavelengths = np.array(source.ticks[1])
    wavelengths[170:172] = 2212.22, 2222.15  # tensorly's two break the even spacing by 48 nm
    data = np.ascontiguousarray(source.tensor, np.float32)
    return Cube(data, wavelengths, quantity="DN", name="Indian Pines", sensor="AVIRIS")


def paris() -> Cube:
    """Hyperion over Paris: 72 × 72 pixels and 128 bands, as DN. It has no date.

    The file holds values from 0 to about 1. Multiplied by 4412 they are all whole numbers, from
    which we infer that those are the DN.
    """
    from scipy.io import loadmat

    file = loadmat(fetch("hyperion") / "paris_data_hs_ms.mat")
    numbers = file["non_del_bands"].ravel()
    return Cube(
        np.round(file["HSim"] * 4412).astype(np.float32),
        sensors.hyperion_wavelengths(numbers),
        quantity="DN",
        name="Hyperion over Paris",
        band_numbers=numbers,
        sensor="Hyperion",
    )


def flathead() -> Cube:
    """Landsat 8 over Flathead Lake and the Mission Range, 4 June 2015: bands 1–7, as DN."""
    return replace(open_cube(fetch("flathead_2015")), name="Flathead Lake, Landsat 8")


def glacier_pixels() -> "pd.DataFrame":
    """11,729 Sentinel-2 pixels of four glaciers in the USA, labelled by Aberle et al.

    The columns are "glacier", "surface" (a `Surface` code: shadowed snow counts as snow, and rock
    as land) and reflectance at the top of the atmosphere under 443, 560, 665, 865 and 1610 (nm).
    """
    import pandas as pd

    table = pd.read_csv(fetch("glacier_points") / "Sentinel-2_TOA_training_data.csv")
    # The file's last two band columns are named one band late: "B12" holds 1.61 µm.
    bands = {"B1": 443, "B3": 560, "B4": 665, "B8A": 865, "B12": 1610}
    surfaces = {1: Surface.SNOW, 2: Surface.SNOW, 3: Surface.ICE, 4: Surface.LAND, 5: Surface.WATER}
    table["surface"] = table["class"].map(surfaces).astype(int)
    return table[["site_name", "surface", *bands]].rename(columns={"site_name": "glacier", **bands})


def nomad() -> "pd.DataFrame":
    """2,835 stations where a ship measured both the sea's colour and its chlorophyll.

    From NASA's NOMAD, version 2 (Werdell and Bailey 2005). The columns are Rrs in sr⁻¹ under 443,
    489, 510 and 555 (nm), and "chlorophyll" in mg m⁻³: by chromatography if it was measured so,
    else by fluorescence. Stations where any of the five is not positive are left out.
    """
    import pandas as pd

    path = fetch("ocean_insitu") / "nomad_seabass_v2.a_2008200.txt.gz"
    table = pd.read_csv(path, comment="!", na_values=[-999], encoding="latin-1")
    ships = pd.DataFrame({nm: table[f"lw{nm}"] / table[f"es{nm}"] for nm in (443, 489, 510, 555)})
    ships["chlorophyll"] = table["chl_a"].fillna(table["chl"])
    return ships[(ships > 0).all(axis=1)].reset_index(drop=True)


def cat_island() -> Cube:
    """AVIRIS over the tip of Cat Island, in the Gulf of Mexico: radiance counts, 17 m pixels.

    The file has no wavelengths. They were inferred from absorption features, and checked up to
    1150 nm, so only those bands are given.
    """
    from scipy.io import loadmat

    folder = fetch("cat_island")
    wavelengths = 1000 * np.loadtxt(folder / "avirisc_wavelengths.txt", usecols=1)
    checked = np.flatnonzero(wavelengths <= 1150)
    data = loadmat(folder / "abu-beach-1.mat")["data"][..., checked].astype(np.float32, order="C")
    return Cube(data, wavelengths[checked], quantity="DN", name="Cat Island", sensor="AVIRIS")
