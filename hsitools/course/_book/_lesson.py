"""Turn a worked notebook into one page of Markdown, with its answers folded away."""

from __future__ import annotations

import base64
import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from hsitools.course import _panel
from hsitools.course._book._markdown import boxed, fenced, find_in_prose, folded, replace_in_prose
from hsitools.course._editions import without_solutions
from hsitools.course._exercises import TASKS

_PICTURES = {"image/png": ".png", "image/jpeg": ".jpg"}
_CLOSING = ("Summary", "Literature", "References")
_STILL = "This is a still picture of an explorer. To use its controls, open the lesson in Jupyter."
# The model answer is on the page already, and a reader of the book has no exercises to count.
_LEFT_OUT = re.compile(r"course\.(model_answer|tally)\(.*\)")
_MARK = re.compile("### (BEGIN|END) SOLUTION")
_HEADING = r"^(?P<level>#+) (?P<title>.*)"
# A title that is written out in full. One with a code, an equation or a value in it is left out.
_TITLE = re.compile(r'(?:\btitle=|(?:\b|_|sup)title\()"([^"\\$\n]+)"(?=\s*[,)])')
_QUIZ = re.compile(r"course\.quiz\(.*\)")


def page(notebook: Any, pictures: Path) -> str:
    """Give the page, and save its pictures in the folder `pictures`, which lies beside it."""
    blocks, section = [], ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            blocks.append(_prose(cell, pictures))
            section = _last_heading(cell.source) or section
        elif cell.cell_type == "code":
            blocks += _code(cell, pictures, section)
    return _under_one_title("\n\n".join(blocks)) + "\n"


def _under_one_title(text: str) -> str:
    """Move a lesson's parts, and their sections, one level down. The summary is in no part."""
    seen_title = in_part = False

    def change(heading: re.Match[str]) -> str:
        nonlocal seen_title, in_part
        if heading["level"] == "#":
            in_part, seen_title = seen_title, True
        elif heading["level"] == "##" and heading["title"].startswith(_CLOSING):
            in_part = False
        return f"#{heading[0]}" if in_part else heading[0]

    return replace_in_prose(_HEADING, change, text)


def _last_heading(text: str) -> str:
    """Give the words of the last heading in some Markdown, or "" if it has none."""
    titles = [heading["title"] for heading in find_in_prose(_HEADING, text)]
    return titles[-1].replace("`", "").strip() if titles else ""


def _description(cell: Any, section: str) -> str:
    """Describe a cell's figure for a reader who cannot see it, by its section and its titles."""
    words = f"A figure in the section “{section}”" if section else "A figure"
    pictures = sum(bool(_PICTURES.keys() & output.get("data", {})) for output in cell.outputs)
    titles = dict.fromkeys(_TITLE.findall(cell.source))
    if pictures == 1 and titles:  # with several, we cannot tell which title is whose
        return f"{words}: {'; '.join(titles)}"
    return words


def _prose(cell: Any, pictures: Path) -> str:
    text = cell.source
    for name, bundle in cell.get("attachments", {}).items():
        if address := _saved(bundle, pictures):
            text = text.replace(f"(attachment:{name})", f"({address})")
    if "### BEGIN SOLUTION" in text:
        answer = _without_marks(text).removeprefix("**Model answer.**").strip()
        return folded("Model answer", answer)
    return text


def _code(cell: Any, pictures: Path, section: str) -> Iterator[str]:
    source = cell.source.strip()
    if not source or _LEFT_OUT.fullmatch(source):
        return
    if "### BEGIN SOLUTION" in source:
        yield from _exercise(cell)
    elif not _QUIZ.fullmatch(source):
        yield boxed("cell-input", fenced("python", source))
    about = _description(cell, section)
    outputs = [block for one in cell.outputs for block in _output(one, source, pictures, about)]
    if outputs:
        yield boxed("cell-output", *outputs)


def _exercise(cell: Any) -> Iterator[str]:
    """Show what a student sees, and then each step of help in a fold."""
    yield boxed("cell-input exercise", fenced("python", without_solutions(cell.source, "code")))
    solution = [fenced("python", _without_marks(cell.source))]
    if task := TASKS.get(cell.metadata.get("nbgrader", {}).get("grade_id")):
        for number, hint in enumerate(task.hints, 1):
            yield folded(f"Hint {number}", _raw(_panel.paragraph(hint)))
        solution.append(_raw(_panel.paragraph(task.explanation)))
    yield folded("Solution", *solution)


def _output(output: Any, source: str, pictures: Path, about: str) -> Iterator[str]:
    data = output.get("data", {})
    if address := _saved(data, pictures):
        yield from _picture(output, address, source, about)
    elif "text/html" in data:
        yield _raw(data["text/html"])
    elif "text/markdown" in data:
        yield data["text/markdown"]
    elif output.output_type == "error":
        yield fenced("text", f"{output.ename}: {output.evalue}")
    else:
        text = output.get("text") or data.get("text/plain", "")
        text = re.sub(r"(?m)^Using your \w+\.\n|\x1b\[[\d;]*m", "", text).rstrip()
        if text:
            yield fenced("text", text)


def _picture(output: Any, address: str, source: str, about: str) -> Iterator[str]:
    """Show a figure, or an explorer with the line of numbers that stands under it."""
    text = output.data.get("text/plain", "")
    words = "" if text.startswith("<") else text  # "<Figure size 600x300>" describes nothing
    alt = " ".join(words.split()) or about
    yield fenced(f"{{image}} {address}", f":alt: {json.dumps(alt, ensure_ascii=False)}")
    # A stored output no longer holds its widget, so the code must tell us that there was one.
    if text.startswith("<Viewer") or (words and "viz.explore_" in source):
        lines = _panel.paragraph(words.replace("\n", "\n\n"))
        yield _raw(f'<div class="still">{lines}<p><em>{_STILL}</em></p></div>')


def _without_marks(source: str) -> str:
    return "\n".join(line for line in source.split("\n") if not _MARK.search(line)).strip()


def _raw(markup: str) -> str:
    return fenced("{raw} html", markup)


def _saved(bundle: Mapping[str, str], pictures: Path) -> str | None:
    """Save the picture in a notebook's bundle of data, if it has one, and give its address."""
    for kind, ending in _PICTURES.items():
        if kind in bundle:
            content = base64.b64decode(bundle[kind])
            name = hashlib.sha256(content).hexdigest()[:16] + ending
            pictures.mkdir(parents=True, exist_ok=True)
            (pictures / name).write_bytes(content)
            return f"{pictures.name}/{name}"
    return None
