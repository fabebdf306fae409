"""Jupyter reads this file when its folder is on JUPYTER_CONFIG_PATH, as `hsitools lab` arranges.

It makes explorers follow the pointer. So does `labconfig/page_config.json`, which keeps JupyterLab
from redrawing its toolbar and its icon as "busy", and then as "idle", for each move of a slider.
"""

from __future__ import annotations

from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class SendAtOnce(ZMQChannelsWebsocketConnection):
    """Send a kernel's messages as they come.

    By default, a small message waits until the browser has acknowledged the one before it, which
    takes 40 ms or more (Nagle's algorithm). That is longer than most pictures take to draw.
    """

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)
        return super().connect()


if get_config := globals().get("get_config"):  # Jupyter provides it when it reads this file
    get_config().ServerApp.kernel_websocket_connection_class = SendAtOnce
