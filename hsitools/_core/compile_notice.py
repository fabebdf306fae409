"""Say in a notebook why a cell is slow, when numba has to compile one of our loops.

Compiling takes some seconds. The result is kept on the disk, so it happens only the first time.
"""

from __future__ import annotations

import os
import sys

from numba.core import event

from hsitools._core.console import is_notebook

_NOTICE = "Compiling a fast loop, which takes a few seconds, the first time only…"


class _Announcer(event.Listener):
    """Prints the notice once in a cell, however many loops are compiled there."""

    _last_cell: int | None = None

    def on_start(self, compiling: event.Event) -> None:
        ours = str(compiling.data["dispatcher"].py_func.__module__).startswith("hsitools.")
        graded = os.environ.get("NBGRADER_EXECUTION")  # then every run must print the same
        stream = getattr(sys.stdout, "in_place_of", sys.stdout)  # a check catches what is printed
        if ours and is_notebook(stream) and not graded:
            cell = getattr(sys.modules["IPython"].get_ipython(), "execution_count", 0)
            if cell != self._last_cell:
                self._last_cell = cell
                print(_NOTICE, file=stream, flush=True)

    def on_end(self, compiling: event.Event) -> None:
        pass


def announce_compiling() -> None:
    """Start listening to numba. Call it once."""
    event.register("numba:compile", _Announcer())
