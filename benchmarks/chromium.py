"""Drive headless Chromium through its DevTools protocol, and ask it to report nothing.

A test tool such as Playwright has the browser copy out every message of the page. With a picture
in each, that work alone would slow an explorer down.
"""

import json
import os
import shutil
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import websocket  # it comes with JupyterLab

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
FLAGS = (
    "--headless --remote-debugging-port=0 --no-first-run --disable-sync --disable-quic "
    "--disable-background-networking --disable-component-update --disable-extensions"
)


class Page:
    """One tab, of 1280 × 900 pixels."""

    def __init__(self, address: str) -> None:
        self._socket = websocket.create_connection(
            address,
            timeout=300,
            suppress_origin=True,
            skip_utf8_validation=True,
            http_no_proxy=["127.0.0.1"],
        )
        self._count = 0
        screen = {"width": 1280, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.ask("Emulation.setDeviceMetricsOverride", **screen)
        self.ask("Emulation.setFocusEmulationEnabled", enabled=True)
        self.ask("Page.enable")

    def tell(self, method: str, **params: Any) -> None:
        """Send a command, and do not wait for it."""
        self._count += 1
        self._socket.send(json.dumps({"id": self._count, "method": method, "params": params}))

    def ask(self, method: str, **params: Any) -> Any:
        """Send a command, and give its result."""
        self.tell(method, **params)
        while (reply := json.loads(self._socket.recv())).get("id") != self._count:
            if reply.get("method") == "Page.javascriptDialogOpening":  # "Leave this page?"
                accept = {"method": "Page.handleJavaScriptDialog", "params": {"accept": True}}
                self._socket.send(json.dumps({"id": 0} | accept))
        if "error" in reply:
            raise SystemExit(f"Chromium refused {method}: {reply['error']}")
        return reply["result"]

    def evaluate(self, code: str) -> Any:
        reply = self.ask("Runtime.evaluate", expression=code, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in reply:
            raise SystemExit(reply["result"].get("description"))
        return reply["result"].get("value")

    def mouse(self, action: str, x: float, y: float) -> None:
        """Press, move or release the left button. Like a hand, it does not wait for the page."""
        button = {"button": "left", "buttons": int(action != "Released"), "clickCount": 1}
        self.tell("Input.dispatchMouseEvent", type=f"mouse{action}", x=x, y=y, **button)


@contextmanager
def new_page() -> Iterator[Page]:
    program = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if not program:
        raise SystemExit("there is no Chromium or Chrome on PATH, and CHROMIUM is not set")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [program, *FLAGS.split(), f"--user-data-dir={profile}", "about:blank"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # Chromium has no sandbox for root
            command.append("--no-sandbox")
        browser = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        try:
            yield Page(_first_tab(Path(profile, "DevToolsActivePort")))
        finally:
            browser.terminate()
            browser.wait(60)


def _first_tab(port_file: Path) -> str:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        time.sleep(0.1)
        if port_file.exists() and (lines := port_file.read_text().split()):
            with direct.open(f"http://127.0.0.1:{lines[0]}/json") as reply:
                tabs = [target for target in json.load(reply) if target["type"] == "page"]
            if tabs:
                return tabs[0]["webSocketDebuggerUrl"]
    raise SystemExit("Chromium did not start within a minute")
