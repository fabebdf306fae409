"""Sentences about faults that any function can have. Each states only what is certainly true."""

from __future__ import annotations

import dis
import inspect
import traceback
from collections.abc import Iterator
from types import CodeType
from typing import Any

import numpy as np

from hsitools.course._marking import _results
from hsitools.course._marking._running import TooSlow
from hsitools.course._tasks import Function

# Words of Python's own message, and what they mean for a beginner.
_PLAINLY = {
    "truth value of an array": (
        "`if`, `and`, `or`, `max` and `min` take single values, not arrays. For arrays use "
        "`np.where`, `&`, `|` and `np.maximum`. With `&` and `|`, put brackets round each "
        "comparison: `(a == 1) & (b == 2)`."
    ),
    "bitwise_xor": "In Python a power is written `**`, not `^`.",
    "for ^": "In Python a power is written `**`, not `^`.",
    "bitwise_and": "With `&`, put brackets round each comparison: `(a > 1) & (b < 2)`.",
    "bitwise_or": "With `|`, put brackets round each comparison: `(a > 1) | (b < 2)`.",
    "could not be broadcast": (
        "Two arrays have shapes that do not fit together. NumPy lines shapes up from the last "
        "axis. Print the `.shape` of each."
    ),
    "mismatch in its core dimension": (
        "For `a @ b`, the last axis of `a` must be as long as the first axis of `b`. Print the "
        "`.shape` of each: one of them may need `.T`."
    ),
    "out of bounds for array of dimension": (
        "The array has no such axis. Axes count from 0, and a mask turns rows and columns into "
        "one axis. Print its `.shape`."
    ),
    "Cannot cast ufunc": (
        "`+=`, `-=`, `*=` and `/=` write into the array, and an array of integers cannot hold "
        "fractions. Write `x = x / y` in place of `x /= y`."
    ),
    "cannot be interpreted as an integer": (
        "A size or a count must be a whole number. `/` always gives a float, and `//` gives a "
        "whole number."
    ),
    "converted to Python scalars": (
        "`float`, `int` and the `math` module take single numbers. For arrays use NumPy, as in "
        "`x.astype(float)` and `np.cos(x)`."
    ),
}


def why_blank(error: NotImplementedError, function: Function) -> str:
    """Say which `raise NotImplementedError` the function ran into."""
    name = traceback.extract_tb(error.__traceback__)[-1].name
    if name != getattr(function, "__name__", name):
        return f"It calls `{name}`, which is still blank."
    code = getattr(function, "__code__", None)
    if code and (len(code.co_names) > 1 or _assigns(code)):
        return "It still reaches the line `raise NotImplementedError`. Delete that line."
    return "Write your code in place of the `raise` line. Then run that cell, and this one."


def about_error(error: BaseException, function: Function) -> str:
    """Say where a function stopped, and why."""
    if isinstance(error, TooSlow):
        return f"I stopped it, because {error}. Can your loop ever end?"
    source = getattr(getattr(function, "__code__", None), "co_filename", None)
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.line for frame in frames if frame.filename == source]
    where = f" at `{lines[-1]}`" if lines and lines[-1] else ""
    words = " ".join(str(error).split())[:300].rstrip(".")
    advice = [plain for sign, plain in _PLAINLY.items() if sign in words]
    return " ".join([*advice[:1], f"It stops{where} with {type(error).__name__}: {words}."])


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for inner in code.co_consts:  # comprehensions, and functions inside the function
        if isinstance(inner, CodeType):
            yield from _instructions(inner)


def _assigns(code: CodeType) -> bool:
    return any(step.opname.startswith("STORE") for step in _instructions(code))


def _names_read(function: Function) -> tuple[set[str], list[str]]:
    """Give the local names that a function reads, and the global ones."""
    local: set[str] = set()
    outer: list[str] = []
    for step in _instructions(function.__code__):
        if step.opname == "LOAD_GLOBAL":
            outer.append(step.argval)
        elif "LOAD_FAST" in step.opname or step.opname == "LOAD_DEREF":
            local.update(step.argval if isinstance(step.argval, tuple) else [step.argval])
    return local, outer


def unused_arguments(function: Function) -> list[str]:
    """List the arguments that a function never reads."""
    if not inspect.isfunction(function):
        return []
    code = function.__code__
    local, _ = _names_read(function)
    return [name for name in code.co_varnames[: code.co_argcount] if name not in local]


def about_globals(function: Function) -> str | None:
    """Notice a function that reads the notebook's own data, and not what it is given."""
    if not inspect.isfunction(function):
        return None

    def is_data(value: Any) -> bool:
        return hasattr(value, "shape") and not inspect.ismodule(value) and not callable(value)

    data = [name for name in _names_read(function)[1] if is_data(function.__globals__.get(name))]
    if not data:
        return None
    reason = "The check gives your function new data each time, through its arguments."
    if unused := unused_arguments(function):
        return f"You used `{data[0]}`, not the argument `{unused[0]}`. {reason}"
    return f"You used `{data[0]}`, which comes from the notebook and is not an argument. {reason}"


def about_form(result: Any, expected: Any, goal: str) -> str | None:
    """Notice a result that is not numbers in the right shape."""
    if result is None:
        return "It returns nothing. End it with `return` and the result: `print` only shows it."
    try:
        pairs = _results.paired(result, expected)
    except (ValueError, TypeError):
        return f"It returns something else than what is asked for. {goal}"
    for got, wanted in pairs:
        if got.shape != wanted.shape:
            if got.ndim == 2 and _results.same(got.T, wanted):
                return "The numbers are right, but rows and columns are swapped. `.T` swaps them."
            return (
                f"It returns {_results.shape_in_words(got)}, where "
                f"{_results.shape_in_words(wanted)} is expected. {goal}"
            )
    return None


def about_values(result: Any, expected: Any) -> str:
    """Say how a result of the right shape differs."""
    pairs = _results.paired(result, expected)
    got, wanted = next(pair for pair in pairs if not _results.close(*pair).all())
    wrong = ~_results.close(got, wanted)
    place = tuple(np.argwhere(wrong)[0].tolist())
    example = f"it gives {got[place]:.5g}, where {float(wanted[place]):.5g} is expected."
    if not place:
        return example.capitalize()
    factor = got[place] / wanted[place]
    if wrong.sum() > 1 and factor and _results.same(got / factor, wanted * 1.0):
        if np.isclose(factor, -1):
            return "Every value has the wrong sign."
        return f"Every value is {factor:.4g} times what is expected."
    return f"{wrong.sum()} of the {wrong.size} values differ. At index {list(place)} {example}"
