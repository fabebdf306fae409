"""Data for the lessons: simulated scenes with their truth, and a catalogue of real measurements.

Real data download on first use into `data_folder()`, checked by SHA-256.
"""

from hsitools.datasets._catalogue import DataUnavailable, data_folder, fetch, if_available
from hsitools.datasets._lake import Lake, simulated_lake
from hsitools.datasets._real import flathead, glacier_pixels, indian_pines, paris

__all__ = [
    "DataUnavailable",
    "Lake",
    "data_folder",
    "fetch",
    "flathead",
    "glacier_pixels",
    "if_available",
    "indian_pines",
    "paris",
    "simulated_lake",
]
