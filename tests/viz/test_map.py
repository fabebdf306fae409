"""Maps for a report: the picture is in its place, the bar is as long as it says, north is north."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar
from rasterio import warp

from hsitools import Cube, viz

GRIDS = {
    "edge of a UTM zone": ("EPSG:32633", (30, 0, 250000, 0, -30, 7800000)),
    "rotated, in feet": ("EPSG:2263", (80, 60, 1e6, 60, -80, 2e5)),
    "degrees": ("EPSG:4326", (0.001, 0, 10, 0, -0.001, 63)),
    "web Mercator": ("EPSG:3857", (50, 0, 1e6, 0, -50, 8.4e6)),
    "Antarctic": ("EPSG:3031", (100, 0, 1e6, 0, -100, -1e6)),
    "centimetres": ("EPSG:32755", (0.02, 0, 5e5, 0, 0.02, 6e6)),
}


@pytest.fixture
def ax():
    yield plt.subplots(figsize=(4, 4), dpi=50)[1]
    plt.close("all")


def cube(crs="EPSG:32633", transform=(30, 0, 4e5, 0, -30, 6e6)):
    data = np.random.default_rng(0).random((20, 30, 3))
    return Cube(data, [450, 560, 660], crs=crs, transform=transform)


def on_ground(crs, start, end):
    """Give the metres east and north between two map points, by PROJ's equidistant projection."""
    (longitude,), (latitude,) = warp.transform(crs, "EPSG:4326", [start[0]], [start[1]])
    local = f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +datum=WGS84"
    return np.ravel(warp.transform(crs, local, [end[0]], [end[1]]))


@pytest.mark.parametrize(("crs", "transform"), GRIDS.values(), ids=GRIDS)
def test_position_scale_and_north(crs, transform, ax):
    labels = np.zeros((20, 30), int)
    labels[8:12, 20:24] = 1
    viz.show_map(labels, cube(crs, transform), ax=ax, colors={"a": "blue", "b": "red"})
    ax.figure.canvas.draw()
    a, b, c, d, e, f = transform
    x, y = ax.transData.transform((22 * a + 10 * b + c, 22 * d + 10 * e + f)).astype(int)
    assert np.array(ax.figure.canvas.buffer_rgba())[-y, x].tolist() == [255, 0, 0, 255]

    def walk(across, up):
        """Give the ground that a line on the screen covers, from the middle of the map."""
        middle = ax.transAxes.transform((0.5, 0.5))
        return on_ground(crs, *ax.transData.inverted().transform([middle, middle + (across, up)]))

    (bar,) = ax.findobj(AnchoredSizeBar)
    number, unit = bar.txt_label.get_text().split()
    width = bar.size_bar.get_children()[0].get_window_extent().width
    metres = float(number) * {"m": 1, "km": 1000}[unit]
    assert np.hypot(*walk(width, 0)) == pytest.approx(metres, rel=0.002)
    assert np.hypot(*walk(0, width)) == pytest.approx(metres, rel=0.005)

    (arrow,) = ax.findobj(lambda artist: artist.get_gid() == "north")
    tip, _, notch = arrow.get_xy()[:3]
    assert np.degrees(np.arctan2(*walk(*(tip - notch)))) == pytest.approx(0, abs=0.2)


def test_the_bar_of_a_large_map_says_where_it_holds(ax):
    viz.show_map(cube("EPSG:4326", (12, 0, -180, 0, -9, 90)), ax=ax)
    assert ax.findobj(AnchoredSizeBar)[0].txt_label.get_text() == "10000 km at the centre"


def test_legends_and_colour_bars(ax):
    scene = cube()
    labels = np.where(scene.band(450) > 0.5, 40, -1)
    viz.show_map(labels, scene, ax=ax, missing="cloud")
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["40", "cloud"]
    viz.show_map(scene.with_data(scene.band(450)), label="NDVI", limits=(0, 2))
    (bar,) = plt.gcf().axes[0].child_axes
    assert (bar.get_ylabel(), bar.get_ylim()) == ("NDVI", (0, 2))
    viz.show_map(scene)
    np.testing.assert_array_equal(plt.gca().images[0].get_array(), viz.composite(scene))


def test_a_missing_pixel_of_a_picture_is_grey_as_in_a_composite(ax):
    scene = cube()
    scene.data[3, 4, 1] = np.nan
    viz.show_map(scene.data, scene, ax=ax)
    drawn = ax.images[0].get_array()
    np.testing.assert_allclose(255 * drawn[3, 4], viz.composite(scene)[3, 4])
    np.testing.assert_array_equal(drawn[4:], scene.data[4:])
    assert np.isnan(scene.data[3, 4, 1])


@pytest.mark.parametrize(("count", "words"), [(12, 16), (44, 3)])
def test_a_large_legend_leaves_room_for_the_map(count, words):
    colors = {f"{'wood ' * words}{code}": "green" for code in range(count)}
    viz.show_map(np.zeros((20, 30), int), cube(), colors=colors)
    ax, figure = plt.gca(), plt.gcf()
    figure.canvas.draw()
    assert [" ".join(text.get_text().split()) for text in ax.get_legend().texts] == list(colors)
    assert figure.bbox.count_contains(ax.get_legend().get_window_extent().corners()) == 4
    assert ax.bbox.width > 4 * figure.dpi


def test_a_legend_is_not_left_out_in_silence(ax):
    with pytest.warns(UserWarning, match="100 classes are too many"):
        viz.show_map(np.arange(600).reshape(20, 30) % 100, cube(), ax=ax)


def test_refusals():
    scene, band = cube(), cube().band(450)
    cases = [
        ((band,), "the image has no map position.*show_map\\(labels, cube\\)"),
        ((band, cube(None, None)), "the cube has no map position"),
        ((band, cube(None)), "no projection"),
        ((band[1:], scene), r"shape \(19, 30\)"),
        ((cube(transform=(30, 0, 0, 0, -30, 0)), scene), "different grids"),
        ((np.zeros((20, 30, 5)), scene), "give a map, a picture or a Cube"),
    ]
    for arguments, words in cases:
        with pytest.raises(ValueError, match=words):
            viz.show_map(*arguments)
    assert not plt.get_fignums()
