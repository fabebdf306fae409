"""Turn clusters into classes."""

import numpy as np
from numpy.typing import ArrayLike

from hsitools._pixels import MISSING, IntArray
from hsitools.accuracy import _paired


def name_clusters(labels: ArrayLike, reference: ArrayLike) -> IntArray:
    """Give every pixel the class that the reference map most often has in the pixel's cluster.

    Several clusters may get one class. A tie goes to the lower code. The reference may be mostly
    missing (-1), as with a few ground-truth points; a cluster that holds none of it stays -1.

    Examples
    --------
    >>> name_clusters([0, 0, 0, 1, 1], [4, 4, 3, 2, -1]).tolist()
    [4, 4, 4, 2, 2]
    """
    clusters, classes = _paired(labels, reference)
    named = np.full(clusters.shape, MISSING)
    for cluster in np.unique(clusters[clusters >= 0]):
        members = clusters == cluster
        codes, votes = np.unique(classes[members & (classes >= 0)], return_counts=True)
        if codes.size:
            named[members] = codes[votes.argmax()]
    return named
