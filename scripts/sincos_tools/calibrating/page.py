"""A calibration as one HTML page that works offline."""

from pathlib import PurePath

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from sincos_tools.calibrating.findings import Findings, table_name
from sincos_tools.calibrating.wording import METHODS, facts
from sincos_tools.pictures import BLUE, ORANGE, PINK, panels
from sincos_tools.report.page import render
from sincos_tools.report.plots import data_url

_STAGES = {
    "before": ("as recorded", ORANGE),
    "ellipse": ("the ellipse alone", PINK),
    "after": ("calibrated", BLUE),
}
_MOST_DOTS = 6000


def render_page(findings: Findings) -> str:
    summary = findings.summary
    return render(
        "calibrating/page.html",
        summary=summary,
        title=PurePath(summary["captures"][0]["name"]).name,
        facts=facts(summary),
        methods=METHODS,
        pictures={table_name(p): data_url(_plot(findings, p)) for p in findings.curves.fits},
    )


def _plot(findings: Findings, period: int) -> Figure:
    """The held-out error over the period and, if that part covers it, by order."""
    name, trial = table_name(period), findings.trial
    orders = findings.summary["tables"][name]["held_out_deg"]
    figure, axes = panels(2 if orders else 1, 1, (10, 5.6 if orders else 3))
    shown = np.random.default_rng(0).permutation(len(trial.place))[:_MOST_DOTS]
    for number, (stage, (label, colour)) in enumerate(_STAGES.items()):
        error = trial.errors[findings.stages[stage]][shown]
        for other in findings.curves.fits.keys() - {period} if stage != "after" else ():
            error = error - 360 * findings.curves.error(other)(trial.place[shown])
        axes[0, 0].plot(trial.place[shown] % period, error, ".", c=colour, ms=2, label=label)
        if orders:
            at = np.arange(1, len(orders[stage]) + 1) + 0.28 * (number - 1)
            axes[1, 0].bar(at, orders[stage], 0.28, color=colour, log=True)
    where = "lines from the index" if period > 1 else "place in the line"
    axes[0, 0].set(xlabel=where, ylabel="error (°)", xlim=(0, period))
    axes[0, 0].legend(
        loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False, markerscale=6
    )
    if orders:
        top = 2 * max(0.01, *map(max, orders.values()))
        axes[1, 0].set(xlabel=f"order per {name}", ylabel="amplitude (°)", ylim=(1e-3, top))
        axes[1, 0].xaxis.set_major_locator(MaxNLocator(16, integer=True))
    return figure
