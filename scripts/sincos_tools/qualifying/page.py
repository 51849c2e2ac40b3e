"""A qualification as one HTML page that works offline."""

from importlib.resources import files

import numpy as np
from jinja2 import Environment, StrictUndefined
from matplotlib.figure import Figure

from sincos_models.signal.motion import Floats
from sincos_tools.pictures import BLUE, GREEN, ORANGE, RED, panels
from sincos_tools.qualifying.wording import HEADER, LEGEND, SIMULATORS, Summary, cells, findings
from sincos_tools.report.plots import data_url

_COLOURS = {"uncorrected": ORANGE, "sincos_hec": GREEN, "design": BLUE}
_POINTS = 100
_COLUMNS = 3


def render_page(summary: Summary, errors: dict[str, dict[str, Floats]]) -> str:
    template = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(template).render(
        summary=summary,
        simulator=SIMULATORS[summary["sim"]],
        header=HEADER,
        legend=LEGEND,
        cells=cells,
        findings=findings(summary),
        picture=data_url(_plot(summary, errors)),
    )


def _plot(summary: Summary, errors: dict[str, dict[str, Floats]]) -> Figure:
    columns = min(_COLUMNS, len(errors))
    rows = -(-len(errors) // columns)
    figure, axes = panels(rows, columns, (10, 0.6 + 1.9 * rows), sharey=True)
    for panel in axes.flat[len(errors) :]:
        panel.set_visible(False)
    curves = {}
    for panel, (name, methods) in zip(axes.flat, errors.items(), strict=False):
        outcome = summary["scenarios"][name]
        samples = outcome["samples"]
        starts = np.arange(_POINTS) * samples // _POINTS
        for method, error in methods.items():
            squares = np.add.reduceat(error**2, starts) / np.diff(starts, append=samples)
            label = summary["top"] if method == "design" else method
            (curves[method],) = panel.semilogy(
                starts, np.sqrt(squares), color=_COLOURS[method], label=label
            )
        if outcome["limit_deg"]:
            curves["limit"] = panel.hlines(
                outcome["limit_deg"], samples // 2, samples, RED, "dashed", label="limit"
            )
        panel.axvspan(samples // 2, samples, color="#f0f0ee", zorder=0)
        panel.set_title(name, fontsize="medium")
    figure.supxlabel("sample")
    figure.supylabel("RMS error (°)")
    figure.legend(handles=list(curves.values()), loc="outside upper right", ncols=4, frameon=False)
    return figure
