"""The look of the plots that the demo, the sweep and the docs share."""

from io import BytesIO
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from PIL import Image

from sincos_tools.atomic import atomic_output

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, PINK, RED = "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00"
GREY = "#b0b0b0"


def panels(
    rows: int, columns: int, size: tuple[float, float], **sharing: Any
) -> tuple[Figure, Any]:
    """A figure of `size` inches, and its axes by row and column."""
    figure = Figure(figsize=size, layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, **sharing)
    for panel in axes.flat:
        panel.spines[["top", "right"]].set_visible(False)
        panel.margins(x=0)
    return figure, axes


def save_png(figure: Figure, path: Path) -> None:
    """With a palette, which makes the file about a quarter of the size."""
    rendered = BytesIO()
    figure.savefig(rendered, format="png", dpi=90)
    picture = Image.open(rendered).convert("RGB").quantize(96, Image.Quantize.MAXCOVERAGE)
    with atomic_output(path) as file:
        picture.save(file, format="png", optimize=True)
