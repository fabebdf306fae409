"""How far measured values or spectra are from the truth."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hsitools._core import door
from hsitools._core.blocks import blocks
from hsitools._core.pixels import FloatArray, as_float


@dataclass(frozen=True)
class Errors:
    """How far some estimates are from the truth.

    Attributes
    ----------
    rmse : float
        The root mean square of estimate − truth, in their unit.
    bias : float
        The mean of estimate − truth.
    correlation : float
        Pearson's r. It is NaN if either side has only one value.
    count : int
        How many pairs were compared.
    """

    rmse: float
    bias: float
    correlation: float
    count: int


def errors(estimate: ArrayLike, truth: ArrayLike, *, log: bool = False) -> Errors:
    """Compare values where both are known. With `log`, compare the log₁₀ of positive ones.

    Parameters
    ----------
    estimate : array_like
        The values to judge.
    truth : array_like
        The right values, in the same shape and unit.
    log : bool
        Whether to compare logarithms.

    Examples
    --------
    >>> result = errors([1, 100, np.nan], [10, 10, 10], log=True)
    >>> result.rmse, result.bias, result.count
    (1.0, 0.0, 2)
    """
    both = door.pair(estimate, truth, ("the estimate", "the truth"))
    pairs = np.stack([as_float(values).ravel() for values in both], dtype=np.float64)
    with np.errstate(all="ignore"):
        pairs = np.log10(pairs) if log else pairs
        a, b = pairs[:, np.isfinite(pairs).all(axis=0)]
        if not a.size:
            raise ValueError("no value is known in both: there is nothing to compare")
        correlation = np.mean((a - a.mean()) * (b - b.mean())) / (a.std() * b.std())
    if not (np.ptp(a) and np.ptp(b)):  # the spread of equal values is only rounding
        correlation = np.nan
    rmse = np.sqrt(np.mean((a - b) ** 2))
    return Errors(float(rmse), float(np.mean(a - b)), float(correlation), a.size)


def spectral_error(estimate: ArrayLike, truth: ArrayLike) -> float:
    """Give mean ‖estimate − truth‖ / mean ‖truth‖ over pixels, on the values known in both.

    Parameters
    ----------
    estimate : array_like
        Spectra, with bands on the last axis.
    truth : array_like
        The right spectra, in the same shape and unit.

    Examples
    --------
    >>> spectral_error([[3, 5], [6, 10]], [[3, 4], [6, 8]])
    0.2
    """
    both = door.pair(door.spectra(estimate), door.spectra(truth), ("the estimate", "the truth"))
    a, b = (x.reshape(-1, x.shape[-1]) for x in both)
    totals = np.zeros(2)
    for rows in blocks(b):
        right = as_float(b[rows])
        with np.errstate(invalid="ignore"):
            error = as_float(a[rows]) - right
        if not (known := np.isfinite(error)).all():
            error, right = np.where(known, error, 0), np.where(known, right, 0)
        totals += _total_length(error), _total_length(right.astype(error.dtype, copy=False))
    if not totals[1]:
        raise ValueError("the truth is zero or missing wherever there is an estimate")
    return float(totals[0] / totals[1])


def _total_length(table: FloatArray) -> float:
    return float(np.sqrt(np.einsum("ij,ij->i", table, table)).sum(dtype=np.float64))
