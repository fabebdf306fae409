"""Run worked notebooks offline, with an empty data folder, and store their outputs.

python tools/refresh_outputs.py [NOTEBOOK ...]
"""

import os
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from hsitools.course._editions import lessons

WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as scratch:
        settings = {"HSITOOLS_OFFLINE": "1", "HSITOOLS_DATA": scratch, "NBGRADER_EXECUTION": "1"}
        client = NotebookClient(notebook, record_timing=False, store_widget_state=False)
        client.execute(cwd=scratch, env=os.environ | settings)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            # With no kernel behind it, a widget shows an error in place of its still picture.
            output.get("data", {}).pop(WIDGET, None)
    notebook.metadata.language_info = {"name": "python"}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for lesson in [Path(name) for name in sys.argv[1:]] or lessons():
        began = time.perf_counter()
        refresh(lesson)
        print(f"{lesson.name}: {time.perf_counter() - began:.0f} s")
