"""The settings that `hsitools lab` gives to Jupyter."""

import json
import os
from unittest.mock import Mock

import pytest
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from jupyter_server.services.kernels.kernelmanager import MappingKernelManager
from traitlets.config import PyFileConfigLoader

from hsitools.course import _lab


def test_a_kernels_messages_are_sent_without_delay(monkeypatch):
    config = PyFileConfigLoader("jupyter_server_config.py", str(_lab._SETTINGS)).load_config()
    kind = config.ServerApp.kernel_websocket_connection_class
    monkeypatch.setattr(ZMQChannelsWebsocketConnection, "connect", lambda self: "connected")
    monkeypatch.setattr(kind, "websocket_handler", socket := Mock())
    assert kind().connect() == "connected"
    socket.set_nodelay.assert_called_once_with(True)


def test_the_page_ignores_what_jupyter_does_by_default_and_widgets_too():
    page = json.loads((_lab._SETTINGS / "labconfig/page_config.json").read_text("utf-8"))
    usual = MappingKernelManager().untracked_message_types
    requests = {kind for kind in usual if kind.endswith("_request")} - {"input_request"}
    assert set(page["untracked_message_types"]) == requests | {"comm_msg"}


def test_a_users_own_settings_come_first(monkeypatch, tmp_path):
    started = Mock(side_effect=InterruptedError)
    monkeypatch.setattr(os, "execve", started)
    monkeypatch.setattr("subprocess.Popen", lambda command, env: started(None, command, env))
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", "mine")
    with pytest.raises(InterruptedError):
        _lab.serve(tmp_path, browser=False, port=None)
    folders = started.call_args.args[2]["JUPYTER_CONFIG_PATH"]
    assert folders.split(os.pathsep) == ["mine", str(_lab._SETTINGS)]
