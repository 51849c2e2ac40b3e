"""The bins. Calling a group with a label for each of its axes counts one hit of their cross."""

import json
from collections.abc import Sequence
from pathlib import Path

from cocotb_coverage.coverage import CoverCross, CoverPoint, coverage_db, coverage_section

from sincos_models.cores.core import CORE_FLAGS
from sincos_models.cores.formats import Fault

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
MODULES = ("cordic", *CORES)
DIRECTIONS = ("forward", "backward")
OFFSETS = ("large negative", "small negative", "small positive", "large positive")
MISMATCHES = ("sine smaller", "matched", "sine larger")
PHASES = ("below -8 deg", "-8 to -1 deg", "within 1 deg", "1 to 8 deg", "above 8 deg")
# The fastest speed of each class, in lines per sample.
SPEEDS = {"creep": 1 / 500, "slow": 1 / 30, "medium": 1 / 8.5, "fast": 1 / 4, "top": 0.4}
QUADRANTS = ("quadrant 1", "quadrant 2", "quadrant 3", "quadrant 4")
COMMON_CHANGES = ("runout", "supply ripple", "step", "fade", "roll-off", "dirt")
FAULTS = tuple(str(fault.name).lower() for fault in Fault)
TABLE_STATES = ("clearing the table", "waiting for the index", "learning the table", "converged")
STATES = ("cold", "acquiring", "locked", "faulty", "relocking", *TABLE_STATES)
_HEC_HAS_NO_TABLE = [("hec", state) for state in TABLE_STATES]
_TABLE_PLACES = ("node boundary", "table seam", "while learning the table")

encoder = Group(
    "encoder",
    offset_sin=OFFSETS,
    offset_cos=OFFSETS,
    amplitudes=MISMATCHES,
    direction=DIRECTIONS,
)
phase = Group("phase", core=CORES, phase=PHASES, direction=DIRECTIONS)
speed = Group("speed", core=CORES, speed=[*SPEEDS, "overspeed"], direction=DIRECTIONS)
rest = Group("rest", core=CORES, state=("locked", "not locked"))
reversal = Group(
    "reversal",
    [("hec", place, None) for place in _TABLE_PLACES],
    core=CORES,
    place=(*QUADRANTS, "line wrap", "revolution wrap", "while acquiring", *_TABLE_PLACES),
    new_direction=DIRECTIONS,
)
effect = Group(
    "effect",
    core=CORES,
    effect=(*COMMON_CHANGES, "fast errors", "mixed harmonics", "skew", "dead channel"),
    motion=(*DIRECTIONS, *(f"reversing to {direction}" for direction in DIRECTIONS)),
)
idle = Group(
    "idle",
    module=MODULES,
    pattern=("back to back", "alternate clocks", "steady gaps", "irregular", "pipeline empties"),
)
fault = Group("fault", core=CORES, fault=FAULTS, event=("raised", "ended", "cleared"))
core_flag = Group("core_flag", flag=CORE_FLAGS, event=("raised", "ended"))
dead_channel = Group(
    "dead_channel", channel=("sin", "cos"), event=("flagged", "locked once mended")
)
stray_loop = Group("stray_loop", event=("flagged", "locked once mended"))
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
    "channel_delay", state=("trains forward", "trains backward", "at its limit", "ramping")
)
line_learning = Group("line_learning", direction=DIRECTIONS)
index = Group(
    "index", core=CORES, pulse=("homes", "agrees", "is ignored", "repairs"), direction=DIRECTIONS
)
reset = Group("reset", _HEC_HAS_NO_TABLE, core=CORES, state=STATES)
reset_pipeline = Group("reset_pipeline", module=MODULES, pipeline=("empty", "in flight"))
freeze = Group("freeze", _HEC_HAS_NO_TABLE, core=CORES, state=STATES)
load = Group("load", core=CORES, state=("cold", "running"), words=("taken", "clamped"))
mode = Group(
    "mode",
    [("ihec", "third harmonic")],  # the same blocks as in HEC; the native tests run it on IHEC
    core=CORES,
    mode=("per distance", "per sample", "third harmonic"),
)
width = Group("width", module=MODULES, width=("narrower", "default", "wider"))
table_port = Group(
    "table_port",
    access=("read", "write"),
    when=("idle", "running", "at top speed", "outside the table", "back to back", "after a stall"),
)
table_collision = Group("table_collision", direction=DIRECTIONS)
table_load = Group("table_load", anchor=("anchored", "free"))
angle_table_port = Group(
    "angle_table_port",
    table=("line", "revolution"),
    access=("read", "write"),
    node=("first", "last", "past the last", "other"),
)
angle_carry = Group(
    "angle_carry",
    core=CORES,
    place=("before the index", "into the next line", "into the next revolution"),
    direction=DIRECTIONS,
)
vector = Group(
    "vector",
    input=[f"octant {number}" for number in range(1, 9)]
    + ["+x axis", "+y axis", "-x axis", "-y axis", "zero", "a few counts"]
    + ["most negative x", "most negative y", "full-scale corner"],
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
    """Every bin, with the hits that this process has counted."""
    return {
        name: {
            ", ".join(labels): hits
            for labels, hits in coverage_db[f"{name}.cross"].detailed_coverage.items()
        }
        for name in _GROUPS
    }


def save(path: Path) -> None:
    hit = {name: {k: n for k, n in bins.items() if n} for name, bins in counts().items()}
    path.write_text(json.dumps(hit))
