"""Explorers without a browser."""

import re
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest

from hsitools import change, clustering, cryosphere, datasets, viz

MAKERS = {
    "bands": lambda dn, scene: viz.explore_bands(scene),
    "composite": lambda dn, scene: viz.explore_composite(dn),
    "pixels": lambda dn, scene: viz.explore_pixels(scene),
    "sun": lambda dn, scene: viz.explore_sun(dn, "2004-03-27 04:56", 31, 81.57),
    "thresholds": lambda dn, scene: viz.explore_thresholds(scene),
    "path": lambda dn, scene: viz.explore_path(scene),
    "lloyd": lambda dn, scene: viz.explore_lloyd(scene),
    "kmeans": lambda dn, scene: viz.explore_kmeans(scene),
}


def ends(control):
    if hasattr(control, "options"):
        return control.options[0][1], control.options[-1][1]
    return control.min, control.max


def assert_sound(explorer):
    """Move every control to both ends, then reset."""
    start, first, png = explorer.values, explorer.frame(), explorer._screen.png
    changed = 0
    for name, control in explorer._controls.items():
        for end in ends(control):
            control.value = end
            changed += explorer._screen.png != png
            assert explorer.frame().picture.shape == first.picture.shape
            assert not re.search(r"\bnan\b", explorer._screen.description), (name, end)
        explorer.reset()
        assert (explorer.values, explorer._screen.png) == (start, png)
    assert changed >= len(start) / 2
    assert first.picture.shape[1] <= 840
    assert not plt.get_fignums()
    assert explorer._repr_mimebundle_()["text/plain"] == first.text


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_every_control_on_a_scene_with_gaps_and_an_awkward_name(make, lake, scene):
    def spoiled(cube):
        data = cube.data[::2, ::2].copy()
        data[0] = data[:, -1] = np.nan
        return replace(cube, data=data, name=r"<b>$\oops$")

    assert_sound(make(spoiled(lake.dn), spoiled(scene)))


def test_calibration_gets_worse_on_like_water_and_then_refuses(coast):
    explorer = viz.explore_calibration(coast.radiance, coast.truth.rrs, coast.truth.chlorophyll)
    assert_sound(explorer)
    assert "Error in Rrs: 9%" in explorer.frame().text
    assert "too little to fix a line" in explorer.frame(row_b=20, column_b=20).text
    for row in range(0, 40, 3):
        error = re.search(r"Rrs: (\d+)%", explorer.frame(row_b=row, column_b=30).text)
        assert not error or int(error[1]) > 20
    explorer.set(moves="A (white)")
    explorer._screen.pressed = [200, 200, 0]
    assert explorer.values["row_a"] > 200
    assert explorer.values["row_b"] == 70


def test_denoising_with_all_components_changes_nothing(coast):
    explorer = viz.explore_denoising(
        replace(coast.radiance, data=coast.radiance.data[200:280, 220:300])
    )
    assert_sound(explorer)
    assert len(set(re.findall(r"[\d.]+%", explorer.frame(components=100).text))) == 1


def test_the_explorers_of_unmixing():
    alps = datasets.simulated_alps()
    assert_sound(viz.explore_hull(alps.avhrr))
    gappy = np.where(np.arange(100) == 0, np.nan, alps.snow)
    transect = viz.explore_transect({"a": gappy, "$b$": alps.snow / 2}, alps.elevation)
    assert_sound(transect)
    assert f"a {alps.snow[:, 9].mean():.2f}" in transect.frame(top=9, bottom=9).text
    assert "no clear pixel" in transect.frame(top=0, bottom=0).text
    mixture = viz.explore_mixture([0.5, 0.7], [1, 1], {"a": [0, 0], "b": [0, 0.4]}, [630, 860])
    assert_sound(mixture)
    assert mixture.frame(fraction=0.5, ground="b").text.endswith("RMS 0.000")


def test_the_explorers_of_shape():
    library = datasets.simulated_valley().library
    brightness = viz.explore_brightness(library)
    assert_sound(brightness)
    distance, angle = brightness.frame(brightness=0.6).text.splitlines()
    assert (distance[-4:], angle[-4:]) == ("soil", "clay")
    shoulders = viz.explore_shoulders(library, (2100, 2270))
    assert_sound(shoulders)
    assert re.search(r"at 220\d nm", shoulders.frame().text)
    assert "apart" in shoulders.frame(left=5, right=5).text


def test_the_explorers_of_leaves():
    leaves = datasets.simulated_leaves(30)
    nm, data = leaves.wavelengths[::-20], leaves.data[:, ::-20]
    indices = viz.explore_indices(data, nm, leaves.table["water"])
    assert_sound(indices)
    assert len(set(re.findall(r"r² = ([\d.]+),", indices.frame().text))) == 1
    indices._screen.pressed = [110, 40, 0]  # the top left
    assert indices.values["a"] > 80 > 20 > indices.values["b"]
    assert_sound(
        viz.explore_derivative(
            leaves[0][:400], np.linspace(0.1, 0.3, 400), leaves.wavelengths[:400]
        )
    )


def test_the_explorers_of_the_erts_programs():
    early, late = datasets.simulated_farmland(), datasets.simulated_farmland(later=True)
    assert_sound(viz.explore_spatial(early.cube, truth=early.truth))
    moved = replace(early.cube, data=np.roll(early.cube.data, (-3, 5), (0, 1)))
    registration = viz.explore_registration(early.cube, moved)
    assert_sound(registration)
    assert re.search(r": (9\d|100)% of the moving", registration.frame(down=3, right=-5).text)
    found = change.detect(early.cube, late.cube)
    threshold = viz.explore_change(found, truth=early.truth != late.truth)
    assert_sound(threshold)
    assert f"{found.changed.mean():.1%}" in threshold.frame().text


def test_a_click_finds_the_pixel_that_is_drawn_there():
    cube = datasets.indian_pines()
    data = cube.data[:12, :20].copy()
    data[3, 17] = np.nan
    explorer = viz.explore_pixels(replace(cube, data=data))
    y, x = np.nonzero((explorer.frame().picture[:, :400] == 176).all(axis=-1))
    explorer._screen.pressed = [np.median(x), np.median(y), 0]
    assert explorer.values == {"row": 3, "column": 17}
    explorer._screen.pressed = [830, 5, 1]
    assert "Row 3, column 17: no data" in explorer._screen.description


def test_threshold_sliders_start_on_the_table_and_report_areas(lake, scene):
    explorer = viz.explore_thresholds(scene, truth=lake.truth)
    assert explorer.values == cryosphere.THRESHOLDS
    for control in explorer._controls.values():  # else the browser would round it
        steps = (control.value - control.min) / control.step
        assert steps == pytest.approx(round(steps))
    classes = cryosphere.classify(scene, scene.wavelengths, thresholds={"7b": 99})
    text = explorer.frame(**{"7b": 99}).text
    assert f"ice {np.sum(classes == 3) * 0.0009:.1f}" in text
    assert f"{np.mean(classes == lake.truth):.1%}" in text


def test_the_objective_falls_at_every_move(scene):
    explorer = viz.explore_lloyd(scene, seed=5)
    texts = [explorer.frame(move=m).text for m in range(1, explorer._controls["move"].max + 1)]
    objective = [float(text.split("J = ")[1].replace(",", "")) for text in texts]
    assert objective == sorted(objective, reverse=True)
    final = clustering.kmeans(scene, 5, seed=5, start="random", tries=1)
    assert objective[-1] == pytest.approx(final.inertia, abs=0.06)


def test_an_error_in_a_frame_is_shown(scene):
    explorer = viz.explore_bands(scene)

    def fail(band):
        raise ValueError("<script>$x$")

    explorer._draw = fail
    with pytest.raises(ValueError, match="script"):
        explorer.set(band=0)
    assert explorer._screen.description == "Could not draw this: <script>$x$"


def test_unknown_controls_and_values(scene):
    explorer = viz.explore_bands(scene)
    with pytest.raises(ValueError, match="choose from band"):
        explorer.set(nm=3)
    with pytest.raises(ValueError, match="cannot be set to 99"):
        explorer.set(band=99)
