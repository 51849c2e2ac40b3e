"""`make diagrams`: redraw the datasheets' diagrams in docs/img."""

from pathlib import Path

from schemdraw import Drawing

from sincos_dev.diagrams import blocks, timing


def pictures() -> dict[str, bytes]:
    """Each diagram as SVG, by file name."""
    diagrams = {"learner": blocks.LEARNER, "supervisor": blocks.SUPERVISOR} | {
        f"{core}-{kind}": getattr(module, core.upper())
        for core in ("cordic", "hec", "ihec", "axi")
        for kind, module in {"block": blocks, "timing": timing}.items()
    }
    files = {}
    for name, diagram in diagrams.items():
        drawing = Drawing(canvas="svg", show=False)
        drawing.config(bgcolor="white", lw=1.2, margin=0.5, font="sans-serif")
        diagram.draw(drawing)
        files[f"{name}.svg"] = drawing.get_imagedata("svg")
    return files


if __name__ == "__main__":
    for name, picture in pictures().items():
        Path("docs/img", name).write_bytes(picture)
