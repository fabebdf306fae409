"""How much of each material a mixed pixel holds."""

from hsitools.unmixing._endmembers import Endmembers, nfindr, vca
from hsitools.unmixing._linear import fcls, non_negative, rms, sum_to_one, unconstrained
from hsitools.unmixing._snow import SnowFraction, snow_fraction

__all__ = [
    "Endmembers",
    "SnowFraction",
    "fcls",
    "nfindr",
    "non_negative",
    "rms",
    "snow_fraction",
    "sum_to_one",
    "unconstrained",
    "vca",
]
