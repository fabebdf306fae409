"""Group pixels by likeness, with no expert and no labels."""

from hsitools.clustering._isodata import isodata
from hsitools.clustering._kmeans import Clusters, kmeans, lloyd_steps
from hsitools.clustering._naming import name_clusters

__all__ = ["Clusters", "isodata", "kmeans", "lloyd_steps", "name_clusters"]
