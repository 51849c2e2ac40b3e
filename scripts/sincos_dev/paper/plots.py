"""Draw the experiments as the paper does."""

from typing import Any

from matplotlib.figure import Figure

from sincos_dev.paper import experiments as runs
from sincos_dev.paper.experiments import Tracks
from sincos_models.signal.presets import BENCH, PAPER
from sincos_tools.pictures import BLUE, GREEN, GREY, panels

_PARAMETERS = {"offset A": 0, "offset B": 2, "amplitude A": 1, "amplitude B": 3}
_PAIRS = {
    "As published, in floating point": (runs.PAPER_HEC, runs.PAPER_IHEC),
    "The cores, with default settings": (runs.CORE_HEC, runs.CORE_IHEC),
}
_DEFECT = (0.134, 0.153)  # revolutions around the bench signal's first defect


def _course(panel: Any, row: int, lines: int, tracks: Tracks) -> None:
    """One parameter: its true course and two estimates of it."""
    first = next(iter(tracks.values()))
    panel.plot(first.position / lines, first.true[row], "k", linewidth=2.2, label="true")
    for (label, track), colour in zip(tracks.items(), (BLUE, GREEN), strict=True):
        panel.plot(track.position / lines, track.estimated[row], colour, linewidth=1, label=label)


def _courses(columns: dict[str, Tracks], lines: int, zoom: bool = False) -> Figure:
    rows = _PARAMETERS | ({"offset A, one defect": 0} if zoom else {})
    figure, axes = panels(len(rows), len(columns), (11, 1.7 * len(rows) + 0.8), sharey="row")
    for column, (title, tracks) in zip(axes.T, columns.items(), strict=True):
        for panel, row in zip(column, rows.values(), strict=True):
            _course(panel, row, lines, tracks)
        column[0].set_title(title)
        column[-1].set_xlabel("revolutions")
        if zoom:
            column[-1].set(xlim=_DEFECT, ylim=(0.005, 0.033))
    for panel, name in zip(axes[:, 0], rows, strict=True):
        panel.set_ylabel(name)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def _both_ways(forward: Tracks, backward: Tracks) -> dict[str, Tracks]:
    return {name: {"forward": forward[name], "backward": backward[name]} for name in forward}


def figure_5(forward: Tracks, backward: Tracks) -> Figure:
    return _courses(_both_ways(forward, backward), PAPER.lines)


def figure_6(forward: Tracks, backward: Tracks) -> Figure:
    return _courses(_both_ways(forward, backward), BENCH.lines, zoom=True)


def _methods(tracks: Tracks) -> dict[str, Tracks]:
    return {
        title: {"HEC": tracks[hec], "IHEC": tracks[ihec]} for title, (hec, ihec) in _PAIRS.items()
    }


def figure_8(tracks: Tracks) -> Figure:
    return _courses(_methods(tracks), PAPER.lines)


def figure_9(tracks: Tracks) -> Figure:
    figure, axes = panels(1, len(_PAIRS), (11, 3.6), sharey=True)
    for panel, (title, pair) in zip(axes[0], _methods(tracks).items(), strict=True):
        curves = {runs.UNCORRECTED: tracks[runs.UNCORRECTED], **pair}
        for (label, track), colour in zip(curves.items(), (GREY, BLUE, GREEN), strict=True):
            panel.plot(track.position / PAPER.lines, track.error, colour, linewidth=1, label=label)
        panel.set(title=title, xlabel="revolutions")
    axes[0, 0].set_ylabel("angle error, electrical degrees")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure
