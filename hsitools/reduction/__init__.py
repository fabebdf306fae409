"""Fewer numbers for each pixel: PCA, MNF, and how many components a scene needs."""

from hsitools.reduction._dimension import hfc, hysime
from hsitools.reduction._noise import neighbor_noise
from hsitools.reduction._projections import MNF, PCA

__all__ = ["MNF", "PCA", "hfc", "hysime", "neighbor_noise"]
