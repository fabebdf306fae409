"""start.py, in a copy of its own. The install itself is what .ci/run does."""

import ast
import importlib.util
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture
def start(tmp_path, monkeypatch):
    for name in ("start.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("start", tmp_path / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.steps, module.failures = [], []

    def logged(command):
        module.VENV.mkdir(exist_ok=True)
        module.steps.append(command)
        module.LOG.write_text(module.failures[0] if module.failures else "")
        return not (module.failures and module.failures.pop(0))

    monkeypatch.setattr(module, "logged", logged)
    monkeypatch.setattr(module, "venv_works", module.VENV.exists)
    monkeypatch.setattr(
        module, "hand_over", lambda arguments, environment: (arguments, environment)
    )
    return module


def test_it_needs_only_the_standard_library_and_old_syntax():
    tree = ast.parse((ROOT / "start.py").read_text("ascii"), feature_version=(3, 5))
    names = {n.names[0].name for n in ast.walk(tree) if isinstance(n, ast.Import)}
    names |= {n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)}
    assert names <= sys.stdlib_module_names


def test_an_old_python_is_told_so(start, monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 10, 4))
    with pytest.raises(SystemExit, match=r"needs Python 3.11 or later, and this is Python 3.10"):
        start.main([])


def test_a_second_start_installs_nothing_until_the_pins_change(start):
    start.main([])
    assert [command[2] for command in start.steps] == ["venv", "pip"]
    assert start.main(["--solutions"])[0] == ["-m", "hsitools", "lab", "--solutions"]
    assert len(start.steps) == 2
    (start.ROOT / "constraints.txt").write_text("numpy==2.0")
    start.main([])
    assert len(start.steps) == 3


def test_kernels_get_an_absolute_data_folder(start, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HSITOOLS_DATA", "shared")
    arguments, environment = start.main(["test", "-x"])
    assert arguments == ["-m", "pytest", "-x"]
    assert environment["HSITOOLS_DATA"] == str(tmp_path.resolve() / "shared")


def test_a_failed_install_is_explained_and_tried_again(start):
    start.failures += ["", "NewConnectionError: no route"]
    with pytest.raises(SystemExit, match=r"(?s)install failed.*no route.*Check the network"):
        start.main([])
    start.main([])
    assert [command[2] for command in start.steps] == ["venv", "pip", "pip"]


def test_without_the_pinned_versions_it_takes_the_newest(start):
    start.failures += ["", "ResolutionImpossible"]
    start.main([])
    assert ["--constraint" in command for command in start.steps[1:]] == [True, False]


def test_a_mistyped_command_installs_nothing(start):
    with pytest.raises(SystemExit, match="no command 'tests'"):
        start.main(["tests"])
    assert not start.steps
