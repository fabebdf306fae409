"""The widget plumbing that every explorer shares: controls, a picture, a readout and a reset."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

import anywidget
import ipywidgets as widgets
import traitlets

from hsitools.viz._explorers._canvas import WIDTH
from hsitools.viz._explorers._display import cell_output
from hsitools.viz._explorers._png import as_png
from hsitools.viz._pictures import Picture

_LAYOUT = {
    "display": "grid",
    "grid_template_areas": '"picture picture" "controls controls" "readout reset"',
    "grid_template_columns": "minmax(0, 1fr) auto",
    "max_width": f"{WIDTH}px",
}


class Frame(NamedTuple):
    """What an explorer shows for one setting of its controls.

    Attributes
    ----------
    picture : ndarray of uint8
        The colour picture, (rows, columns, 3).
    text : str
        The readout below it.
    """

    picture: Picture
    text: str


class _Screen(anywidget.AnyWidget):
    """The picture and the readout. They are one widget, so that a frame is one message."""

    _esm = files("hsitools.viz._explorers").joinpath("picture.js").read_text("utf-8")
    # A choice slider's label can be typed over, but ignores what is typed.
    _css = (
        ".hsitools-choice .widget-readout { pointer-events: none; -webkit-user-modify: read-only }"
    )
    _css += ".hsitools-buttons { display: flex !important; flex-wrap: nowrap }"
    png = traitlets.Unicode().tag(sync=True)  # in base64, which a page can show at once
    description = traitlets.Unicode().tag(sync=True)
    size = traitlets.List(traitlets.Int()).tag(sync=True)
    clickable = traitlets.Bool().tag(sync=True)
    pressed = traitlets.List(traitlets.Float()).tag(sync=True, echo_update=False)


class Explorer:
    """Controls that redraw a picture. The ``explore_`` functions make them.

    `frame`, `set`, `reset` and `values` work without a browser.

    Parameters
    ----------
    draw : callable
        Takes the value of each control, by name, and gives the picture and the text to show.
    controls : dict of str to widget
        The sliders and buttons, under the names that `draw` takes.
    click : callable, optional
        Takes the x and y of a click on the picture, and gives new values for some controls.
    columns : int
        How many controls stand side by side.
    tabs : dict of str to list of str, optional
        The title of each tab, and the names of the controls on it. By default there are no tabs.
    """

    def __init__(
        self,
        draw: Callable[..., Frame],
        controls: Mapping[str, widgets.ValueWidget],
        *,
        click: Callable[[float, float], Mapping[str, Any]] | None = None,
        columns: int = 2,
        tabs: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        self._draw, self._controls, self._click = draw, dict(controls), click
        self._start, self._paused = self.values, False
        first = self.frame()
        self._screen = _Screen(size=first.picture.shape[1::-1], clickable=click is not None)
        self._screen.layout.display = "contents"  # the controls stand between its two parts
        self._show(first)

        # The browser holds back a control's changes until the kernel has dealt with the last
        # one, and then sends only the newest. So drawing here, at once, builds no queue.
        for control in self._controls.values():
            control.observe(self._redraw, "value")
        self._screen.observe(self._pressed, "pressed")
        reset = widgets.Button(description="Reset", layout={"width": "80px", "grid_area": "reset"})
        reset.on_click(lambda _: self.reset())
        grid = {"grid_template_columns": f"repeat({columns}, minmax(0, 1fr))"}
        groups = tabs.values() if tabs else [list(controls)]
        pages = [widgets.GridBox([controls[n] for n in names], layout=grid) for names in groups]
        panel = _tabbed(pages, tabs) if tabs else pages[0]
        panel.layout.grid_area = "controls"
        self._box = widgets.VBox([self._screen, panel, reset], layout=_LAYOUT)

    @property
    def values(self) -> dict[str, Any]:
        """The value of each control, by name."""
        return {name: control.value for name, control in self._controls.items()}

    def frame(self, **values: Any) -> Frame:
        """Give the `.picture` and `.text` for some values, without moving the controls.

        Parameters
        ----------
        **values : object
            A value for any control, by its name in `values`. The others stay as they are.
        """
        self._check_names(values)
        return self._draw(**(self.values | values))

    def set(self, **values: Any) -> None:
        """Move some controls, and redraw once.

        Parameters
        ----------
        **values : object
            The new value of any control, by its name in `values`.
        """
        self._check_names(values)
        self._paused = True
        try:
            for name, value in values.items():
                self._controls[name].value = value
        except traitlets.TraitError:
            raise ValueError(f"the control {name!r} cannot be set to {value!r}") from None
        finally:
            self._paused = False
            self._redraw()

    def reset(self) -> None:
        """Put every control back where it started."""
        self.set(**self._start)

    def _check_names(self, names: Iterable[str]) -> None:
        if unknown := [name for name in names if name not in self._controls]:
            raise ValueError(f"no control {unknown[0]!r}: choose from {', '.join(self._controls)}")

    def _pressed(self, change: Any) -> None:
        if self._click and (values := self._click(*change.new[:2])):
            self.set(**values)

    def _redraw(self, _change: Any = None) -> None:
        if self._paused:
            return
        try:
            self._show(self.frame())
        except Exception as error:
            # A notebook hides an observer's errors.
            self._screen.description = f"Could not draw this: {error}"
            raise

    def _show(self, frame: Frame) -> None:
        with self._screen.hold_sync():
            self._screen.png = base64.b64encode(as_png(frame.picture)).decode()
            self._screen.description = frame.text

    def _repr_mimebundle_(self, **_options: Any) -> Any:
        """Show the widgets, with a still picture for readers who have no kernel."""
        screen = self._screen
        return cell_output(self._box, screen, png=screen.png, text=screen.description)


def _tabbed(pages: Sequence[widgets.Widget], titles: Iterable[str]) -> widgets.Tab:
    tab = widgets.Tab(pages)
    for index, title in enumerate(titles):
        tab.set_title(index, title)  # ipywidgets 7 ignores a `titles` argument
    return tab


def _look(label: str, label_width: int) -> dict[str, Any]:
    style = {"description_width": f"{label_width}px"}
    return {"description": label, "style": style, "layout": {"width": "auto"}}


def slider(
    label: str, value: float, low: float, high: float, step: float = 1, *, label_width: int = 90
) -> widgets.ValueWidget:
    """Make a slider: of whole numbers, unless `step` is a float."""
    options = {"min": low, "max": high, "step": step, **_look(label, label_width)}
    if isinstance(step, int):
        return widgets.IntSlider(value, **options)
    decimals = len(f"{step:g}".partition(".")[2])
    return widgets.FloatSlider(value, readout_format=f".{decimals}f", **options)


def choice_slider(
    label: str, value: Any, options: Sequence[tuple[str, Any]]
) -> widgets.ValueWidget:
    """Make a slider over (text, value) pairs."""
    return widgets.SelectionSlider(options=options, value=value, **_look(label, 90)).add_class(
        "hsitools-choice"
    )


def buttons(label: str, options: Sequence[str]) -> widgets.ValueWidget:
    """Make a row of buttons, of which one is down: at first, the first."""
    look = _look(label, 90)
    look["style"]["button_width"] = "auto"
    return widgets.ToggleButtons(options=[(text, text) for text in options], **look).add_class(
        "hsitools-buttons"
    )


def pixel_sliders(shape: Sequence[int], start: Sequence[int] | None) -> dict[str, Any]:
    """Make the row and column sliders that a click moves. They start in the middle by default."""
    row, column = start or (shape[0] // 2, shape[1] // 2)
    return {
        "row": slider("row", row, 0, shape[0] - 1),
        "column": slider("column", column, 0, shape[1] - 1),
    }
