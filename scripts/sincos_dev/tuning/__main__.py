"""Rewrite the plot and the tables of `make sweep`. Run from the top of the checkout."""

from pathlib import Path

from sincos_dev.pages import replace_section
from sincos_dev.tuning.blind_spots import blind_spots
from sincos_tools.markdown import markdown_table
from sincos_tools.pictures import save_png
from sincos_tools.sweep import measure, present


def main(docs: Path = Path("docs")) -> None:
    points = measure.sweep()
    save_png(present.picture(points), docs / "img" / "sweep.png")
    replace_section(docs / "benchmarks.md", "sweep", present.table(points))
    rows = [
        (name, f"{before:.2f}°", f"{after:.2f}°", f"{100 * residual:.2f} %")
        for name, (before, after, residual) in blind_spots().items()
    ]
    header = ("signal", "uncorrected", "after HEC", "radius residual")
    replace_section(docs / "learning.md", "blind spots", markdown_table(header, rows))
    print(f"Plot and tables: {docs}")


if __name__ == "__main__":
    main()
