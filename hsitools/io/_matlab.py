"""MATLAB files up to version 7."""

from pathlib import Path
from typing import Any


def read_variables(path: Path) -> dict[str, Any]:
    """Give every variable of a file, by name."""
    from scipy.io import loadmat

    with path.open("rb") as file:
        try:
            variables = loadmat(file)
        except NotImplementedError:
            raise ValueError(f"{path} is of version 7.3: save it again with -v7") from None
        except Exception as error:  # SciPy has no one error for a damaged file
            raise ValueError(f"{path} is not a MATLAB file, or is damaged ({error})") from error
    return {name: value for name, value in variables.items() if not name.startswith("__")}
