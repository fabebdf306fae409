import shutil

import matplotlib
import numpy as np
import pytest
from scipy.io import savemat

from hsitools import datasets, radiometry

matplotlib.use("agg")


@pytest.fixture(scope="session")
def real():
    """Give the path of a file or folder of real data, or skip."""

    def find(name):
        path = datasets.data_folder() / name
        if not path.exists():
            pytest.skip(f"the real data {name} are not in the data folder (see docs/data.md)")
        return path

    return find


@pytest.fixture(scope="session")
def lake():
    return datasets.simulated_lake()


@pytest.fixture(scope="session")
def scene(lake):
    return radiometry.reflectance_cube(lake.dn, sun=lake.sun)


@pytest.fixture
def usgs_irradiance(real):
    """Hyperion's 242 irradiances in order of band. The file is in order of wavelength."""
    lines = real("hyperion/Hyperion_Spectral_Irradiance.txt").read_text().splitlines()[2:]
    rows = sorted((int(band[1:]), float(value)) for band, _, value in map(str.split, lines))
    return np.array(rows)[:, 1]


@pytest.fixture(scope="session")
def coast():
    return datasets.simulated_coast()


@pytest.fixture(scope="session")
def hico_folder(real, coast, tmp_path_factory):
    """The assignment's real small files, and a stand-in for HICO.mat in its layout."""
    folder = tmp_path_factory.mktemp("hico")
    shutil.copytree(real("hico_course"), folder / "data", copy_function=shutil.copyfile)
    (folder / "data").chmod(0o755)
    cubes = {"HICO_original": coast.radiance.data, "HICO_noisy": coast.noisy.data}
    others = {"hico_wl": coast.radiance.wavelengths[:, np.newaxis], "seawater_Rs": np.ones(100)}
    savemat(folder / "HICO.mat", cubes | others)
    return folder
