"""Data for the lessons: simulated scenes with their truth, and a catalogue of real measurements.

Real data download on first use into `data_folder()`, checked by SHA-256.
"""

from hsitools.datasets._alps import Alps, simulated_alps
from hsitools.datasets._catalogue import DataUnavailable, data_folder, fetch, if_available
from hsitools.datasets._coast import Coast, CoastTruth, simulated_coast
from hsitools.datasets._hico_course import NoisyPicture, hico_course, noisy_picture
from hsitools.datasets._lake import Lake, simulated_lake
from hsitools.datasets._real import (
    Benchmark,
    cat_island,
    flathead,
    glacier_pixels,
    indian_pines,
    jasper_ridge,
    nomad,
    paris,
    patagonia,
)

__all__ = [
    "Alps",
    "Benchmark",
    "Coast",
    "CoastTruth",
    "DataUnavailable",
    "Lake",
    "NoisyPicture",
    "cat_island",
    "data_folder",
    "fetch",
    "flathead",
    "glacier_pixels",
    "hico_course",
    "if_available",
    "indian_pines",
    "jasper_ridge",
    "noisy_picture",
    "nomad",
    "paris",
    "patagonia",
    "simulated_alps",
    "simulated_coast",
    "simulated_lake",
]
