"""Timing diagrams, as WaveJSON, with the latencies of the default builds."""

from dataclasses import dataclass

from schemdraw import Drawing
from schemdraw.logic import TimingDiagram

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_models.drive.axi import axi_latency

Signal = dict[str, object]


@dataclass(frozen=True)
class Timing:
    """Samples A, B and C go in, with one gap; `results` is what comes out `latency` later."""

    inputs: str
    latency: int
    results: tuple[Signal, ...]

    def draw(self, drawing: Drawing) -> None:
        signals = [
            {},  # for the arrow
            _signal("clk", "p.....|......"),
            _signal("in_valid", "01.010|......"),
            _signal(self.inputs, "x33x3x|......", "A B C"),
            *self.results,
        ]
        edges = [f"[0:1]<->[0:8] {self.latency} clocks"]
        drawing.add(TimingDiagram({"signal": signals, "edge": edges}, nodesize=11))


def _signal(name: str, wave: str, data: str = "") -> Signal:
    return {"name": name, "wave": wave, "data": data.split()}


_OUT_VALID = _signal("out_valid", "0.....|.1.010")
_HELD = _signal("out_*", "2.....|.33.3.", "previous A B C")

CORDIC = Timing(
    "in_x, in_y",
    CordicModel().latency,
    (_OUT_VALID, _signal("out_*", "2.....|.33232", "0 A B 0 C 0")),
)
HEC = Timing("in_sin, in_cos", CoreConfig("hec").latency, (_OUT_VALID, _HELD))
IHEC = Timing("in_sin, in_cos", CoreConfig("ihec").latency, (_OUT_VALID, _HELD))
AXI = Timing(
    "in_sin, in_cos",
    axi_latency(CoreConfig("hec")),
    (
        _signal("m_axis_tready", "1.....|.01..."),
        _signal("m_axis_tvalid", "0.....|.1.010"),
        _signal("m_axis_tdata", "x.....|.3.x3x", "A C"),
        _signal("stream_dropped", "2.....|..3...", "0 1"),
    ),
)
