"""The public names of the package, and their parameters, as plain data."""

import dataclasses
import inspect
from enum import Enum
from importlib import import_module

import hsitools


def parameters(function):
    """List (name, kind, default). A default is None if there is none, and "..." if it is large."""
    listed = []
    for p in inspect.signature(function).parameters.values():
        simple = isinstance(p.default, int | float | str | tuple | None)
        default = None if p.default is p.empty else repr(p.default) if simple else "..."
        if p.name != "self":
            listed.append([p.name, p.kind.name, default])
    return listed


def members(cls):
    """Give the public methods with their parameters, and the other attributes with None."""
    if issubclass(cls, Enum):
        return {code.name: code.value for code in cls}
    own = [base for base in cls.__mro__ if base.__module__.startswith("hsitools")]
    names = {name for base in own for name in [*vars(base), *inspect.get_annotations(base)]}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    found = {name: getattr(cls, name, None) for name in sorted(names) if name[0] != "_"}
    return {name: parameters(x) if inspect.isroutine(x) else None for name, x in found.items()}


def surface():
    """Map each public dotted name to its parameters, its code in an enumeration, or None."""
    found = dict.fromkeys(hsitools.__all__)
    for path in (*hsitools._SUBMODULES, "course.recipe"):
        module = import_module(f"hsitools.{path}")
        for name in module.__all__:
            member, key = getattr(module, name), f"{path}.{name}"
            is_class = inspect.isclass(member)
            plain = inspect.isroutine(member) or is_class and not issubclass(member, Enum | OSError)
            found[key] = parameters(member) if plain else None
            if is_class:
                found |= {f"{key}.{part}": value for part, value in members(member).items()}
    return found
