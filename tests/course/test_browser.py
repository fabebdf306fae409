"""A real JupyterLab, started by `hsitools lab`, in headless Chromium."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from hsitools.course._editions import lessons

pytestmark = pytest.mark.slow
NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
PATIENCE = 300_000  # ms, for a whole lesson on a busy machine


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Give the server's own record of its address and token."""
    home = tmp_path_factory.mktemp("lab")
    environment = {k: v for k, v in os.environ.items() if k != "NBGRADER_EXECUTION"}
    environment |= {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "RUNTIME")}
    settings = home / "CONFIG/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    # Keep cells that are off the screen in the page, so that they can be found.
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = ["-m", "hsitools", "lab", str(home / "my cours é"), "--no-browser", f"--port={port}"]
    with (home / "log").open("w") as log:
        server = subprocess.Popen([sys.executable, *command], env=environment, stderr=log)
    info = None
    try:
        for _ in range(600):
            time.sleep(0.1)
            if "is running at" in (home / "log").read_text() or server.poll() is not None:
                break
        records = list((home / "RUNTIME").glob("jpserver-*.json"))
        assert records, (home / "log").read_text()
        info = json.loads(records[0].read_text())
        yield info
    finally:
        if info:
            ask(info, f"api/shutdown?token={info['token']}", b"")
        else:
            server.kill()
        server.wait(60)


def ask(lab, path, data=None, method=None):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    request = urllib.request.Request(lab["url"] + path, data, method=method)
    with opener.open(request, timeout=30) as reply:
        return reply.read()


@pytest.fixture(scope="module")
def browser():
    chromium = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if not chromium:
        pytest.skip("no Chromium or Chrome on PATH, and CHROMIUM is not set")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield browser
        browser.close()


def run_all(browser, address):
    """Open a lesson of the student edition on a projector's screen, and run it."""
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.set_default_timeout(PATIENCE)
    expect.set_options(timeout=PATIENCE)
    page.goto(address)
    page.locator(".jp-Notebook h1").first.wait_for()  # each part of a lesson has one too
    page.get_by_text(re.compile(r"\| Idle")).wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    expect(page.get_by_text(": not attempted yet").first).to_be_attached()
    expect(page.locator(".jp-InputPrompt", has_text="[*]")).to_have_count(0)
    return page


@pytest.fixture(scope="module")
def page(lab, browser):
    page = run_all(browser, f"{lab['url']}?token={lab['token']}")
    expect(page.locator(".jp-Notebook h1")).to_contain_text("What is a hyperspectral cube?")
    return page


def explorer(page, number):
    box = page.locator(".widget-vbox", has=page.locator(".hsitools-picture")).nth(number)
    box.scroll_into_view_if_needed()
    return box, box.locator(".hsitools-picture"), box.locator(".hsitools-readout")


def test_hints_model_answers_and_the_quiz_open_on_a_click(page):
    verdict = page.locator(".hsitools-panel", has_text="nearest_band: not attempted yet")
    hint = verdict.get_by_text("A distance is never negative")
    expect(hint).to_be_hidden()
    verdict.get_by_text("Hint 1").click()
    expect(hint).to_be_visible()

    answer = page.get_by_text("These two dips are made by water vapour")
    expect(answer).to_be_hidden()
    page.get_by_text("Write your own answer first").first.click()
    expect(answer).to_be_visible()

    quiz = page.locator(".hsitools-panel", has_text="Click the answer")
    for choice in ("A single number", "A spectrum of 50 values", "Growing plants"):
        quiz.locator("summary", has_text=choice).click()
    expect(quiz.get_by_text("The colon keeps the whole last axis")).to_be_visible()
    expect(quiz).to_contain_text("2 of 4 answered, 1 right at the first try.")


def test_the_diagrams_show(page):
    widths = page.locator(".jp-MarkdownOutput img").evaluate_all("x => x.map(i => i.naturalWidth)")
    assert widths == [840] * 3


def test_jupyter_is_on_loopback_and_wants_its_token(lab):
    assert lab["hostname"] == "127.0.0.1"
    with pytest.raises(urllib.error.HTTPError, match="403"):
        ask(lab, "api/contents")
    assert b"00_start_here" in ask(lab, f"api/contents?token={lab['token']}")


def test_a_slider_changes_the_picture_and_the_last_position_wins(page):
    box, picture, readout = explorer(page, 0)
    before, text = picture.screenshot(), readout.inner_text()
    box.locator(".noUi-handle").hover()
    track = box.locator(".noUi-base").bounding_box()
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] + 20, track["y"], steps=60)
    page.mouse.up()
    expect(readout).to_contain_text("Band at 2499 nm")
    expect(picture).to_have_attribute("alt", re.compile("2499 nm"))
    assert picture.screenshot() != before
    box.get_by_role("button", name="Reset").click()
    expect(readout).to_have_text(text)


def test_a_drag_does_not_make_the_page_flicker_between_busy_and_idle(page):
    box, _, readout = explorer(page, 0)
    watch = """() => {
        window.changes = 0;
        const watcher = new MutationObserver(() => changes++);
        for (const icon of document.querySelectorAll("link.favicon")) {
            watcher.observe(icon, {attributes: true});
        }
    }"""
    page.evaluate(watch)
    box.locator(".noUi-handle").press("End")
    expect(readout).to_contain_text("Band at 2499 nm")
    assert page.evaluate("changes") == 0
    assert readout.bounding_box()["y"] > box.locator(".noUi-handle").bounding_box()["y"]
    box.get_by_role("button", name="Reset").click()

    page.locator(".jp-CodeCell .cm-content", has_text="explore_bands").press("Control+Enter")
    page.wait_for_function("changes > 0")  # a cell that runs still counts as busy


def test_a_readout_is_shown_as_plain_text(lab, browser):
    text = "<b>clay</b> costs $1 or $2 & more"
    code = f"""
import ipywidgets, numpy
from hsitools.viz._explorers._explorer import Explorer, Frame
frame = Frame(numpy.zeros((9, 9, 3), "uint8"), {text!r})
Explorer(lambda x: frame, {{"x": ipywidgets.IntSlider()}})"""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = [nbformat.v4.new_markdown_cell("$x$"), nbformat.v4.new_code_cell(code)]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=kernel)
    nbformat.write(notebook, f"{lab['root_dir']}/text.ipynb")
    page = browser.new_page()
    page.set_default_timeout(PATIENCE)
    page.goto(f"{lab['url']}lab/workspaces/text/tree/text.ipynb?token={lab['token']}")
    page.get_by_text("| Idle").wait_for()
    page.locator("mjx-container").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    readout = page.locator(".hsitools-readout")
    expect(readout).to_have_text(text, timeout=60_000)
    assert readout.evaluate("readout => readout.childElementCount") == 0
    page.close()


def test_a_click_shows_that_pixels_spectrum(page):
    _, picture, readout = explorer(page, 1)
    picture.scroll_into_view_if_needed()
    size = picture.bounding_box()
    plot = size | {"x": size["x"] + size["width"] / 2, "width": size["width"] / 2}
    before = page.screenshot(clip=plot)
    picture.click(position={"x": 0.17 * size["width"], "y": 0.3 * size["height"]})
    expect(readout).to_contain_text(re.compile(r"A, at row [34]\d, column [23]\d: highest at"))
    expect(picture).to_have_attribute("alt", readout.inner_text())
    assert page.screenshot(clip=plot) != before


def draw_a_region(page, viewer):
    regions, stage = viewer.locator(".hsv-region"), viewer.locator(".hsv-stage")
    viewer.get_by_role("button", name="Rectangle").click()
    stage.scroll_into_view_if_needed()
    before, size = regions.count(), stage.bounding_box()
    assert viewer.evaluate("viewer => viewer.getBoundingClientRect().right <= 1280")
    x, y = size["x"] + size["width"] / 2, size["y"] + size["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 40, y + 40, steps=4)
    page.mouse.up()
    expect(regions).to_have_count(before + 1, timeout=60_000)


@pytest.mark.parametrize("source", lessons()[1:-1], ids=lambda path: path.stem)
def test_every_explorer_fits_a_projector_and_answers_a_control(lab, browser, source):
    address = f"{lab['url']}lab/workspaces/w{source.name[:2]}/tree/{source.name}"
    page = run_all(browser, f"{address}?token={lab['token']}")
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    page.locator(".hsitools-picture, .hsitools-viewer").first.wait_for(state="attached")
    for viewer in page.locator(".hsitools-viewer").all():
        draw_a_region(page, viewer)
    for number in range(page.locator(".hsitools-picture").count()):
        box, picture, readout = explorer(page, number)
        size = box.bounding_box()
        assert size["x"] + size["width"] <= 1280
        assert box.evaluate("box => box.scrollWidth <= box.clientWidth + 8")
        before, text = picture.screenshot(), readout.inner_text()
        handle = box.locator(".noUi-handle").first
        at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        handle.press("Home" if at_top else "End")
        expect(readout).not_to_have_text(text, timeout=20_000)
        expect(readout).not_to_contain_text("Could not draw")
        assert picture.screenshot() != before
    page.close()
    for session in json.loads(ask(lab, f"api/sessions?token={lab['token']}")):
        if session["name"] == source.name:
            ask(lab, f"api/sessions/{session['id']}?token={lab['token']}", method="DELETE")
