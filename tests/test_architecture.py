"""The rules that hold for the package as a whole."""

import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import hsitools

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
LAYERS = {"__main__": 7, "cli": 6, "course": 5, "viz": 4, "datasets": 4, "io": 3, "cube": 1}
METHODS = 2


def layer(name):
    return LAYERS.get(name, 0 if name.startswith("_") else METHODS)


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_run_one_way():
    for path in (ROOT / "hsitools").rglob("*.py"):
        own = path.relative_to(ROOT / "hsitools").with_suffix("").parts[0]
        if own == "__init__":
            continue
        for top, *rest in imports(path):
            if top == "hsitools" and rest:
                assert layer(rest[0]) <= layer(own), f"{path} imports {rest[0]}"
            if layer(own) <= LAYERS["io"]:
                assert top not in ("matplotlib", "ipywidgets", "anywidget"), path


def test_importing_loads_no_heavy_library():
    code = (
        "import sys, hsitools; assert 'numpy' not in sys.modules;"
        "[getattr(hsitools, name) for name in dir(hsitools) if name != 'viz'];"
        "heavy = {'scipy', 'pandas', 'matplotlib', 'rasterio', 'pvlib', 'sklearn', 'numba'};"
        "print(sorted(heavy & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("name", hsitools._SUBMODULES)
def test_public_names_exist_and_are_documented(name):
    module = getattr(hsitools, name)
    members = [getattr(module, public) for public in module.__all__]
    assert all(member.__doc__ for member in members if callable(member))


def test_the_conda_environment_matches_the_project():
    entries = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    from_pip = entries.pop()["pip"]
    assert from_pip.pop() == "--editable ."
    expected = [*PROJECT["dependencies"], "pip", "python" + PROJECT["requires-python"]]
    assert sorted(entries + from_pip) == sorted(expected)


def test_every_dependency_is_pinned_to_a_version_it_allows():
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    pins = dict(line.split("==") for line in lines if line and not line.startswith("#"))
    pins = {canonicalize_name(name): version for name, version in pins.items()}
    extras = [text for extra in PROJECT["optional-dependencies"].values() for text in extra]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier
