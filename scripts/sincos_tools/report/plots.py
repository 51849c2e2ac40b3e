"""The report's plots. Text from the capture never enters them, so they need no escaping."""

from base64 import b64encode
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from sincos_models.cores.formats import Fault
from sincos_models.signal.motion import Floats
from sincos_tools.pictures import BLUE, GREEN, GREY, ORANGE, PINK, RED, panels
from sincos_tools.replaying.findings import Findings
from sincos_tools.replaying.trace import LOCKED
from sincos_tools.replaying.wording import METHODS

_WIDTH = 10  # inches
_MOST_DOTS = 12_000
_MOST_BINS = 1024  # round the revolution
_STAGES = {"before": ORANGE, "after": BLUE}
_METHOD_COLOURS = {
    "design": RED,
    "as_recorded": GREY,
    "uncorrected": ORANGE,
    "ellipse_fit": PINK,
    "hec": GREEN,
    "ihec": BLUE,
}
_ESTIMATE_PANELS = (
    ("offset", ("offset_sin", "offset_cos")),
    ("amplitude", ("amplitude_sin", "amplitude_cos")),
    ("phase error (°)", ("phase_deg",)),
)


def data_url(figure: Figure) -> str:
    picture = BytesIO()
    figure.savefig(picture, format="png", dpi=130, metadata={"Software": None})
    return f"data:image/png;base64,{b64encode(picture.getvalue()).decode()}"


def _few(mask: Any) -> Any:
    chosen = np.flatnonzero(mask)
    return np.sort(np.random.default_rng(0).permutation(chosen)[:_MOST_DOTS])


def _dots(panel: Any, x: Floats, y: Floats, colour: str, label: str | None = None) -> None:
    panel.plot(x, y, ".", color=colour, markersize=1.5 if len(x) > 1000 else 4, label=label)


def _legend(panel: Any) -> None:
    panel.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=4,
        frameon=False,
        markerscale=6,
        borderaxespad=0,
    )


def _along_the_capture(panel: Any, findings: Findings) -> None:
    panel.set(xlabel="sample", xlim=(0, findings.trace.samples))
    panel.xaxis.set_major_formatter(EngFormatter())


def lissajous(findings: Findings) -> Figure:
    polar, shown = findings.quality.polar, _few(findings.quality.judged)
    figure, (axes,) = panels(1, len(polar) + 1, (_WIDTH, 3.5))
    circle = np.exp(2j * np.pi * np.linspace(0, 1, 200))
    for panel, (stage, (radius, angle)) in zip(axes, polar.items(), strict=False):
        points = radius[shown] * np.exp(2j * np.pi * angle[shown])
        panel.plot(circle.real, circle.imag, color=GREY, linewidth=0.8)
        _dots(panel, points.real, points.imag, _STAGES[stage])
        reach = float(np.clip(1.05 * radius[shown].max(), 1.2, 2))
        panel.set(title=stage, xlabel="cos", ylabel="sin", aspect="equal")
        panel.set(xlim=(-reach, reach), ylim=(-reach, reach))
        _dots(axes[-1], 360 * (angle[shown] % 1), 100 * (radius[shown] - 1), _STAGES[stage], stage)
    axes[-1].set(xlabel="angle in the line (°)", ylabel="radius residual (%)")
    axes[-1].set(xlim=(0, 360), xticks=range(0, 361, 90))
    _legend(axes[-1])
    return figure


def angle_errors(findings: Findings) -> Figure:
    figure, axes = panels(
        len(findings.errors), 1, (_WIDTH, 1.3 * len(findings.errors) + 0.5), sharex=True
    )
    picks, judged = findings.prepared.survey.picks, findings.judged
    shown = _few(findings.quality.usable if findings.reference else judged)
    for (panel,), (method, error) in zip(axes, findings.errors.items(), strict=True):
        panel.axvspan(*picks[judged][[0, -1]], color=GREY, alpha=0.2, linewidth=0)
        _dots(panel, picks[shown], error[shown], _METHOD_COLOURS[method])
        reach = 2 * np.quantile(np.abs(error[judged]), 0.99) + 1e-4
        panel.set(ylabel=f"{METHODS[method]} (°)", ylim=(-reach, reach))
    _along_the_capture(axes[-1, 0], findings)
    return figure


def _estimate_panels(x: Floats, estimates: dict[str, Floats]) -> tuple[Figure, Any]:
    figure, axes = panels(len(_ESTIMATE_PANELS), 1, (_WIDTH, 5), sharex=True)
    for (panel,), (label, names) in zip(axes, _ESTIMATE_PANELS, strict=True):
        for name, colour in zip(names, (BLUE, ORANGE) if len(names) > 1 else (GREEN,), strict=True):
            panel.plot(x, estimates[name], color=colour, linewidth=1.1, label=name[-3:])
        panel.set_ylabel(label)
        panel.ticklabel_format(axis="y", useOffset=False)
    _legend(axes[0, 0])
    return figure, axes[-1, 0]


def estimates_over_time(findings: Findings) -> Figure:
    picks = findings.prepared.survey.picks
    shown = _few(np.ones(len(picks)))
    estimates = {name: values[shown] for name, values in findings.estimates.items()}
    figure, bottom = _estimate_panels(picks[shown], estimates)
    _along_the_capture(bottom, findings)
    return figure


def estimates_over_revolution(findings: Findings, lines: int) -> Figure:
    trace, judged = findings.quality.trace, findings.quality.judged
    position = findings.quality.position[judged]
    if trace.config.lines == lines:  # the core's own count, which an index has homed
        position = trace.picked("out_line")[judged] + position % 1
    count = min(4 * lines + 60, _MOST_BINS)
    bins = np.minimum(position % lines * count / lines, count - 1).astype(np.int64)
    visits = np.bincount(bins, minlength=count)
    estimates = {
        name: np.bincount(bins, values[judged], count) / np.where(visits, visits, np.nan)
        for name, values in findings.estimates.items()
    }
    figure, bottom = _estimate_panels((np.arange(count) + 0.5) * 360 / count, estimates)
    bottom.set(xlabel="shaft angle (°)", xlim=(0, 360), xticks=range(0, 361, 45))
    return figure


def spectrum(ripples: dict[str, dict[str, Any]]) -> Figure:
    figure, ((panel,),) = panels(1, 1, (_WIDTH, 2.8))
    orders = np.arange(1, len(ripples["before"]["orders"]) + 2)
    for at, stage in enumerate(ripples):
        sizes = [*ripples[stage]["orders"], ripples[stage]["other"]]
        shift = 0.4 * (at - (len(ripples) - 1) / 2)
        bars = panel.bar(orders + shift, sizes, 0.38, color=_STAGES[stage], label=stage)
        panel.bar_label(bars, fmt="%.3f", fontsize=8)
    panel.set(xlabel="ripples per line", ylabel="amplitude (% of the radius)")
    panel.set_xticks(orders, [*map(str, orders[:-1]), "other"])
    panel.margins(x=0.02, y=0.12)
    _legend(panel)
    return figure


def time_line(findings: Findings) -> Figure:
    figure, ((top,), (bottom,)) = panels(2, 1, (_WIDTH, 4.2), sharex=True)
    trace, picks = findings.trace, findings.prepared.survey.picks
    shown = _few(np.ones(len(picks)))
    top.plot(picks[shown], findings.quality.position[shown], color=BLUE, linewidth=1.1)
    top.set_ylabel("position (lines)")
    rows = {"locked": LOCKED} | {str(kind.name).lower().replace("_", " "): kind for kind in Fault}
    width = trace.samples / len(trace.time_line)
    for row, mask in enumerate(rows.values()):
        edges = np.flatnonzero(np.diff(trace.time_line & int(mask) != 0, prepend=0, append=0))
        spans = [(first * width, (end - first) * width) for first, end in edges.reshape(-1, 2)]
        bottom.axhline(row, color=GREY, linewidth=0.4, zorder=0)
        bottom.broken_barh(spans, (row - 0.35, 0.7), color=GREEN if mask == LOCKED else RED)
    bottom.set(yticks=range(len(rows)), yticklabels=list(rows), ylim=(len(rows) - 0.5, -0.5))
    _along_the_capture(bottom, findings)
    return figure
