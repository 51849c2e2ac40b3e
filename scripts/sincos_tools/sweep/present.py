"""A sweep as a table and as a picture."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from sincos_tools.markdown import markdown_table
from sincos_tools.pictures import GREEN, ORANGE, RED, panels
from sincos_tools.sweep.measure import LAWS, Point

_OUTCOMES = {"settles": (GREEN, "o"), "still settling": (ORANGE, "."), "never settles": (RED, "x")}


def _by_law(points: Sequence[Point]) -> dict[str, list[Point]]:
    names = dict.fromkeys(point.law for point in points)
    return {name: [point for point in points if point.law == name] for name in names}


def _usual_size(points: Sequence[Point]) -> list[Point]:
    size = min({point.size for point in points}, key=lambda size: abs(size - 1))
    return [point for point in points if point.size == size]


def _margin(name: str, points: Sequence[Point]) -> str:
    """The limit of stability, apart from the signals that no rate can learn."""
    signals = {(point.samples_per_line, point.size) for point in points}
    learned = {(point.samples_per_line, point.size) for point in points if point.stable}
    judged = [point for point in points if (point.samples_per_line, point.size) in learned]
    rates = {point.rate for point in judged}
    safe = rates - {point.rate for point in judged if not point.stable}
    text = "No one rate is stable throughout."
    if safe:
        text = f"The highest rate that is stable throughout is {max(safe)}"
        text += f"; the default is {LAWS[name].default_rate}."
    if hopeless := sorted(signals - learned):
        listed = ", ".join(f"size {size:g} at {pace:g} samples per line" for pace, size in hopeless)
        text += f" That leaves out what no swept rate learns: {listed}."
    return text


def _span(values: Sequence[float], digits: int) -> str:
    return " to ".join(dict.fromkeys(f"{value:.{digits}f}" for value in (min(values), max(values))))


def table(points: Sequence[Point]) -> str:
    """A row for each rate; a range in it spans the speeds."""
    parts = []
    for name, own in _by_law(points).items():
        rows = []
        for rate in sorted({point.rate for point in own}):
            every = [point for point in own if point.rate == rate]
            usual = _usual_size(every)
            settling = [point.settling for point in usual if point.settling is not None]
            noise = [point.noise for point in usual if point.noise is not None]
            rows.append(
                (
                    f"{rate} (default)" if rate == LAWS[name].default_rate else rate,
                    f"{len(settling)} of {len(usual)}",
                    _span(settling, 0) if settling else "",
                    _span(noise, 2) if noise else "",
                    f"{sum(point.stable for point in every)} of {len(every)}",
                )
            )
        header = ("rate", "speeds settled", "settling, lines", "RMS / floor", "stable runs")
        parts += [f"**{LAWS[name].title}.** {_margin(name, own)}", markdown_table(header, rows)]
    return "\n\n".join(parts)


def _curves(settling: Any, noise: Any, points: Sequence[Point]) -> None:
    paces = sorted({point.samples_per_line for point in points})
    colours = colormaps["viridis"](np.linspace(0, 0.9, len(paces)))
    for pace, colour in zip(paces, colours, strict=True):
        curve = [point for point in points if point.samples_per_line == pace]
        rates = [point.rate for point in curve]
        lines = [np.nan if point.settling is None else point.settling for point in curve]
        ratios = [np.nan if point.noise is None else point.noise for point in curve]
        settling.plot(rates, lines, ".-", color=colour)
        noise.plot(rates, ratios, ".-", color=colour, label=f"{pace:g}")
    settling.set_yscale("symlog", linthresh=1, subs=range(2, 10))
    settling.yaxis.set_major_formatter(ScalarFormatter())
    settling.set_ylabel("settling distance, lines")
    settling.set_ylim(bottom=1)
    noise.set_ylim(1, 1 + 1.5 * max(0.1, noise.get_ylim()[1] - 1))  # room for the legend
    noise.legend(
        title="samples per line",
        loc="upper left",
        fontsize=8,
        title_fontsize=8,
        ncols=3,
        frameon=False,
    )
    noise.set_ylabel("settled RMS error / floor")


def _region(panel: Any, points: Sequence[Point]) -> None:
    """A row for each speed; within it, one for each error size, the largest on top."""
    paces = sorted({point.samples_per_line for point in points})
    sizes = sorted({point.size for point in points})
    for outcome, (colour, marker) in _OUTCOMES.items():
        chosen = [point for point in points if _outcome(point) == outcome]
        heights = [
            paces.index(point.samples_per_line)
            + 0.7 * ((sizes.index(point.size) + 0.5) / len(sizes) - 0.5)
            for point in chosen
        ]
        rates = [point.rate for point in chosen]
        panel.plot(rates, heights, marker, color=colour, markersize=4.5, label=outcome)
    panel.set_yticks(range(len(paces)), [f"{pace:g}" for pace in paces])
    panel.set_ylabel("samples per line")
    panel.set_title(f"errors times {', '.join(f'{size:g}' for size in sizes)}, upward", fontsize=9)


def _outcome(point: Point) -> str:
    if point.settling is not None:
        return "settles"
    return "still settling" if point.stable else "never settles"


def picture(points: Sequence[Point]) -> Figure:
    laws = _by_law(points)
    figure, axes = panels(len(laws), 3, (12, 3.2 * len(laws) + 0.4), sharex="row")
    for (name, own), row in zip(laws.items(), axes, strict=True):
        _curves(row[0], row[1], _usual_size(own))
        _region(row[2], own)
        row[0].set_title(LAWS[name].title, loc="left", fontweight="bold", fontsize=11)
        rates = sorted({point.rate for point in own})
        for panel in row:
            panel.axvline(LAWS[name].default_rate, color="k", linestyle=":", linewidth=1)
            panel.set(xlabel="rate code", xticks=rates, xlim=(rates[0] - 0.5, rates[-1] + 0.5))
    figure.legend(*axes[0, 2].get_legend_handles_labels(), loc="outside upper right", ncols=3)
    return figure
