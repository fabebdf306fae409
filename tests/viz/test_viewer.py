"""The viewer without a browser. `ask` sends what the browser would."""

import json
import sys
from base64 import b64decode
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

from hsitools import Cube, io, viz
from hsitools.io._cube_formats._raw import AXES, Raw
from hsitools.io._regions import _geojson
from hsitools.viz import _figures
from hsitools.viz._viewer import _measure, _reader, _skipping, _store
from hsitools.viz._viewer._widget import Link
from tests.io.test_regions import PLACES, box, collection, feature

restart = _store._STORES.clear


@pytest.fixture(autouse=True)
def new_kernel():
    restart()


@pytest.fixture
def cube():
    data = np.random.default_rng(0).normal(1e6, 1, (30, 40, 4))
    data[3, 4, 1] = data[..., 3] = np.nan
    return Cube(data, [660, 560, 450, 1400], fwhm=10, **PLACES["utm"])


def link(viewer):
    viewer._link = viewer._link or Link(viewer._scene)
    return viewer._link


def ask(viewer, what, **details):
    reply = link(viewer).answer({"ask": what, **details})
    assert "error" not in reply, reply
    json.dumps([reply, link(viewer).screen.marks, link(viewer).screen.whole], allow_nan=False)
    return reply


def draw(viewer, name, *corners):
    ask(viewer, "add", name=name, corners=corners)


def key(viewer, number):
    return link(viewer).screen.marks["regions"][number]["key"]


def picture(address):
    return np.array(Image.open(BytesIO(b64decode(address.partition(",")[2]))))


def test_labels_and_spectra_of_overlapping_regions_with_gaps(cube):
    viewer = viz.explore_scene(cube)
    assert (viewer.names, len(viewer.spectra), len(viewer.pins)) == ([], 0, 0)
    viewer.add_region("b", [(10, 12), (2, 3)])
    viewer.add_region("a", [(8, 8), (50, 20)])
    viewer.add_region("b", [(20, 15), (25, 30)])
    expected = np.full((30, 40), -1)
    expected[2:10, 3:12], expected[8:, 8:20], expected[20:25, 15:30] = 0, 1, 0
    np.testing.assert_array_equal(viewer.labels, expected)
    assert viewer.names == viewer.spectra.names == ["b", "a"]
    for code in (0, 1):
        table = cube.data[expected == code][:, :3]
        assert viewer.spectra.table["pixels"][code] == len(table)
        np.testing.assert_allclose(viewer.spectra[code][:3], np.nanmean(table, 0), rtol=1e-13)
        np.testing.assert_allclose(viewer.spread[code][:3], np.nanstd(table, 0, ddof=1), rtol=1e-8)
    assert np.isnan(viewer.spectra.band(1400)).all()
    viewer.remove_region("b")
    assert viewer.names == ["a"]


def test_pins_know_their_place(cube):
    viewer = viz.explore_scene(cube)
    viewer.pin(3, 4)
    viewer.pin(3, 4)
    ask(viewer, "pin", row=29, column=0)
    pins = viewer.pins
    assert pins.names == ["A", "B"]
    np.testing.assert_array_equal(pins.data, cube.data[[3, 29], [4, 0]])
    assert pins.table[["x", "y"]].to_numpy().tolist() == [[366135, 5809895], [366015, 5809115]]
    found = cube.locate(pins.table["latitude"], pins.table["longitude"])
    assert np.array(found).tolist() == [[3, 29], [4, 0]]


def test_a_rerun_keeps_drawings_and_adds_no_twins(cube):
    def cell(name="example"):
        viewer = viz.explore_scene(cube / 2)
        viewer.add_region(name, [(0, 0), (10, 10)])
        return viewer

    draw(viz.explore_scene(cube), "mine", (5, 5), (15, 15))
    cell()
    viewer = cell("corrected")
    assert viewer.names == ["mine", "corrected"]
    assert viewer.spectra.table["pixels"].tolist() == [100, 75]
    ask(viewer, "rename", key=key(viewer, 1), name="renamed")
    assert cell().names == ["mine", "renamed"]


def test_other_scenes_do_not_inherit_regions(cube):
    viz.explore_scene(cube).add_region("a", [(0, 0), (2, 2)])
    viz.explore_scene(cube.data).add_region("b", [(0, 0), (2, 2)])
    assert viz.explore_scene(cube.data.copy()).names == ["b"]
    assert viz.explore_scene(cube.data + 1).names == viz.explore_scene(cube[1:]).names == []


def test_crops_with_one_name_and_no_position_do_not_share_regions(cube):
    scene = Cube(cube.data, name="farm")
    west, east = viz.explore_scene(scene[:, :20]), viz.explore_scene(scene[:, 20:])
    draw(west, "a", (0, 0), (5, 5))
    assert east.names == []
    with pytest.warns(UserWarning, match="another cube of this name and shape"):
        halved = viz.explore_scene(scene[:, :20] / 2)
    np.testing.assert_array_equal(halved.labels, west.labels)
    ask(halved, "undo")
    assert (halved.names, west.names) == ([], ["a"])


def test_a_file_of_another_scene_with_no_position_is_reported(cube, tmp_path):
    path, leaf, bark = tmp_path / "r.geojson", *(Cube(cube.data, name=n) for n in ("leaf", "bark"))
    draw(viz.explore_scene(leaf, regions=path), "a", (0, 0), (5, 5))
    assert io.read_regions(path, leaf / 2).names == io.read_regions(path, leaf.data).names == ["a"]
    with pytest.warns(UserWarning, match="drawn on 'leaf', and this scene is 'bark'"):
        viz.explore_scene(bark, regions=path)


@pytest.mark.parametrize("first", [None, "not a folder/r.geojson"])
def test_drawings_in_no_file_go_to_the_first_file_that_is_named(first, cube, tmp_path):
    (tmp_path / "not a folder").touch()
    draw(viz.explore_scene(cube, regions=first and tmp_path / first), "a", (0, 0), (5, 5))
    with pytest.warns(UserWarning, match="were in no file"):
        viz.explore_scene(cube, regions=tmp_path / "train.geojson")
    assert (io.read_regions(tmp_path / "train.geojson", cube).labels == 0).sum() == 25
    assert viz.explore_scene(cube, regions=tmp_path / "test.geojson").names == []


def test_classes_keep_their_codes_through_redrawing_renaming_and_saving(cube, tmp_path):
    path = tmp_path / "r.geojson"
    viewer = viz.explore_scene(cube, regions=path)
    for row, name in enumerate("abca"):
        draw(viewer, name, (row, 0), (row + 1, 5))
    ask(viewer, "delete", key=key(viewer, 0))
    assert viewer.names == ["a", "b", "c"]
    viewer.remove_region("b")
    draw(viewer, "b", (4, 0), (5, 5))
    ask(viewer, "rename", key=key(viewer, 1), name="z")
    viewer.save(tmp_path / "copy.geojson")
    restart()
    loaded = viz.explore_scene(cube)
    loaded.load(tmp_path / "copy.geojson")
    for one in (viewer, loaded, viz.explore_scene(cube, regions=path), io.read_regions(path, cube)):
        assert (one.names, one.labels[:5, 0].tolist()) == (["z", "b", "c"], [-1, -1, 2, 0, 1])
    assert viewer.spectra.names == ["z", "b", "c"]


def test_a_class_keeps_its_code_when_its_regions_are_renamed_one_by_one(cube, tmp_path):
    viewer = viz.explore_scene(cube, regions=tmp_path / "r.geojson")
    for row, name in enumerate("abac"):
        draw(viewer, name, (row, 0), (row + 1, 5))
    for number in (0, 2):
        ask(viewer, "rename", key=key(viewer, number), name="z")
    for one in (viewer, io.read_regions(tmp_path / "r.geojson", cube)):
        assert (one.names, one.labels[:4, 0].tolist()) == (["z", "b", "c"], [0, 1, 0, 2])


def test_spectra_follow_a_cube_that_is_changed_in_place():
    cube = Cube(np.array([[[1.0], [3.0], [50.0]]]))
    viewer = viz.explore_scene(cube)
    draw(viewer, "a", (0, 0), (1, 3))
    assert viewer.spectra["a"].tolist() == [18]
    cube.data[0, 2] = np.nan  # a cloud is masked
    assert viewer.spectra["a"].tolist() == [2]


def test_a_region_renamed_into_its_twin_becomes_one(cube):
    viewer = viz.explore_scene(cube)
    for name in ("water", "watr"):
        draw(viewer, name, (0, 0), (5, 5))
    ask(viewer, "rename", key=key(viewer, 1), name="water")
    assert [region["pixels"] for region in link(viewer).screen.marks["regions"]] == [25]


def test_colours_stay_as_classes_are_added_and_agree_with_the_overlay(cube):
    colors = {"roof": "#0072B2", "water": "blue"}
    viewer = viz.explore_scene(cube, overlay=np.zeros((30, 40), int), colors=colors)
    for row, name in enumerate(["water", *"abcdefghijklmnopqrs"]):
        before = viewer.colors
        viewer.add_region(name, [(row, 0), (row + 1, 5)])
        assert before.items() < viewer.colors.items()
    assert viewer.colors["water"] == "#0000ff"
    assert len({color.lower() for color in viewer.colors.values()} - {"#0072b2"}) == 20


def test_redo_brings_back_what_too_many_undos_took(cube, tmp_path):
    viewer = viz.explore_scene(cube, regions=tmp_path / "r.geojson")
    for row, name in enumerate("abc"):
        draw(viewer, name, (row, 0), (row + 1, 5))
    for what, names in [("undo", []), ("redo", ["a", "b", "c"])]:
        for _ in range(5):
            ask(viewer, what)
        assert io.read_regions(tmp_path / "r.geojson", cube).names == names
    ask(viewer, "undo")
    draw(viewer, "d", (9, 0), (10, 5))
    ask(viewer, "redo")
    assert viewer.names == ["a", "b", "d"]


def test_an_open_viewer_follows_its_file(cube, tmp_path):
    path = tmp_path / "r.geojson"
    viewer = viz.explore_scene(cube, regions=path)
    draw(viewer, "a", (0, 0), (5, 5))
    path.write_text(path.read_text().replace('"name": "a"', '"name": "from QGIS"'))
    assert (
        viewer.spectra.names == [link(viewer).screen.marks["regions"][0]["name"]] == ["from QGIS"]
    )
    path.unlink()
    assert viewer.labels.max() == -1
    ask(viewer, "undo")
    assert io.read_regions(path, cube).names == ["from QGIS"]


def test_undo_brings_back_a_region_that_another_program_saved_over(cube, tmp_path):
    path = tmp_path / "r.geojson"
    viewer = viz.explore_scene(cube, regions=path)
    draw(viewer, "a", (0, 0), (5, 5))
    in_qgis = path.read_text().replace('"name": "a"', '"name": "renamed"')
    draw(viewer, "b", (5, 5), (9, 9))
    path.write_text(in_qgis)
    assert viewer.names == ["renamed"]
    for _ in range(2):
        ask(viewer, "undo")
    assert sorted(io.read_regions(path, cube).names) == ["b", "renamed"]


def test_a_file_survives_a_restart_and_keeps_what_qgis_added(cube, tmp_path):
    path = tmp_path / "output/r.geojson"
    viewer = viz.explore_scene(cube, regions=path)
    assert not path.parent.exists()
    draw(viewer, "a", (0, 0), (5, 5))
    edited = json.loads(path.read_text())
    edited["features"][0]["properties"]["visited"] = "May"
    edited["features"].append(feature({"name": "no shape yet"}))
    path.write_text(json.dumps(edited))
    draw(viewer, "b", (5, 5), (9, 9))
    ask(viewer, "delete", key=key(viewer, 0))
    ask(viewer, "undo")
    restart()
    np.testing.assert_array_equal(viz.explore_scene(cube, regions=path).labels, viewer.labels)
    assert viewer.names == ["a", "b"]
    assert "May" in path.read_text()
    assert "no shape yet" in path.read_text()


def test_viewers_of_two_crops_share_a_file_and_lose_nothing(cube, tmp_path):
    path = tmp_path / "r.geojson"
    west, east = (viz.explore_scene(part, regions=path) for part in (cube[:, :20], cube[:, 20:]))
    for viewer, name in [(west, "a"), (east, "b"), (west, "c")]:
        draw(viewer, name, (0, 0), (2, 2 + (name == "a")))
    labels, names = io.read_regions(path, cube)
    assert (names, labels[0, [2, 20, 0]].tolist()) == (["a", "b", "c"], [0, 1, 2])


def test_another_programs_file_is_only_read(cube, tmp_path):
    items = [feature({"class": name}, box(0, i, 1, i + 1)) for i, name in enumerate("abc")]
    path = collection(tmp_path / "q.geojson", items[:2])
    original = path.read_bytes()
    viewer = viz.explore_scene(cube, regions=path)
    draw(viewer, "mine", (5, 5), (9, 9))
    ask(viewer, "delete", key=key(viewer, 0))
    with pytest.raises(FileExistsError, match="another program"):
        viewer.save(path)
    assert path.read_bytes() == original
    assert link(viewer).screen.marks["file"] == "q.edits.geojson"
    with pytest.warns(UserWarning, match="without the changes in q.edits.geojson"):
        assert io.read_regions(path, cube).names == ["a", "b"]
    with pytest.warns(UserWarning, match="only the changes"):
        assert io.read_regions(tmp_path / "q.edits.geojson", cube).names == ["mine"]
    restart()
    assert viz.explore_scene(cube, regions=collection(path, items)).names == ["b", "mine", "c"]


def pond_in_a_field(folder):
    shapes = {"land": box(0, 0, 10, 10), "pond": box(2, 2, 4, 4)}
    items = [feature({"class": name}, ring) for name, ring in shapes.items()]
    return collection(folder / "q.geojson", items)


def test_renaming_another_programs_region_moves_no_pixel_to_another_class(cube, tmp_path):
    viewer = viz.explore_scene(cube, regions=(path := pond_in_a_field(tmp_path)))
    ask(viewer, "rename", key=key(viewer, 0), name="field")
    restart()
    for one in (viewer, viz.explore_scene(cube, regions=path)):
        assert (one.names, one.spectra.table["pixels"].tolist()) == (["field", "pond"], [96, 4])


def test_deleted_regions_stay_deleted_on_a_computer_that_rounds_otherwise(
    cube, tmp_path, monkeypatch
):
    viz.explore_scene(cube, regions=(path := pond_in_a_field(tmp_path))).remove_region("pond")
    restart()
    here = _geojson.reprojected
    monkeypatch.setattr(_geojson, "reprojected", lambda *given: np.nextafter(here(*given), 99))
    assert viz.explore_scene(cube, regions=path).names == ["land"]


def test_a_file_of_edits_may_list_only_the_keys_of_reprojected_regions(cube, tmp_path):
    pond = key(viz.explore_scene(cube, regions=(path := pond_in_a_field(tmp_path))), 1)
    record = {"version": 1, "coordinates": "degrees", "hidden": [pond]}
    edits = {"type": "FeatureCollection", "hsitools": record, "features": []}
    (tmp_path / "q.edits.geojson").write_text(json.dumps(edits))
    assert viz.explore_scene(cube, regions=path).names == ["land"]


def test_a_file_damaged_meanwhile_stays_and_the_regions_wait(cube, tmp_path):
    path = tmp_path / "r.geojson"
    viewer = viz.explore_scene(cube, regions=path)
    draw(viewer, "a", (0, 0), (5, 5))
    sound = path.read_text()
    path.write_text(sound[:-9])
    with pytest.warns(UserWarning, match="not in their file"):
        viewer.add_region("b", [(5, 5), (9, 9)])
    assert "Not saved" in link(viewer).screen.marks["problem"]
    assert path.read_text() == sound[:-9]
    path.write_text(sound)
    viz.explore_scene(cube, regions=path)
    assert io.read_regions(path, cube).names == ["a", "b"]


def test_save_and_load_never_cost_a_drawing(cube, tmp_path):
    path = tmp_path / "r.geojson"
    viewer = viz.explore_scene(cube)
    draw(viewer, "a", (0, 0), (5, 5))
    viewer.save(path)
    restart()
    viewer = viz.explore_scene(cube)
    draw(viewer, "b", (5, 5), (9, 9))
    with pytest.warns(UserWarning, match="now in r.old1.geojson"):
        viewer.save(path)
    for name in ("r.old1.geojson", "r.old1.geojson", "r.geojson"):
        viewer.load(tmp_path / name)
    assert [region["name"] for region in link(viewer).screen.marks["regions"]] == ["b", "a"]
    viewer.remove_region("b")
    viewer.save(path)
    assert len(list(tmp_path.iterdir())) == 2


def test_the_picture_is_the_composite_and_a_view_is_its_crop(cube):
    viewer = viz.explore_scene(cube, rgb=(450, 660, 560), clip=5, gamma=2)
    expected = viz.composite(cube, (450, 660, 560), clip=5, gamma=2)
    np.testing.assert_array_equal(picture(link(viewer).screen.whole["picture"]), expected)
    frame = ask(viewer, "view", rows=[2, 99, 3], columns=[4, 9, 1])["frame"]
    np.testing.assert_array_equal(picture(frame["picture"]), expected[2::3, 4:9])
    look = {"bands": [2], "clip": 0, "gamma": 1, "linked": False}
    ask(viewer, "look", look=look, rows=[0, 5, 1], columns=[0, 5, 1])
    part = cube.data[:5, :5, 2]
    assert link(viewer).screen.whole["look"]["ends"] == ((part.min(), part.max()),)


def test_overlays_of_classes_and_scores(cube):
    labels = np.full((30, 40), -1)
    labels[0, :2] = 1, 0
    whole = link(viz.explore_scene(cube, overlay=labels, colors={"a": "red", "b": "blue"})).frame
    assert whole.overlay[0, :3].tolist() == [[0, 0, 255, 255], [255, 0, 0, 255], [0, 0, 0, 0]]
    viewer = viz.explore_scene(cube, overlay=np.where(labels < 0, np.nan, labels), limits=(0, 1))
    assert link(viewer).frame.overlay[0, :2].tolist() == [[253, 231, 36, 255], [68, 1, 84, 255]]
    ask(viewer, "look", look=link(viewer).screen.whole["look"] | {"floor": 0.5})
    assert link(viewer).frame.overlay[0, :3, 3].tolist() == [255, 0, 0]


def test_the_still_picture_keeps_apart_classes_whose_names_begin_alike(cube, monkeypatch):
    colors = {"Deciduous forest, young": "#ff0000", "Deciduous forest, old": "#0000ff"}
    shown = {}
    monkeypatch.setattr(_figures, "class_legend", lambda _, entries, below: shown.update(entries))
    viz.explore_scene(cube, overlay=np.eye(30, 40, dtype=int), colors=colors)._repr_mimebundle_()
    assert {" ".join(name.split()): color for name, color in shown.items()} == colors


@pytest.mark.parametrize(
    "data",
    [
        np.arange(100, dtype="u1").reshape(10, 10),
        np.full((1, 1, 2), np.nan),
        np.ones((20_000, 2, 30), "i2"),
        Cube(np.full((4, 9, 3), np.inf), [8000, 9000, 8500], quantity=r"$\oops$"),
    ],
    ids=["one band", "one empty pixel", "a strip", "thermal"],
)
def test_awkward_cubes_show_themselves(data):
    viewer = viz.explore_scene(data)
    before = repr(viewer)
    draw(viewer, r"_<b>$\oops$", (0, 0), (1, 1))
    ask(viewer, "pin", row=0, column=0)
    bundle = viewer._repr_mimebundle_()
    assert bundle["text/plain"] == before
    assert picture("," + bundle["image/png"]).shape[1] == 840
    assert "application/vnd.jupyter.widget-view+json" in bundle
    assert viewer.spectra.data.shape == viewer.pins.data.shape == (1, np.atleast_3d(data).shape[2])


def test_refusals(cube):
    viewer = viz.explore_scene(cube)
    cases = {
        "open_cube": lambda: viz.explore_scene("scene.tif"),
        r"shape \(5,\)": lambda: viz.explore_scene(np.ones(5)),
        "end the name": lambda: viz.explore_scene(cube, regions="a.shp"),
        "give a file name": lambda: viz.explore_scene(cube, regions=viewer.labels),
        r"must be \(30, 40\)": lambda: viz.explore_scene(cube, overlay=viewer.labels.T),
        "1 colours": lambda: viz.explore_scene(cube, overlay=-viewer.labels, colors={"a": "red"}),
        "no band near 860": lambda: viz.explore_scene(cube, rgb=(860, 660, 560)),
        "bands from 0 to 3": lambda: viz.explore_scene(cube.data, rgb=(660, 560, 450)),
        "gamma": lambda: viz.explore_scene(cube, gamma=0),
        "two .row, column. pairs": lambda: viewer.add_region("a", [1, 2, 3, 4]),
        "centre of no pixel": lambda: viewer.add_region("a", [(40, 0), (50, 5)]),
        "give some text": lambda: viewer.add_region(" ", [(0, 0), (5, 5)]),
        "from 0 to 29": lambda: viewer.pin(30, 0),
        "no region is named": lambda: viewer.remove_region("a"),
    }
    for words, call in cases.items():
        with pytest.raises(ValueError, match=words):
            call()
    assert (
        "no pixel"
        in link(viewer).answer({"ask": "add", "name": "a", "corners": [[0, 0]] * 3})["error"]
    )


@pytest.mark.parametrize("name", ["a.hdr", "a.tif"])
@pytest.mark.parametrize("calculated", [False, True])
def test_a_lazy_cube_shows_what_a_loaded_one_does(name, calculated, cube, tmp_path, monkeypatch):
    pytest.importorskip("dask")
    monkeypatch.setattr(_reader, "BUDGET", 3 * _reader._LEAST_COST)
    io.write_cube(tmp_path / name, cube)
    options = {"window": (slice(2, 29), slice(3, 40)), "scale": [1, 2, 3, 4]}
    found = []
    for chunks in (None, (10, 13)):
        restart()
        scene = io.open_cube(tmp_path / name, chunks=chunks, **options)
        scene = scene * 2 if calculated else scene
        viewer = viz.explore_scene(scene, overlay=scene.band(560) > 2e6 * (1 + calculated))
        draw(viewer, "a", (1, 1), (25, 9), (12, 30))
        viewer.pin(20, 20)
        look = {"bands": [2, 0, 1], "clip": 2, "gamma": 1, "linked": True, "ends": [(0, 7e6)] * 3}
        ask(viewer, "look", look=look)
        for _ in range(3):
            frame = ask(viewer, "view", rows=[1, 27, 2], columns=[5, 37, 3])["frame"]
        assert frame["done"] == 1
        values = viewer._scene.reader.view(range(1, 27, 2), range(5, 37, 3), (2, 0, 1)).values
        found.append([values, picture(frame["overlay"]), viewer.spread.data, viewer.pins.data])
    for loaded, lazy in zip(*found, strict=True):
        np.testing.assert_allclose(lazy, loaded, rtol=1e-8)


@pytest.mark.parametrize("axes", AXES.values(), ids=AXES)
def test_pixels_are_picked_from_every_interleave(axes, tmp_path):
    data = np.arange(9 * 11 * 5, dtype=">i2").reshape(9, 11, 5)
    (tmp_path / "a").write_bytes(b"header" + data.transpose(axes).tobytes())
    raw = Raw(tmp_path / "a", data.shape, data.dtype, axes, 6)
    for rows, bands in [(range(1, 9, 3), [4, 0, 4]), (range(2, 5), [0, 1, 2, 3]), (range(9), [3])]:
        found = _skipping.picked(raw, rows, range(2, 11, 4), bands)
        np.testing.assert_array_equal(found, data[np.ix_(rows, [2, 6, 10], bands)])


def test_a_large_region_is_sampled_on_the_screen_and_exact_in_python(monkeypatch):
    monkeypatch.setattr(_measure, "_QUICK_VALUES", 1000)
    data = np.indices((200, 200))[0] + np.random.default_rng(0).random((200, 200))
    viewer = viz.explore_scene(data)
    draw(viewer, "a", (0, 0), (100, 200))
    draw(viewer, "a", (190, 0), (200, 50))
    values = data[viewer.labels == 0]
    (shown,) = link(viewer).screen.marks["classes"]
    assert shown["sampled"]
    assert shown["mean"][0] == pytest.approx(values.mean(), abs=1)
    assert viewer.spectra["a"][0] == pytest.approx(values.mean(), rel=1e-12)


@pytest.fixture
def huge(tmp_path, monkeypatch):
    """Give a lazy cube of 4.1 GB on disk, and a way to count the megabytes read since last time."""
    pytest.importorskip("dask")
    if sys.platform == "win32":
        pytest.skip("Windows would write all 4.1 GB of zeros")
    header = "ENVI\nsamples = 2500\nlines = 2048\nbands = 200\ndata type = 4\nbyte order = 0\n"
    (tmp_path / "huge.hdr").write_text(header + "interleave = bil\ndata ignore value = -1\n")
    with (tmp_path / "huge.img").open("wb") as file:
        file.truncate(2500 * 2048 * 200 * 4)
    cube = io.open_cube(tmp_path / "huge.hdr", chunks="auto", scale=1)
    sizes = []

    def counted(read):
        def counting(*arguments):
            sizes.append((values := read(*arguments)).nbytes / 1e6)
            return values

        return counting

    def megabytes():
        total = sum(sizes)
        sizes.clear()
        return total

    monkeypatch.setattr(Raw, "__call__", counted(Raw.__call__))  # the two ways to the file
    monkeypatch.setattr(_skipping, "_run", counted(_skipping._run))
    yield cube, megabytes
    (tmp_path / "huge.img").unlink()


@pytest.mark.slow
def test_only_what_is_in_view_of_a_4_gb_file_is_read(huge):
    cube, megabytes = huge
    viewer = viz.explore_scene(cube)
    viewer._repr_mimebundle_()
    assert link(viewer).frame.done == 1
    assert 0 < megabytes() < 50
    ask(viewer, "view", rows=[1000, 1400, 1], columns=[500, 1000, 1])
    assert megabytes() == pytest.approx(400 * 500 * 3 * 4e-6)
    ask(viewer, "pin", row=2000, column=7)
    assert megabytes() == pytest.approx(200 * 4e-6)
    draw(viewer, "small", (100, 100), (150, 140))
    assert viewer.spectra.table["pixels"][0] == (viewer.labels == 0).sum() == 2000
    assert megabytes() == pytest.approx(2000 * 200 * 4e-6)
    draw(viewer, "nearly all", (200, 0), (2048, 2500))
    assert megabytes() < 250


@pytest.mark.slow
def test_a_calculated_4_gb_cube_is_read_a_few_chunks_at_a_time(huge):
    cube, megabytes = huge
    viewer = viz.explore_scene(cube / 10000)
    assert 0 < link(viewer).frame.done < 0.1
    assert megabytes() <= 300
    for _ in range(2):
        frame = ask(viewer, "view", rows=[16, 80, 1], columns=[0, 80, 1])["frame"]
    assert (frame["done"], megabytes()) == (1, 4 * 32)
    ask(viewer, "view", rows=[20, 70, 1], columns=[900, 980, 1])
    assert megabytes() == 0
    ask(viewer, "pin", row=2000, column=7)
    assert megabytes() == 32
    draw(viewer, "all", (0, 0), (2048, 2500))
    assert megabytes() <= 200
