"""The course as a book: its pages, the folder that it goes in, and the whole of it in a browser."""

import base64
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from pkgutil import resolve_name
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from playwright.sync_api import expect

import hsitools
from hsitools.cli import main
from hsitools.course._book import _contents, _folder, _lesson, _sphinx
from hsitools.course._book._markdown import with_links
from hsitools.course._editions import lessons
from hsitools.course._exercises import TASKS
from tests.course.test_browser import PATIENCE, browser  # noqa: F401

ROOT = Path(__file__).parents[2]
OLD_PAGE = "<p>A page of version 0.1</p>\n<!-- exported by hsitools -->\n"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return folder


def everything_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def parsed(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")  # Windows ends lines with CRLF


# Pages


def test_parts_move_down_a_level_but_comments_and_the_summary_do_not(tmp_path):
    cells = [
        new_markdown_cell("# Title\n\n## Before\n\n# Part A\n\n## 1. One\n\n### Exercise"),
        new_code_cell("# a comment\nprint('```')\n# another"),
        new_markdown_cell("# Part B\n\n## 2. Two\n\n## Summary\n\n## Literature"),
    ]
    lines = _lesson.page(new_notebook(cells=cells), tmp_path).splitlines()
    assert [line for line in lines if line.startswith("#")] == [
        *("# Title", "## Before", "## Part A", "### 1. One", "#### Exercise"),
        *("# a comment", "# another", "## Part B", "### 2. Two", "## Summary", "## Literature"),
    ]


def test_a_figure_is_described_by_its_section_and_its_titles(tmp_path):
    figure = new_output("display_data", {"image/png": "AAAA", "text/plain": "<Figure size 6x3>"})
    titled = 'show(a, title="Snow"); ax.set_title("Ice"); show(b, title=f"{n}", label="m")'
    cells = [
        new_markdown_cell("# Title\n\n## 1. Use `ndsi`\n\n```\n# a comment\n```"),
        new_markdown_cell("More words."),
        new_code_cell(titled, outputs=[figure]),
        new_markdown_cell("## 2. Two"),
        new_code_cell(titled, outputs=[figure, figure]),
    ]
    assert re.findall(':alt: "(.*)"', _lesson.page(new_notebook(cells=cells), tmp_path)) == [
        "A figure in the section “1. Use ndsi”: Snow; Ice",
        *["A figure in the section “2. Two”"] * 2,
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[`x[0]`](../notebooks/01_a.ipynb#Part-A)", "[`x[0]`](/01_a.md#part-a)"),
        ("[terms](data.md#terms)", "[terms](/docs/data.md#terms)"),
        ("[01]: ../notebooks/01_a.ipynb", "[01]: /01_a.md"),
        ("the [script](../start.py)", "the script"),
        ("`[code](data.md)`", None),
        ("```\nrows[0](data.md)\n```", None),
        ("[web](https://example.org/data.md) [here](#top) ![lake](lake.png)", None),
        ("[a slip, left for Sphinx to report](dta.md)", None),
    ],
)
def test_links_lead_to_the_books_pages(text, expected):
    pages = {"notebooks/01_a.ipynb": "01_a", "docs/data.md": "docs/data"}
    assert with_links(text, "docs/guide.md", pages) == (expected or text)


def test_a_new_lesson_or_page_finds_a_place_in_the_sidebar():
    names = ["00_a", "06_b", "07_c", "10_d", "12_e", "13_f", "27_g", "numpy_primer"]
    docs = dict.fromkeys(["docs/glossary.md", "docs/lake.png", "docs/more/new.md"], Path())
    contents = _contents.Contents([Path(f"{name}.ipynb") for name in names], docs, [])
    assert _contents.sidebar(contents) == {
        "Part 1 · Case studies": ["00_a", "numpy_primer", "06_b"],
        "Part 2 · Reading spectra": ["07_c"],
        "Part 3 · Maps without ground truth": ["10_d"],
        "Part 4 · Your own project": ["12_e"],
        "Part 5 · Further methods": ["13_f", "27_g"],
        "Appendix": ["docs/glossary", "docs/more/new"],
    }


# The folder


@pytest.fixture
def publish(tmp_path):
    """Give a function that publishes some files as a book, in tmp_path / "out"."""

    def publish(files):
        shutil.rmtree(tmp_path / "book", ignore_errors=True)
        _folder.publish(write(tmp_path / "book", files), tmp_path / "out")
        return tmp_path / "out"

    return publish


def test_a_second_export_replaces_and_removes_only_its_own_files(tmp_path, publish):
    write(tmp_path / "out", {"index.html": OLD_PAGE, "copy.html": OLD_PAGE, "_static/a.css": "a"})
    out = publish({"index.html": "1", "gone.html": "1", "edited.html": "1", "crlf.html": "1\n"})
    write(out, {"edited.html": "my notes"})
    (out / "crlf.html").write_bytes(b"1\r\n")
    publish({"index.html": "2", "_static/b.css": "2", "crlf.html": "2"})
    found = {name: content.decode() for name, content in everything_in(out).items()}
    assert json.loads(found.pop(_folder.RECORD))["format"] == 1
    assert found.pop("copy.html").split() == OLD_PAGE.split()
    ours = {"index.html": "2", "_static/b.css": "2", "crlf.html": "2"}
    assert found == ours | {"_static/a.css": "a", "edited.html": "my notes"}


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("index.html", "mine", "changed since it was exported"),
        ("search.html", "mine", "not from an export"),
        ("_static/book.css", "mine", "not from an export"),
        ("search.html/inside.txt", "mine", "not from an export"),
        ("_static", "mine", "is a file"),
        (_folder.RECORD, "[1]", "not from an export"),
        (_folder.RECORD, '{"format": 2, "files": {}}', "a later hsitools"),
    ],
)
def test_a_users_file_in_the_way_stops_the_export(publish, name, text, cause):
    out = write(publish({"index.html": "1"}), {name: text})
    before = everything_in(out)
    with pytest.raises((FileExistsError, ValueError), match=cause):
        publish({"index.html": "2", "search.html": "2", "_static/book.css": "2"})
    assert everything_in(out) == before


def test_a_record_cannot_remove_a_file_outside_the_folder(tmp_path, publish):
    out = publish({"index.html": "1"})
    write(tmp_path, {"thesis.txt": "1"})
    record = (out / _folder.RECORD).read_text("utf-8")
    write(out, {_folder.RECORD: record.replace("index.html", "../thesis.txt")})
    publish({"other.html": "2"})
    assert (tmp_path / "thesis.txt").exists()


def test_a_full_disk_leaves_the_old_book(publish, monkeypatch):
    before = everything_in(out := publish({"a.html": "1", "b.html": "1", "gone.html": "1"}))

    def copy(source, draft):
        if source.name == "b.html":
            raise OSError(28, "No space left on device")
        draft.write_bytes(source.read_bytes())

    monkeypatch.setattr(shutil, "copyfile", copy)
    with pytest.raises(OSError, match="nothing was saved"):
        publish({"a.html": "2", "b.html": "2"})
    assert everything_in(out) == before


# A course of one lesson


@pytest.fixture
def small_course(tmp_path, monkeypatch):
    """Give a function that makes some cells the only lesson, beside nearly empty docs."""

    def use(*cells):
        names = [f"docs/{name}.md" for name in ("api", "glossary", "install", "instructors")]
        root = write(tmp_path / "course", dict.fromkeys(names, "# A page"))
        docs = {name: root / name for name in names} | {"docs/lake.png": ROOT / "docs/lake.png"}
        lesson = root / "00_start_here.ipynb"
        nbformat.write(new_notebook(cells=[new_markdown_cell("# 00 · Start"), *cells]), lesson)
        monkeypatch.setattr(_contents, "find", lambda: _contents.Contents([lesson], docs, []))

    return use


def test_a_lesson_folds_its_answers_and_keeps_output_as_text(tmp_path, small_course, capsys):
    Image.new("RGB", (4, 4)).save(file := io.BytesIO(), "png")
    png = base64.b64encode(file.getvalue()).decode()
    numbers, printed = 'A: "<b>" #1 costs $2 and $3', "```\n# [a](b.ipynb) <script>$x$"
    small_course(
        new_markdown_cell(
            "![A cube](attachment:a.png)\n\n$$x^2$$", attachments={"a.png": {"image/png": png}}
        ),
        new_code_cell(
            "def ndsi(a):\n    ### BEGIN SOLUTION\n    return secret\n    ### END SOLUTION",
            metadata={"nbgrader": {"grade_id": "ndsi"}},
        ),
        new_markdown_cell(
            "<!-- ### BEGIN SOLUTION -->\n\n**Model answer.** A secret.\n\n"
            "<!-- ### END SOLUTION -->"
        ),
        new_code_cell(
            "viz.explore_bands(cube)",
            outputs=[
                new_output("stream", text=printed),
                new_output("display_data", {"image/png": png, "text/plain": numbers}),
            ],
        ),
    )
    out = write(tmp_path / "my bøøk", {"index.html": OLD_PAGE, "00_start_here.html": OLD_PAGE})
    assert hsitools.course.export(str(out)) == out / "index.html"
    said = capsys.readouterr().err
    assert "100%" in said and "WARNING" not in said and "ERROR" not in said

    page = parsed(out / "00_start_here.html").article
    assert [picture["alt"] for picture in page.select("img")] == ["A cube", numbers]
    assert numbers in page.select_one(".still").text and "still picture" in page.text
    assert page.select_one(".cell-output pre").text.strip() == printed
    assert "x^2" in page.select_one("div.math").text
    folds = {fold.summary.text: fold.extract().text for fold in page.select("details:not([open])")}
    assert list(folds) == ["Hint 1", "Hint 2", "Solution", "Model answer"]
    assert TASKS["ndsi"].hints[1].replace("`", "") in folds["Hint 2"]
    assert "return secret" in folds["Solution"] and "A secret." in folds["Model answer"]
    assert "def ndsi(a)" in page.text and "secret" not in page.text


def test_a_failed_build_leaves_the_old_book(tmp_path, small_course, monkeypatch, capsys):
    small_course()
    before = everything_in(out := write(tmp_path / "out", {"index.html": OLD_PAGE}))
    monkeypatch.setitem(_sphinx._SETTINGS, "extensions", ["not_installed"])
    assert main(["export", str(out)]) == 1
    assert "could not make the book" in capsys.readouterr().err
    assert everything_in(out) == before


@pytest.mark.slow
def test_run_shows_new_results_and_names_a_lesson_that_fails(tmp_path, small_course, capsys):
    stored = [new_output("stream", text="an old result")]
    explore = "from hsitools import datasets, viz\nviz.explore_bands(datasets.indian_pines())"
    small_course(new_code_cell("print(6 * 7)", outputs=stored), new_code_cell(explore))
    assert main(["export", str(out := tmp_path / "out"), "--run"]) == 0
    page = parsed(out / "00_start_here.html").article
    assert page.select_one(".cell-output").text.strip() == "42"
    assert len(page.select("img")) == len(page.select(".still")) == 1

    before = everything_in(out)
    small_course(new_code_cell("1 / 0"))
    assert main(["export", str(out), "--run"]) == 1
    assert "00_start_here.ipynb stopped with ZeroDivisionError" in capsys.readouterr().err
    assert everything_in(out) == before


# The whole book, built once

EXPORT = """
import sys
sys.addaudithook(lambda event, _: event in ("socket.connect", "socket.getaddrinfo") and sys.exit(9))
from hsitools import cli
assert cli.checkout() is None
sys.exit(cli.main(["export", "my book"]))
"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """Export from a wheel, with no checkout and no network."""
    from hatchling.builders.wheel import WheelBuilder

    home = tmp_path_factory.mktemp("book")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(home), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(home / "site")
    environment = os.environ | {"PYTHONPATH": str(home / "site"), "PYTHONIOENCODING": "utf-8"}
    with (home / "log").open("wb") as log:
        done = subprocess.run([sys.executable, "-c", EXPORT], cwd=home, env=environment, stderr=log)
    assert done.returncode == 0, (home / "log").read_text("utf-8")
    return home / "my book"


@pytest.mark.slow
def test_the_whole_book(book, browser):  # noqa: F811
    """One test, so that the book is built once however the tests are shared among processes."""
    said = (book.parent / "log").read_text("utf-8").splitlines()
    assert not [line for line in said if line.strip() and not line.startswith("Making the book")]
    pages = {path: parsed(path) for path in book.rglob("*.html")}
    check_that_nothing_is_left_out(book, pages)
    check_links(book, pages)
    for source in lessons():
        check_lesson(nbformat.read(source, 4), pages[book / f"{source.stem}.html"].article)
    check_reference(book, pages)

    page = browser.new_page(viewport={"width": 390, "height": 800})
    page.set_default_timeout(PATIENCE)
    check_in_a_phones_browser(book, pages, page)


def check_that_nothing_is_left_out(book, pages):
    listed = [
        link["href"] for link in pages[book / "index.html"].select(".bd-sidenav .toctree-l1 > a")
    ]
    docs = [path.relative_to(ROOT).with_suffix(".html") for path in ROOT.glob("docs/**/*.md")]
    expected = [f"{path.stem}.html" for path in lessons()] + [path.as_posix() for path in docs]
    assert sorted(listed) == sorted(expected)
    assert not pages[book / "index.html"].select('.bd-sidenav a[href*=".html#"]')


def check_links(book, pages):
    anchors = {path: {tag["id"] for tag in page.select("[id]")} for path, page in pages.items()}
    for path, page in pages.items():
        for tag in page.select("[href], [src]"):
            link = urlsplit(tag.get("href") or tag.get("src") or "")
            if tag.name == "a" and link.scheme:
                continue
            file = (path.parent / unquote(link.path)).resolve() if link.path else path
            assert not link.netloc and file.is_relative_to(book) and file.is_file(), (path, tag)
            assert not link.fragment or unquote(link.fragment) in anchors[file], (path, tag)


def check_lesson(notebook, page):
    title = notebook.cells[0].source.splitlines()[0]
    assert [f"# {h1.text.rstrip('#')}" for h1 in page.select("h1")] == [title]
    pictures = len(re.findall(r'"image/\w+": "', json.dumps(notebook)))
    assert len([picture for picture in page.select("img") if picture["alt"]]) == pictures, title
    answers = sum("### BEGIN SOLUTION" in cell.source for cell in notebook.cells)
    folds = [fold.summary.text for fold in page.select("details.fold:not([open])")]
    assert folds.count("Solution") + folds.count("Model answer") == answers, title
    assert "BEGIN SOLUTION" not in page.text, title
    shown = [cell.source for cell in notebook.cells if cell.get("outputs")]
    explorers = sum(bool(re.search(r"(?m)^(viz\.explore_|viewer$)", source)) for source in shown)
    assert len(page.select(".still")) >= explorers, title


def check_reference(book, pages):
    for name in _contents.MODULES:
        page = pages[book / f"api/{name}.html"].article
        described = {tag["id"] for tag in page.select("dt.sig[id]")}
        assert {
            f"hsitools.{name}.{public}" for public in resolve_name(f"hsitools.{name}").__all__
        } <= described
        assert not re.search(r"-{5}|``", page.text), name


def check_in_a_phones_browser(book, pages, page):
    faults = []

    def watch(route):
        is_inside = route.request.url.startswith(f"{book.as_uri()}/")
        if not is_inside:
            faults.append(f"{page.url} asks for {route.request.url}")
        route.continue_() if is_inside else route.abort()

    page.route("**/*", watch)
    page.on("requestfailed", lambda request: faults.append(f"{request.url} failed"))
    page.on("pageerror", lambda error: faults.append(f"{page.url}: {error}"))
    for path, source in pages.items():
        page.goto(path.as_uri())
        page.evaluate(
            "Promise.all([window.MathJax?.startup.promise, document.fonts.ready]).then(() => 0)"
        )
        assert page.locator("mjx-container").count() == len(source.select(".math")), path
        assert not page.locator("mjx-merror, mjx-mtext[style*=red]").count(), path
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path
        prose = page.locator("main").evaluate(WITHOUT_CODE)
        assert not re.search(r"\$\$|\$\\|\\[(\[]|\]\(", prose), path

    page.goto((book / "02_cryosphere_classification.html").as_uri())
    page.locator("[data-right=yes] summary").first.click()
    expect(page.locator("[data-count]").first).to_contain_text("1 right", timeout=PATIENCE)
    page.locator(".primary-toggle:visible").click()
    page.locator(".bd-sidenav a:visible", has_text="Glossary").click()
    page.wait_for_url("**/docs/glossary.html")

    page.goto((book / "search.html").as_uri() + "?q=endmember")
    for found in ("06_avhrr_snow_unmixing", "docs/glossary", "api/unmixing"):
        page.locator(f"#search-results a[href*='{found}.html']").first.wait_for()
    assert not faults


WITHOUT_CODE = """main => {
    const copy = main.cloneNode(true);
    copy.querySelectorAll("pre, code, script, style").forEach(code => code.remove());
    return copy.textContent;
}"""
