"""A progress bar for work that takes long enough to need one."""

from typing import Any

_LARGE = 2_000_000  # pixels


def progress_bar(total: int, label: str, show: bool | None, pixels: int) -> Any:
    """Give a tqdm bar of `total` steps. If `show` is None, it appears only for many pixels."""
    from tqdm import tqdm

    return tqdm(total=total, desc=label, disable=not (pixels >= _LARGE if show is None else show))
