"""Start JupyterLab on a folder of lessons."""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

from hsitools.course._editions import lessons
from hsitools.datasets import data_folder

_SETTINGS = Path(__file__).with_name("lab_settings")


def serve(folder: Path, *, browser: bool, port: int | None) -> int:
    """Run JupyterLab on loopback, with its token, until it is shut down. Give its exit code."""
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--ServerApp.ip=127.0.0.1",
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{lessons()[0].name}",
        # Nothing should wait for a network that a classroom may not have.
        f"--LabApp.app_settings_dir={_SETTINGS}",
        "--LabApp.extension_manager=readonly",
    ]
    if not browser:
        command.append("--no-browser")
    if port is not None:
        command.append(f"--ServerApp.port={port}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
        command.append("--allow-root")
    config_folders = filter(None, [os.environ.get("JUPYTER_CONFIG_PATH"), str(_SETTINGS)])
    environment = os.environ | {
        "JUPYTER_CONFIG_PATH": os.pathsep.join(config_folders),  # the user's own come first
        "HSITOOLS_DATA": str(data_folder()),  # absolute, since kernels start in other folders
        "JUPYTER_PREFER_ENV_PATH": "1",  # this Python's kernel, not a user's of the same name
    }
    sys.stdout.flush()
    if os.name == "posix":
        os.execve(sys.executable, command, environment)  # so that signals reach Jupyter itself
    with subprocess.Popen(command, env=environment) as server:
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:  # Jupyter gets it too, and shuts its kernels down
                continue
