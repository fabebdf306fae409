"""What an instructor does: grade with nbgrader, and read the docs."""

import csv
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from markdown_it import MarkdownIt

from hsitools.cli import main
from hsitools.course._editions import lessons

ROOT = Path(__file__).parents[2]


@pytest.mark.slow
def test_nbgrader_releases_every_lesson_and_marks_one(tmp_path, monkeypatch):
    def nbgrader(*arguments):
        subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=tmp_path, check=True)

    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.delenv("NBGRADER_EXECUTION")
    assert main(["handout", str(tmp_path / "source/all"), "--solutions"]) == 0
    name = lessons()[0].name
    (tmp_path / "source/week1").mkdir()
    shutil.copy(tmp_path / "source/all" / name, tmp_path / "source/week1")
    for assignment in ("all", "week1"):
        nbgrader("generate_assignment", assignment)
    for path in lessons():
        released = (tmp_path / "release/all" / path.name).read_text("utf-8")
        assert "YOUR CODE HERE" in released and "Model answer" not in released

    worked = nbformat.read(lessons()[0], 4).cells
    answers = [
        n for n, cell in enumerate(worked) if cell.cell_type == "code" and "SOLUTION" in cell.source
    ]
    for student, solved in {"full": answers, "blank": [], "part": answers[:1]}.items():
        notebook = nbformat.read(tmp_path / "release/week1" / name, 4)
        for n in solved:
            notebook.cells[n].source = worked[n].source
        if student == "part":
            wrong = notebook.cells[answers[1]]
            wrong.source = wrong.source.replace("raise NotImplementedError()", "return 0")
        (folder := tmp_path / "submitted" / student / "week1").mkdir(parents=True)
        nbformat.write(notebook, folder / name)
    nbgrader("autograde", "week1")
    nbgrader("export")
    with (tmp_path / "grades.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["assignment"] == "week1"]
    marks = {row["student_id"]: float(row["score"]) for row in rows}
    assert marks == {"full": len(answers), "blank": 0, "part": 1}


def inline_parts(page):
    """Give the parts of each heading, paragraph and table cell, and whether it is a heading."""
    if page.suffix == ".ipynb":
        cells = nbformat.read(page, 4).cells
        text = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    else:
        text = page.read_text("utf-8")
    tokens = MarkdownIt().enable("table").parse(text)
    return [(b.children, a.type == "heading_open") for a, b in pairwise(tokens) if b.children]


def anchors(page):
    """Give the anchors that GitHub makes of the headings. A repeated one ends in -1, -2, ..."""
    counts = Counter()
    for parts, is_heading in inline_parts(page):
        if is_heading:
            title = "".join(part.content for part in parts if part.type in ("text", "code_inline"))
            counts[re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")] += 1
    return {f"{name}-{n}" if n else name for name, count in counts.items() for n in range(count)}


def broken_links(page):
    for parts, _ in inline_parts(page):
        for address in filter(None, (p.attrGet("href") or p.attrGet("src") for p in parts)):
            link = urlsplit(address)
            if link.scheme:
                continue
            file = page.parent / unquote(link.path) if link.path else page
            section = unquote(link.fragment).lower()
            if not file.exists() or (section and section not in anchors(file)):
                yield address


def test_links_in_the_docs_lead_somewhere():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]
    assert ROOT / "CONTRIBUTING.md" in pages
    assert not [f"{page.name} links to {link}" for page in pages for link in broken_links(page)]


def test_a_missing_file_or_section_is_found(tmp_path):
    text = "# Use `a.b`, twice\n# Use a.b twice\n```\n# code [x](y.md)\n```\n"
    text += "[1](#use-ab-twice) [2](a.md#use-ab-twice-1) [3](a.md#code) ![4](b-c.png) [5]\n\n"
    (tmp_path / "a.md").write_text(text + "[5]: #gone\n", "utf-8")
    assert list(broken_links(tmp_path / "a.md")) == ["a.md#code", "b-c.png", "#gone"]
