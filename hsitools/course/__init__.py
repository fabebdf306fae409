"""The course around the lessons: checks of exercises, and copies of the notebooks to work in."""

from hsitools.course._check import check
from hsitools.course._editions import handout
from hsitools.course._export import export

__all__ = ["check", "export", "handout"]
