"""From the pointer to the painted picture, while dragging in JupyterLab in headless Chromium.

python benchmarks/browser.py [--plain] [00] [03] ...

Each worked lesson is run. Every slider in sight is then dragged to its far end, and so is the
pointer over a picture that takes clicks. Every move to a new value is timed until a picture at
least as new is painted, so waiting for a busy kernel counts. A move that leaves the picture as it
was is left out. With --plain, JupyterLab starts without the settings of `hsitools lab`.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from chromium import Page, new_page
from measure import heading, row

from hsitools.course import handout
from hsitools.course._editions import lessons

MOVES, RATE = 90, 60  # a drag is this many moves of the pointer, at this many a second


@contextmanager
def lab(*, plain: bool) -> Iterator[str]:
    """Start JupyterLab on the worked lessons. Give their address, with {name} to fill in."""
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        (home / "CONFIG").mkdir()
        settings = {"LabApp": {"expose_app_in_browser": True}}
        (home / "CONFIG/jupyter_lab_config.json").write_text(json.dumps(settings))
        folders = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "RUNTIME")}
        handout(home / "course", solutions=True)
        program = ["jupyterlab", "--allow-root"] if plain else ["hsitools", "lab", "--solutions"]
        command = [sys.executable, "-m", *program, str(home / "course"), "--no-browser"]
        with (home / "log").open("w") as log:
            server = subprocess.Popen(command, env=os.environ | folders, stdout=log, stderr=log)
        try:
            while "is running at" not in (home / "log").read_text():
                if server.poll() is not None:
                    raise SystemExit((home / "log").read_text())
                time.sleep(0.1)
            record = json.loads(next((home / "RUNTIME").glob("jpserver-*.json")).read_text())
            path = "lab/workspaces/{name}/tree/{name}.ipynb"
            yield f"{record['url']}{path}?token={record['token']}"
        finally:
            server.terminate()
            server.wait(60)


def drag(page: Page, explorer: int, number: int) -> tuple[str, list[float]]:
    """Drag at a steady pace. Give what was dragged, and the wait after each move in ms."""
    path = page.evaluate(f"pathOf({explorer}, {number})")
    page.mouse("Pressed", *path["start"])
    time.sleep(0.3)
    page.evaluate(f"followDrag({explorer}, {number})")
    began = time.perf_counter()
    for move, place in enumerate(np.linspace(path["start"], path["end"], MOVES)):
        time.sleep(max(began + move / RATE - time.perf_counter(), 0))
        page.mouse("Moved", *place)
    page.mouse("Released", *path["end"])
    return path["label"], page.evaluate("endDrag()")


def time_explorer(page: Page, explorer: int, drags: int) -> tuple[list[float], list[Any]]:
    """Give all the waits of one explorer, and its row of the table."""
    results = [drag(page, explorer, number) for number in range(drags)]
    waits = [wait for _, some in results for wait in some]
    slowest, label = max((np.median(some), label) for label, some in results if some)
    typical, long = np.percentile(waits, [50, 90])
    return waits, [f"{typical:.0f} ms", f"{long:.0f} ms", f"{label}: {slowest:.0f} ms", len(waits)]


def main(words: Sequence[str] = ()) -> None:
    wanted = tuple(word for word in words if word != "--plain")
    names = [path.stem for path in lessons() if path.name.startswith(wanted or "")]
    if not names:
        raise SystemExit(__doc__)
    columns = "Median (target 100 ms)", "90th percentile", "Slowest control", "Moves"
    heading("From the pointer to the painted picture", "Lesson", "Explorer", *columns)
    every = []
    with lab(plain="--plain" in words) as address, new_page() as page:
        script = Path(__file__).with_suffix(".js").read_text("utf-8")
        page.ask("Page.addScriptToEvaluateOnNewDocument", source=script)
        for name in names:
            page.ask("Page.navigate", url=address.format(name=name))
            time.sleep(1)  # Jupyter sends the page on to its own address
            for explorer, (call, drags) in enumerate(page.evaluate("runLesson()")):
                waits, cells = time_explorer(page, explorer, drags)
                every += waits
                row(name[:2], call, *cells)
            page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    typical, long = np.percentile(every, [50, 90])
    row("All", "", f"{typical:.0f} ms", f"{long:.0f} ms", "", len(every))


if __name__ == "__main__":
    main(sys.argv[1:])
