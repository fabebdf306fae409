"""Write pieces of Markdown, and change its links while leaving its code alone."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable, Mapping

_CODE = r"(?P<ticks>`+)(?s:.+?)(?<!`)(?P=ticks)(?!`)"
_LINK = r"(?P<picture>!?)\[(?P<words>(?:[^\[\]]|\[[^\[\]]*\])*)\]\((?P<address>[^()\s]+)\)"
_DEFINITION = r"^(?P<label>\[[^\[\]]+\]: +)(?P<address>\S+)$"


def fenced(kind: str, text: str) -> str:
    """Make a block of code, with a fence that nothing in the text can close."""
    fence = "`" * max([3, *(len(ticks) + 1 for ticks in re.findall("`+", text))])
    return f"{fence}{kind}\n{text}\n{fence}"


def boxed(style: str, *blocks: str) -> str:
    """Put blocks in a box, whose look is set in book.css."""
    return "\n\n".join([f'<div class="{style}">', *blocks, "</div>"])


def folded(title: str, *blocks: str) -> str:
    """Hide blocks until their title is clicked."""
    return "\n\n".join([f'<details class="fold"><summary>{title}</summary>', *blocks, "</details>"])


def find_in_prose(pattern: str, text: str) -> list[re.Match[str]]:
    """Do what `re.finditer` does, but not inside code."""
    matches = re.finditer(f"{_CODE}|{pattern}", text, re.MULTILINE)
    return [match for match in matches if not match["ticks"]]


def replace_in_prose(pattern: str, change: Callable[[re.Match[str]], str], text: str) -> str:
    """Do what `re.sub` does, but not inside code."""
    either = re.compile(f"{_CODE}|{pattern}", re.MULTILINE)
    return either.sub(lambda match: match[0] if match["ticks"] else change(match), text)


def with_links(text: str, origin: str, pages: Mapping[str, str]) -> str:
    """Point the links of the file `origin` at the book's `pages`.

    A link to a file of the repository that has no place in the book keeps only its words.
    """

    def in_book(address: str) -> str | None:
        path, mark, section = address.partition("#")
        if not path or ":" in path:
            return address
        file = posixpath.normpath(posixpath.join(posixpath.dirname(origin), path))
        if file in pages:
            return f"/{pages[file]}.md{mark}{section.lower()}"
        is_ours = file.startswith(("docs/", "notebooks/", "api/"))  # Sphinx warns if it is broken
        return address if is_ours else None

    def change_link(link: re.Match[str]) -> str:
        if link["picture"]:
            return link[0]
        address = in_book(link["address"])
        return f"[{link['words']}]({address})" if address else link["words"]

    def change_definition(line: re.Match[str]) -> str:
        return line["label"] + (in_book(line["address"]) or line["address"])

    text = replace_in_prose(_DEFINITION, change_definition, text)
    return replace_in_prose(_LINK, change_link, text)
