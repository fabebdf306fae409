"""Maps from examples: any classifier of scikit-learn, on images with gaps and of any size."""

from __future__ import annotations

from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hsitools._core import door, scale
from hsitools._core.blocks import map_pixels
from hsitools._core.described import Described, is_data_array
from hsitools._core.lazy import indexed
from hsitools._core.pixels import (
    MISSING,
    BoolArray,
    FloatArray,
    as_labels,
    check_fitted,
    complete,
)

__all__ = ["PixelClassifier"]

_NO_NAME = ("", "-1", "nan", "None", "<NA>")


class PixelClassifier:
    """Learn from labelled pixels, and give every pixel a class.

    Parameters
    ----------
    estimator : object
        A classifier of scikit-learn, or a pipeline or a search that ends in one. It is not changed.

    Attributes
    ----------
    estimator_ : object
        The fitted copy of `estimator`.
    classes_ : ndarray
        The classes that it learned, in rising order.
    bands_ : ndarray of bool
        For each band of the data, whether the estimator is given it.

    Examples
    --------
    >>> from sklearn.neighbors import KNeighborsClassifier
    >>> image = [[[0.1, 0.0], [0.1, 0.5], [0.2, 0.4], [np.nan, 0.4]]]
    >>> classifier = PixelClassifier(KNeighborsClassifier(1)).fit(image, [[0, 1, -1, -1]])
    >>> classifier.predict(image).tolist()
    [[0, 1, 1, -1]]
    """

    def __init__(self, estimator: Any) -> None:
        self.estimator = estimator

    def fit(self, data: ArrayLike, labels: ArrayLike) -> Self:
        """Learn from the pixels that have a label. Of a lazy cube, only their chunks are read.

        Bands that all those pixels lack are left out, and then pixels that still have a gap. It
        warns if that loses a class, or most of the pixels.

        Parameters
        ----------
        data : array_like
            Spectra, with bands on the last axis.
        labels : array_like
            Each pixel's class, as a code from 0. A negative code or NaN means unlabelled, but 0 is
            a class: subtract 1 from a map in which 0 means unlabelled. Names such as "water" will
            do too, with "" or None for unlabelled, but the functions of `accuracy` take only codes.
        """
        estimator = _unfitted_copy(self.estimator)
        given = door.spectra(data)
        numbered, names = _numbered(labels)
        codes = as_labels(door.per_pixel(numbered, given, "labels"), "labels")
        labelled = codes >= 0
        targets = codes[labelled] if names is None else names[codes[labelled]]
        _check_two_classes(targets, "the labels hold")

        usable = complete(np.asarray(indexed(given.data, np.nonzero(labelled))))
        kept = targets[usable.pixels]
        _check_two_classes(kept, "the labelled pixels that have no missing value hold")
        if lost := np.setdiff1d(targets, kept).tolist():
            scale.warn(f"the classes {lost} are left out: each of their pixels has a missing value")
        elif len(kept) < len(targets) / 2:
            scale.warn(
                f"only {len(kept)} of the {len(targets)} labelled pixels are used, as the others "
                "have a missing value: leave out the bands that have many gaps, and fit again"
            )

        typical = usable.all_bands(scale.sample(usable.table))
        estimator.fit(usable.table.astype(np.float64), kept)
        self.estimator_, self.classes_, self.bands_ = estimator, np.unique(kept), usable.bands
        self._fitted = door.remember(given, typical)
        return self

    def predict(self, data: ArrayLike) -> NDArray[Any]:
        """Give each pixel's class, block by block. A lazy cube gives a lazy map.

        A pixel that lacks a band of the fit gets -1. If the labels were names, so are the results,
        with "" in place of -1.

        Parameters
        ----------
        data : array_like
            Spectra on the bands of the fit, and in its unit.
        """
        check_fitted(self, "estimator_")
        given = door.as_fitted(data, self._fitted)
        array = scale.checked(given.data, partial(_warn_of_lost_bands, self._fitted, self.bands_))
        return map_pixels(partial(_classify, self.estimator_, self.classes_, self.bands_), array)


def _classify(
    estimator: Any, classes: NDArray[Any], bands: BoolArray, block: FloatArray
) -> NDArray[Any]:
    """Classify a table of (pixels, bands). The estimator gets a copy, with no gap in it."""
    table = block[:, bands].astype(np.float64)
    whole = np.isfinite(table).all(axis=1)
    labels = np.full(len(table), "" if classes.dtype.kind == "U" else MISSING, classes.dtype)
    if whole.any():
        labels[whole] = np.ravel(estimator.predict(table[whole]))
    return labels


def _unfitted_copy(estimator: Any) -> Any:
    """Copy a classifier, and refuse anything else."""
    from sklearn.base import clone

    if isinstance(estimator, type):
        raise ValueError(f"the estimator is a class: add brackets, as in {estimator.__name__}()")
    kind = getattr(getattr(estimator, "__sklearn_tags__", lambda: None)(), "estimator_type", None)
    can_predict = hasattr(estimator, "fit") and hasattr(estimator, "predict")
    if not can_predict or kind not in ("classifier", None):
        raise ValueError(
            f"the estimator is {estimator!r:.60}: give a classifier, such as sklearn.svm.SVC()"
        )
    return clone(estimator, safe=False)


def _numbered(labels: Any) -> tuple[Any, NDArray[np.str_] | None]:
    """Give labels as numbers. If they were names, give the name of each number too."""
    if not isinstance(labels, list | tuple) and not _may_be_text(labels):
        return labels, None
    values = np.asarray(labels, dtype=object)
    if not any(isinstance(value, str) for value in values.flat):
        return labels, None
    if any(isinstance(value, str) and value == "None" for value in values.flat):
        scale.warn("the label 'None' was taken to mean unlabelled: if it is a class, rename it")
    names, codes = np.unique(values.astype(str), return_inverse=True)
    codes = np.where(np.isin(names, _NO_NAME)[codes], MISSING, codes).reshape(values.shape)
    if isinstance(labels, np.ma.MaskedArray):
        codes[np.ma.getmaskarray(labels)] = MISSING
    if is_data_array(labels):  # its axes and position, and a column's row labels, still count
        return labels.copy(data=codes), names
    return type(labels)(codes, labels.index) if hasattr(labels, "iloc") else codes, names


def _may_be_text(labels: Any) -> bool:
    return getattr(getattr(labels, "dtype", None), "kind", "f") in "OUT" or hasattr(labels, "iloc")


def _check_two_classes(targets: NDArray[Any], subject: str) -> None:
    if len(classes := np.unique(targets).tolist()) < 2:
        found = f"only the class {classes[0]!r}" if classes else "no class"
        raise ValueError(
            f"{subject} {found}: label two or more, such as your target and its background. "
            "Codes start at 0, and -1 means unlabelled"
        )


def _warn_of_lost_bands(fitted: Described, bands: BoolArray, array: NDArray[Any]) -> None:
    """Warn if a band of the fit is missing in every pixel, so that none can be classified."""
    if array.ndim < 2 or np.isfinite(array[(slice(1),) * (array.ndim - 1)][..., bands]).all():
        return
    present = np.zeros(len(bands), bool)
    for part in array if array.ndim > 2 else [array]:  # row by row, to save memory
        present |= np.isfinite(part).reshape(-1, len(bands)).any(axis=0)
        if present[bands].all():
            return
    if present.any() and array.size > len(bands):  # an empty tile, or one spectrum, is just missing
        lost = np.flatnonzero(bands & ~present)
        where = lost if fitted.wavelengths is None else fitted.wavelengths[lost].round().astype(int)
        unit = "(counted from 0)" if fitted.wavelengths is None else "nm"
        scale.warn(
            f"the fit used {len(lost)} bands that these pixels all lack, at {where[:8].tolist()} "
            f"{unit}, so none gets a class: leave those bands out of both scenes, and fit again"
        )
