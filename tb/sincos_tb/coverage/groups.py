"""Calling a group with a label for each of its axes counts one hit of their cross.

A group stands in the module of this package that finds its bins. Those here are counted by tests.
"""

import json
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from cocotb_coverage.coverage import CoverCross, CoverPoint, coverage_db, coverage_section

Counts = dict[str, dict[str, int]]  # hits by group and bin

_GROUPS: list[str] = []


class Group:
    """`impossible` lists crosses that cannot happen, with None for any label."""

    def __init__(
        self, name: str, impossible: Sequence[tuple[str | None, ...]] = (), **axes: Sequence[str]
    ) -> None:
        points = [
            CoverPoint(
                f"{name}.{axis}", xf=lambda hit, number=number: hit[number], bins=list(labels)
            )
            for number, (axis, labels) in enumerate(axes.items())
        ]
        cross = CoverCross(f"{name}.cross", [f"{name}.{axis}" for axis in axes], list(impossible))
        self._name = name
        self._axes = axes
        self._sample = coverage_section(*points, cross)(lambda labels: None)
        _GROUPS.append(name)

    def __call__(self, *labels: str) -> None:
        for label, known in zip(labels, self._axes.values(), strict=True):
            if label not in known:
                raise ValueError(f"{self._name} has no bin {label!r}")
        self._sample(labels)


CORES = ("hec", "ihec")
DIRECTIONS = ("forward", "backward")
QUADRANTS = ("quadrant 1", "quadrant 2", "quadrant 3", "quadrant 4")

supervisor = Group("supervisor", state=("acquiring", "tracking", "suspect", "reacquire"))
outlier = Group("outlier", kind=("spike", "jump"))
block_length = Group("block_length", samples=("1", "2", "4", "8", "16", "32", "64"))
level_guard = Group(
    "level_guard",
    state=("released by tolerance", "released by error", "held by the bound", "held by a slope"),
)
schedule = Group("schedule", state=("boost", "faster", "stays", "slower", "unsteady", "settled"))
handover = Group("handover", state=("averaging", "table active", "drifting"))
channel_delay = Group(
    "channel_delay",
    state=("trains forward", "trains backward", "at its limit", "ramping", "training"),
)
serial_frame = Group(
    "serial_frame",
    protocol=("BiSS", "SSI"),
    rate=("slowest", "between", "fastest"),
    ending=("MA high", "MA low", "further clocks", "aborted high", "aborted low"),
)
conversion = Group(
    "conversion",
    adc=("ADS8354", "AD7380"),
    pace=("fastest", "set rate", "trigger", "trigger too soon"),
)
crossing = Group("crossing", writer=("slower", "alike", "faster", "too fast", "stopped in reset"))
image = Group(
    "image",
    content=(
        *("whole", "erased", "no flash", "a wrong bit", "cut short", "other data"),
        *("another build", "an absent register"),
    ),
)
encoder_start = Group("encoder_start", flash=("restored", "blank", "damaged", "unsuited"))
encoder_input = Group("encoder_input", adc=("free-running", "triggered", "parallel"))
encoder_interruption = Group("encoder_interruption", samples=("overdue", "dropped"))
filtered = Group(
    "filter",
    sample=("spike", "first of a step", "smoothed", "leaves the loop"),
    loop=("forward", "backward"),
)
frame = Group(
    "frame",
    beat=("only", "first", "inner", "last"),
    event=("taken", "stalled", "new length", "reset"),
)
electrical = Group(
    "electrical",
    lines=("one line", "several"),
    place=("known", "no index", "count doubtful", "no signal", "stalled"),
)


def counts() -> Counts:
    """Every bin of every module here, with the hits that this process has counted."""
    for module in iter_modules([str(Path(__file__).parent)]):
        import_module(f"{__package__}.{module.name}")
    return hits(at_least=0)


def hits(at_least: int = 1) -> Counts:
    return {
        name: {
            ", ".join(labels): count
            for labels, count in coverage_db[f"{name}.cross"].detailed_coverage.items()
            if count >= at_least
        }
        for name in _GROUPS
    }


def save(path: Path) -> None:
    path.write_text(json.dumps(hits()))
