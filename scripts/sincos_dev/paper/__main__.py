"""Repeat the paper's experiments, and rewrite the plots and the table of docs/paper.md."""

import argparse
from pathlib import Path

from sincos_dev.pages import replace_section
from sincos_dev.paper import experiments, plots
from sincos_dev.paper.experiments import Tracks, middle_revolution
from sincos_models.judging.metrics import rms
from sincos_tools.markdown import markdown_table
from sincos_tools.pictures import save_png


def claims_table(forward: Tracks, backward: Tracks) -> str:
    rows = []
    for method in forward:
        out, back = middle_revolution(forward[method]), middle_revolution(backward[method])
        estimates = (f"{out.lag():+.3f}", f"{back.lag():+.3f}", f"{100 * out.ripple():.4f} %")
        if method == experiments.UNCORRECTED:
            estimates = ("", "", "")
        rows.append((method, *estimates, f"{rms(out.error):.3f}°"))
    header = ("method", "shift forward, lines", "shift backward, lines", "ripple", "RMS error")
    return markdown_table(header, rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m sincos_dev.paper", description=__doc__)
    parser.add_argument("--sim", choices=("verilator", "model"), default="verilator")
    parser.add_argument("--docs", type=Path, default=Path("docs"))
    arguments = parser.parse_args()
    sim, docs = arguments.sim, arguments.docs
    forward, backward = experiments.comparison(sim, 1), experiments.comparison(sim, -1)
    figures = {
        5: plots.figure_5(experiments.tracking(sim, 1), experiments.tracking(sim, -1)),
        6: plots.figure_6(experiments.motor_bench(sim, 1), experiments.motor_bench(sim, -1)),
        8: plots.figure_8(forward),
        9: plots.figure_9(forward),
    }
    (docs / "img").mkdir(exist_ok=True)
    for number, figure in figures.items():
        save_png(figure, docs / "img" / f"paper-{number}.png")
    table = claims_table(forward, backward)
    replace_section(docs / "paper.md", "claims", f"{table}\n\nThe cores ran on `{sim}`.")
    print(f"{table}\n\nPlots and table: {docs / 'paper.md'}")


if __name__ == "__main__":
    main()
