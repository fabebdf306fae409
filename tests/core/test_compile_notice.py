"""The line that says why a cell is slow while numba compiles."""

import io
import sys
from types import SimpleNamespace

import numba
import pytest
from numba.core import event

from hsitools._core.compile_notice import _Announcer
from hsitools.course._marking._running import attempt


class Cell(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.fixture
def compile_in(monkeypatch):
    """Compile a new loop of some module in a cell of some number, and give what is printed."""
    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)
    monkeypatch.setitem(event._registered, "numba:compile", [_Announcer()])

    def printed(cell, module="hsitools.loops", stream=Cell, call=lambda loop: loop(3)):
        def loop(x):
            return x

        loop.__module__ = module
        shell = SimpleNamespace(execution_count=cell)
        with monkeypatch.context() as patch:
            patch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
            patch.setattr(sys, "stdout", page := stream())
            assert call(numba.njit(loop)) == 3
        return page.getvalue()

    return printed


def test_it_is_said_once_in_each_cell(compile_in):
    assert [compile_in(cell).count("Compiling") for cell in (1, 1, 2)] == [1, 0, 1]


def test_it_is_said_during_a_check_too(compile_in):
    assert "Compiling" in compile_in(1, call=lambda loop: attempt(loop, (3,)).result)


def test_it_is_silent_on_a_students_loop_outside_a_notebook_and_when_graded(
    compile_in, monkeypatch
):
    assert compile_in(1, module="__main__") == ""
    assert compile_in(2, stream=io.StringIO) == ""
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert compile_in(3) == ""
