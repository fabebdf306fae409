"""Write docs/api.md from the docstrings of the public names."""

import inspect
import re
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import Any

import hsitools

PAGE = Path(__file__).resolve().parents[1] / "docs" / "api.md"
HEADING = """# API reference

Made from the docstrings by `python tools/api_reference.py`. The examples run as tests, with NumPy
as `np`. The [conventions](package.md#conventions) hold throughout.
"""


def signature(member: Any) -> str:
    """Give the arguments and their defaults, without types."""
    if inspect.isclass(member) and issubclass(member, Enum | Exception):
        return ""
    parameters = inspect.signature(member).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if not re.match("self$|_", p.name)]
    return re.sub(r"=mappingproxy\(.*?\}\)|=<.*?>", "=...", str(inspect.Signature(bare)))


def markdown(member: Any) -> str:
    """Turn a docstring's sections into lists, and its examples into a block of code."""
    text, _, examples = (inspect.getdoc(member) or "").partition("\n\nExamples\n--------\n")
    text = re.sub(r"(?m)^(\w+)\n-+$", r"\1:\n", text)
    text = re.sub(r"(?m)^([\w, ]+) : ", r"- `\1`: ", text)
    return text + (f"\n\n```pycon\n{examples}\n```" if examples else "")


def entries(name: str, member: Any) -> Iterator[str]:
    yield f"### {name}"
    if not callable(member):
        yield "A constant."
        return
    yield f"`{name.partition('.')[2]}{signature(member)}`"
    yield markdown(member)
    if inspect.isclass(member) and issubclass(member, Enum):
        yield ", ".join(f"`{code.name}` {code.value}" for code in member) + "."
    elif inspect.isclass(member):
        own = [base for base in member.__mro__ if base.__module__.startswith("hsitools")]
        for key in sorted({key for base in own for key in vars(base) if key[0] != "_"}):
            value = getattr(member, key)
            if inspect.isroutine(value) or isinstance(value, property):
                called = "" if isinstance(value, property) else signature(value)
                yield f"**`.{key}{called}`** {markdown(value)}".strip()


def page() -> str:
    parts = [HEADING, " · ".join(f"[{name}](#{name})" for name in hsitools._SUBMODULES)]
    for name in hsitools._SUBMODULES:
        module = getattr(hsitools, name)
        parts += [f"## {name}", markdown(module)]
        for public in module.__all__:
            parts += entries(f"{name}.{public}", getattr(module, public))
    return "\n\n".join(part.strip() for part in parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
