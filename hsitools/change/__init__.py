"""Two dates of one place: laying one on the other, and finding what changed."""

from hsitools.change._correlation import correlate
from hsitools.change._detection import Detection, detect, normalize
from hsitools.change._registration import Registration, register, register_points

__all__ = [
    "Detection",
    "Registration",
    "correlate",
    "detect",
    "normalize",
    "register",
    "register_points",
]
