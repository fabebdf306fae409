"""The detectors beside spectral's, on the cube of `methods`. The window gets a corner of it."""

from functools import partial

import numpy as np
import spectral
from measure import heading, peak_megabytes, race, row, timed
from methods import scene

from hsitools import detection


def main() -> None:
    spectral.settings.show_progress = False
    data = scene()[0]
    target = data[15:25, 44:50].mean(axis=(0, 1), dtype=float)  # the steel towers
    jobs = [
        ("RX", "4×", "rx", data, {}),
        ("Matched filter", "", "matched_filter", data, {"target": target}),
        ("ACE", "", "ace", data, {"target": target}),
        ("RX, window (5, 21), 60 × 60 pixels", "10×", "rx", data[:60, :60], {"window": (5, 21)}),
    ]
    columns = "First call", "Time", "Peer", "Ratio", "Target", "Gap", "Peer's own gap", "Peak MB"
    heading("Detection", "Job", *columns)
    for name, aim, function, cube, options in jobs:
        ours, peer = (
            partial(getattr(owner, function), **options) for owner in (detection, spectral)
        )
        first, _ = timed(partial(ours, cube), 1)
        turns = race(partial(ours, cube), partial(peer, cube))
        (seconds, result), (peer_seconds, peer_result) = turns
        # Both gaps are to the peer's result in float64, in standard deviations of the scores.
        exact = peer(cube.astype(float))
        gaps = [np.abs(scores - exact).max() / exact.std() for scores in (result, peer_result)]
        assert gaps[0] < 1e-3, f"{name} differs from its peer by {gaps[0]:g}"
        times = (f"{value:.3f} s" for value in (first, seconds, peer_seconds))
        peak = peak_megabytes(partial(ours, cube))
        ratio = f"{peer_seconds / seconds:.1f}×"
        row(name, *times, ratio, aim, *(f"{gap:.1g}" for gap in gaps), f"{peak:.0f}")
