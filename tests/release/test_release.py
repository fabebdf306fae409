"""What a release promised still holds: its names, the files it wrote, and its lessons.

Each release has a folder here, named after its commit. Nothing in such a folder is ever edited.
"""

import json
import re
import shutil
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from numpy.testing import assert_array_equal
from PIL import Image
from rasterio.crs import CRS

from hsitools import Cube, io, open_cube, read_spectra, viz
from hsitools.clustering import ClassStatistics
from hsitools.course import handout
from hsitools.course._book import _folder
from tests.release.surface import surface

FIRST, SECOND = RELEASES = [Path(__file__).with_name(name) for name in ("97bb82f", "2dc88d3")]
LABELS = [[0, 1, np.nan, 2], [2, 2, 1, 0]]


def each_lesson(*releases):
    lessons = [path for release in releases for path in sorted(release.glob("lessons/*"))]
    return pytest.mark.parametrize("lesson", lessons, ids=lambda x: f"{x.parts[-3]}-{x.stem}")


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def files(request):
    return request.param / "files"


def cells_of(lesson):
    return lesson.read_text("utf-8").split("\n# %%\n")


def assert_calls_still_work(name, old, new):
    """Old parameters keep their place, kind and default. New ones are optional."""
    by_name = {parameter[0]: parameter for parameter in new}
    for place, (parameter, kind, default) in enumerate(old):
        assert parameter in by_name, f"{name} has lost {parameter}"
        if kind != "KEYWORD_ONLY":
            assert new[place][:2] == [parameter, kind], f"{name} has moved {parameter}"
        assert default in (None, by_name[parameter][2]), f"{name}: the default of {parameter}"
    for parameter, kind, default in new:
        if parameter not in [entry[0] for entry in old]:
            assert default is not None or kind.startswith("VAR"), f"{name} now needs {parameter}"


def test_every_public_name_and_parameter_is_kept(files):
    today, names = surface(), json.loads(files.with_name("names.json").read_text("utf-8"))
    assert not set(names) - set(today)
    for name, old in names.items():
        if isinstance(old, list):
            assert_calls_still_work(name, old, today[name])
        elif old is not None:
            assert today[name] == old


@pytest.mark.parametrize("name", ["cube.tif", "cube_bip.img", "cube_bsq.bsq", "cube_bil.hdr"])
def test_a_saved_cube_opens_whole(files, name):
    expected = np.arange(24, dtype=np.float32).reshape(2, 4, 3) / 32
    expected[0, 1] = np.nan
    cube = open_cube(files / name)
    assert_array_equal(cube.data, expected, strict=True)
    assert (cube.wavelengths.tolist(), cube.quantity) == ([450, 550.5, 650], "reflectance")
    assert cube.transform == (30, 0, 7e5, 0, -30, 53e5)
    assert CRS.from_user_input(cube.crs).to_epsg() == 32611


def test_a_saved_cube_of_named_bands_opens(files):
    cube = open_cube(files / "named.tif")
    assert cube.wavelengths is None
    assert_array_equal(cube.data, open_cube(files / "cube.tif").data)


@pytest.mark.parametrize("name", ["classes.tif", "classes.img"])
def test_a_saved_map_opens_whole(files, name):
    classes = open_cube(files / name)
    assert_array_equal(classes.data[..., 0], LABELS)
    assert classes.transform == (30, 0, 7e5, 0, -30, 53e5)


def test_pictures_are_saved_as_they_were(files, tmp_path):
    colors = {"water": "blue", "land": "#102030", "snow": "white"}
    viz.save_classes(LABELS, tmp_path / "classes.png", colors=colors)
    viz.save_picture(np.nan_to_num(open_cube(files / "cube.tif").data), tmp_path / "picture.png")
    for name in ("classes.png", "picture.png"):
        with Image.open(tmp_path / name) as new, Image.open(files / name) as old:
            assert_array_equal(new, old)
            assert new.getpalette() == old.getpalette()


def test_saved_spectra_open_whole(files):
    spectra = read_spectra(files / "spectra.csv")
    assert_array_equal(spectra.data, [[0.1, np.nan, 0.3], [0.4, 0.5, 0.6]])
    assert spectra.wavelengths.tolist() == [450, 550.5, 650]
    assert spectra.names == ["=leaf", "soil, dry"]
    assert spectra.table.to_dict("list") == {"mass": [1.5, 2.5], "site": ["a", "b"]}
    assert read_spectra(files / "radiance.csv").data.tolist() == [[10, 20, 30]]


def test_saved_class_statistics_open_whole(files):
    statistics = ClassStatistics.load(files / "statistics.json")
    assert statistics.names == ("water", "land")
    assert statistics.means[0].tolist() == [1, 2]
    assert statistics.classify([[1, 2], [11, 11], [50, 0]]).tolist() == [0, 1, -1]


@pytest.mark.parametrize("name", ["cube.tif", "cube_bip.img", "cube_bsq.bsq", "cube_bil.hdr"])
def test_what_a_saved_cube_says_of_itself_is_kept(name):
    cube = open_cube(SECOND / "files" / name)
    assert (cube.name, cube.sensor) == ("Lac Léman, {east}", "HICO")
    assert (cube.fwhm.tolist(), cube.band_numbers.tolist()) == ([10, 11, 12], [3, 5, 8])


def test_saved_band_widths_band_names_and_colours_are_kept():
    files = SECOND / "files"
    assert read_spectra(files / "spectra.csv").fwhm.tolist() == [10, 11, 12]
    assert open_cube(files / "named.tif").metadata["band_names"] == ["clay", "soil, dry", "grass"]
    for name in ("classes.tif", "classes.img"):
        colors = open_cube(files / name).metadata["class_colors"]
        assert colors == {"water": "blue", "land": "#102030", "snow": "white"}


@pytest.mark.parametrize("name", ["regions.geojson", "regions_unmapped.geojson"])
def test_saved_regions_open_whole(name, tmp_path):
    cube = open_cube(SECOND / "files/cube.tif")
    cube = Cube(cube.data, cube.wavelengths) if "unmapped" in name else cube
    path = shutil.copy(SECOND / "files" / name, tmp_path)
    for found in (io.read_regions(path, cube), viz.explore_scene(cube, regions=path)):
        assert list(found.names) == ["water", "pré <b>"]
        assert found.labels.tolist() == [[0, -1, -1, -1], [0, -1, 1, 1]]


def test_an_exported_book_is_recognised_and_renewed(tmp_path):
    target, new = shutil.copytree(SECOND / "files/book", tmp_path / "book"), tmp_path / "new"
    new.mkdir()
    (new / "index.html").write_text("new", "utf-8")
    _folder.publish(new, target)
    assert {path.name: path.read_text("utf-8") for path in target.glob("*.html")} == {
        "index.html": "new"
    }


def test_a_students_notebook_is_recognised_and_kept(files, tmp_path):
    work, path = (files / "student_notebook.json").read_bytes(), tmp_path / "00_start_here.ipynb"
    path.write_bytes(work)
    assert handout(tmp_path).kept == [path]
    assert path.read_bytes() == work


@each_lesson(FIRST)  # later solutions need the rest of their lesson, as the next test runs it
def test_the_released_solutions_are_marked_right(lesson, capsys):
    start = "import numpy as np\nfrom hsitools.course import check\n"
    start += "from hsitools.cryosphere import Surface\n"
    tasks = [cell for cell in cells_of(lesson) if "SOLUTION" in cell or cell.startswith("check(")]
    code = start + "\n".join(tasks)
    exec(code, {})
    checked = re.findall(r'(?m)^check\("(\w+)"', code)
    assert checked and re.findall(r"✓ (\w+): right", capsys.readouterr().out) == checked


@each_lesson(*RELEASES)
@pytest.mark.slow
def test_a_released_lesson_runs(lesson, tmp_path):
    """A check that fails raises here, since the tests set NBGRADER_EXECUTION."""
    notebook = nbformat.v4.new_notebook(
        cells=list(map(nbformat.v4.new_code_cell, cells_of(lesson)))
    )
    NotebookClient(notebook, timeout=300).execute(cwd=str(tmp_path))
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
