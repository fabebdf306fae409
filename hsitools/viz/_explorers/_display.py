"""Put widgets into a cell's output, on ipywidgets 7 and 8, in Jupyter and in Colab."""

from __future__ import annotations

from typing import Any

import anywidget
import ipywidgets as widgets

_WIDGET = "application/vnd.jupyter.widget-view+json"


def cell_output(box: widgets.Widget, screen: anywidget.AnyWidget, *, png: str, text: str) -> Any:
    """Give what ``_repr_mimebundle_`` must return to show some widgets, or else a still picture.

    Parameters
    ----------
    box : widget
        The widget to show. It may be `screen` itself.
    screen : AnyWidget
        Any custom widget inside `box`.
    png, text : str
        What a reader who has no kernel sees. The picture is in base64.
    """
    # ipywidgets 7, which Colab has, offers no method that gives this entry.
    view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    data = {_WIDGET: view, "image/png": png, "text/plain": text}
    # Colab draws a custom widget only if the output's metadata names its custom widget manager.
    # In Colab, anywidget enables that manager and names it. Anywhere else there is no metadata.
    _, metadata = anywidget.AnyWidget._repr_mimebundle_(screen) or (None, None)
    return (data, metadata) if metadata else data
