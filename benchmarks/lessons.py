"""Each lesson from top to bottom: its time, its longest silence and its kernel's peak memory.

python benchmarks/lessons.py [numpy] [00] [01] ... [crowd] [--first]

With no words, it runs every lesson and then the crowd. With --first, each lesson has to compile its
loops, as after an install. It needs Linux.
"""

import json
import os
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from measure import heading, row
from nbclient import NotebookClient

from hsitools import datasets
from hsitools.course._editions import lessons

THREAD_SETTINGS = ("OMP", "OPENBLAS", "MKL", "NUMBA")
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in THREAD_SETTINGS}
EVERY_THREAD = dict.fromkeys(ONE_THREAD, str(os.cpu_count()))
# `getrusage` would not do for the peak: a new process inherits that figure from its parent.
LAST_CELL = """
import pathlib, time
kibibytes = pathlib.Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
print([time.process_time(), int(kibibytes) * 1024 / 1e6])
"""


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float
    silence: float
    silent_cell: int  # its execution count
    skipped_data: bool


class Reader(NotebookClient):
    """Notes the longest time in which nothing new appears.

    A wait after a line that ends in "…" does not count, since that line says what is going on.
    """

    silence, silent_cell = 0.0, 0
    _since, _announced = 0.0, False

    def process_message(self, msg: dict[str, Any], cell: Any, cell_index: int) -> Any:
        kind, now = msg["msg_type"], msg["header"]["date"].timestamp()
        if kind == "execute_input":
            self._since, self._announced = now, False
        elif kind in ("stream", "display_data", "execute_result") or _is_idle(msg):
            if not self._announced and now - self._since > self.silence:
                self.silence, self.silent_cell = now - self._since, self.code_cells_executed
            if text := msg["content"].get("text", "a picture").strip():
                self._since, self._announced = now, text.endswith("…")
        return super().process_message(msg, cell, cell_index)


def _is_idle(message: dict[str, Any]) -> bool:
    return bool(message["content"].get("execution_state") == "idle")


def run(lesson: Path, settings: Mapping[str, str]) -> Run:
    """Run the worked edition in a new kernel. The kernel's own start is not timed."""
    notebook = nbformat.read(lesson, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(LAST_CELL))
    began: list[float] = []
    reader = Reader(
        notebook,
        store_widget_state=False,
        on_notebook_start=lambda **_: began.append(time.perf_counter()),
        extra_arguments=["--log-level=ERROR"],
    )
    environment = os.environ | {"HSITOOLS_OFFLINE": "1", "HSITOOLS_DATA": data_folder()}
    for name in (*ONE_THREAD, "NBGRADER_EXECUTION"):
        environment.pop(name, None)
    ended: list[float] = []
    reader.on_cell_executed = lambda **_: ended.append(time.perf_counter())
    with tempfile.TemporaryDirectory() as folder:
        reader.execute(cwd=folder, env=environment | dict(settings))
    texts = [out.get("text", "") for cell in notebook.cells for out in cell.get("outputs", [])]
    processor, peak = json.loads("".join(out.text for out in notebook.cells[-1].outputs))
    skipped = any("Real data skipped" in text for text in texts)
    return Run(ended[-1] - began[0], processor, peak, reader.silence, reader.silent_cell, skipped)


def data_folder() -> str:
    return str(datasets.data_folder())


def first_run(lesson: Path) -> Run:
    with tempfile.TemporaryDirectory() as nothing_compiled:
        return run(lesson, {"NUMBA_CACHE_DIR": nothing_compiled})


def each_lesson(chosen: Sequence[Path], *, first: bool) -> None:
    columns = "Time (target 20 s)", "Processor", "Longest silence (2 s)", "Peak memory (750 MB)"
    heading("Lessons", "Lesson", "Data", *columns)
    with tempfile.TemporaryDirectory() as empty:
        for lesson in chosen:
            if first:
                show(lesson, "real, compiling", first_run(lesson))
                continue
            offline = run(lesson, {"HSITOOLS_DATA": empty})
            show(lesson, "offline", offline)
            if offline.skipped_data:  # otherwise real data would change nothing
                real = run(lesson, {})
                show(lesson, "real, but some are missing" if real.skipped_data else "real", real)


def show(lesson: Path, data: str, result: Run) -> None:
    times = f"{result.seconds:.1f} s", f"{result.processor_seconds:.1f} s"
    silence = f"{result.silence:.1f} s, in cell [{result.silent_cell}]"
    row(number_of(lesson), data, *times, silence, f"{result.megabytes:.0f} MB")


def crowd(lesson: Path) -> None:
    """Time the slowest of some students who all start the lesson at once."""

    def slowest(students: int, settings: Mapping[str, str]) -> float:
        with ThreadPoolExecutor(students) as pool:
            runs = pool.map(run, [lesson] * students, [settings] * students)
            return max(result.seconds for result in runs)

    run(lesson, {})  # so that nothing is left to compile
    title = f"Lesson {number_of(lesson)} on a shared server of {os.cpu_count()} cores"
    heading(title, "Students", "Default", "Peer", "Its time", "Ratio", "Target")
    races = [(1, "a thread a core", EVERY_THREAD, "1.0×"), (4, "one thread", ONE_THREAD, "1.2×")]
    for students, name, settings, target in races:
        turns = [(slowest(students, {}), slowest(students, settings)) for _ in range(3)]
        default, peer = map(min, zip(*turns, strict=True))
        row(students, f"{default:.1f} s", name, f"{peer:.1f} s", f"{default / peer:.2f}×", target)


def number_of(lesson: Path) -> str:
    return lesson.name.partition("_")[0]


def main(words: Sequence[str] = ()) -> None:
    numbered = {number_of(lesson): lesson for lesson in lessons()}
    first, words = "--first" in words, [word for word in words if word != "--first"]
    if not set(words) <= {*numbered, "crowd"}:
        raise SystemExit(__doc__)
    if chosen := [numbered[word] for word in words or numbered if word != "crowd"]:
        each_lesson(chosen, first=first)
    if "crowd" in words or not (words or first):
        crowd(numbered["03"])


if __name__ == "__main__":
    main(sys.argv[1:])
