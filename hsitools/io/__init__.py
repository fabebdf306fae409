"""Read and write files. Each format has a private module behind `open_cube`."""

from hsitools.io._irradiance import read_irradiance
from hsitools.io._open import open_cube

__all__ = ["open_cube", "read_irradiance"]
