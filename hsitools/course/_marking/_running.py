"""Call a student's function so that nothing it does can stop the lesson."""

from __future__ import annotations

import copy
import io
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from types import FrameType
from typing import Any

import numpy as np

from hsitools.course._tasks import Arguments, Function

PATIENCE = 10.0  # seconds for one call, on inputs that take a right answer a millisecond
_MOST_PRINTED = 2000  # characters
_ASLEEP: list[Callable[[FrameType | None], None]] = []  # starts the watch that waits for the timer


class TooSlow(BaseException):
    """Not an Exception, so that a student's own ``except Exception`` cannot swallow it."""


@dataclass(frozen=True)
class Outcome:
    """What one call gave: a `result`, or an `error`."""

    result: Any = None
    error: BaseException | None = None
    printed: str = ""
    changed_inputs: bool = False


class _Page(io.StringIO):
    """Keeps the start of what is printed, since a loop may print without end."""

    def __init__(self) -> None:
        super().__init__()
        self.in_place_of = getattr(sys.stdout, "in_place_of", sys.stdout)  # for the compile notice

    def write(self, text: str) -> int:
        if self.tell() < _MOST_PRINTED:
            super().write(text[: _MOST_PRINTED - self.tell()])
        return len(text)


def attempt(function: Function, arguments: Arguments, patience: float | None = None) -> Outcome:
    """Call a function on copies of its arguments, and keep what it prints or raises."""
    given, page = copy.deepcopy(arguments), _Page()
    try:
        with (
            without_warnings(),
            redirect_stdout(page),
            redirect_stderr(page),
            watched(function, patience or PATIENCE),
        ):
            result = function(*given)
            if isinstance(result, Iterator):
                result = list(result)
    except (Exception, SystemExit, TooSlow) as error:
        return Outcome(error=error, printed=page.getvalue())
    changed = any(map(_differs, arguments, given))
    return Outcome(result, printed=page.getvalue(), changed_inputs=changed)


def _differs(before: Any, after: Any) -> bool:
    if isinstance(before, np.ndarray):
        return not np.array_equal(before, after, equal_nan=before.dtype.kind == "f")
    return isinstance(before, list) and len(before) != len(after)


@contextmanager
def without_warnings() -> Iterator[None]:
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


@contextmanager
def watched(function: Function, seconds: float) -> Iterator[None]:
    """Raise `TooSlow` inside a loop of the student's own code that outlasts some seconds.

    They are seconds of the processor, so that a right answer passes on a crowded server too.
    Watching each line makes Python run at half speed, so it begins only once the time is up,
    wherever there is a timer to say so.
    """
    began, used = time.monotonic(), time.process_time()
    home = getattr(function, "__globals__", None)
    caller = sys._getframe(2)  # the function that holds the `with` block

    def watch(frame: FrameType, _event: str, _argument: Any) -> Any:
        if frame.f_globals is not home:
            return None
        waited = time.monotonic() - began
        if waited > seconds and (time.process_time() - used > seconds or waited > 10 * seconds):
            raise TooSlow(f"it was still running after {seconds:g} s")
        return watch

    def start_watching(frame: FrameType | None) -> None:
        sys.settrace(watch)
        while frame is not None and frame is not caller:  # the calls that are under way
            frame.f_trace, frame = watch, frame.f_back

    on_main_thread = threading.current_thread() is threading.main_thread()
    if on_main_thread:
        _wake(sys._getframe())  # a watch further out must be running before this one replaces it
    previous = sys.gettrace()
    try:
        if on_main_thread and _timer_is_free():
            with _after(seconds, start_watching):
                yield
        else:
            start_watching(None)
            yield
    finally:
        sys.settrace(previous)


def _timer_is_free() -> bool:
    return sys.platform != "win32" and signal.getsignal(signal.SIGALRM) is signal.SIG_DFL


@contextmanager
def _after(seconds: float, start: Callable[[FrameType | None], None]) -> Iterator[None]:
    """Call `start` with the running frame, if the block is still running after some seconds."""
    signal.signal(signal.SIGALRM, lambda _number, frame: _wake(frame))
    try:
        _ASLEEP.append(start)
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        _ASLEEP.clear()
        signal.signal(signal.SIGALRM, signal.SIG_DFL)


def _wake(frame: FrameType | None) -> None:
    while _ASLEEP:
        _ASLEEP.pop()(frame)
