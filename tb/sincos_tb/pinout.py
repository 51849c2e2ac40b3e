"""The ports of each core as data, from which every harness, wrapper and view is made."""

from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import stages
from sincos_models.cores.formats import (
    COUNTER_BITS,
    PARAMETER_BITS,
    RESIDUAL_BITS,
    STATUS_BITS,
    STATUS_FLAGS,
    TABLE_BITS,
    Fault,
    Parameters,
)
from sincos_models.cores.settings import SETTINGS

if TYPE_CHECKING:  # importing it loads numba
    from sincos_models.cores.cordic import CordicModel

CLOCK_NS = 10
LINE_BITS = 16
WAITING = "waiting"  # an output of this name makes the harness repeat its inputs on the next clock
_FEEDBACK_CLOCKS = 4  # after the last output, until nothing inside changes any more


class Port(NamedTuple):
    name: str
    bits: int = 1
    signed: bool = False

    @property
    def verilog_type(self) -> str:
        return "signed " * self.signed + f"[{self.bits - 1}:0] " * (self.bits > 1)


class Stage(NamedTuple):
    """Signals that hold a sample while `strobe` is high."""

    strobe: str
    signals: tuple[Port, ...]
    latency: int | None  # None for wires inside the top module, whose timing is not promised

    @property
    def name(self) -> str:
        return self.strobe.removesuffix("_valid")

    @property
    def internal(self) -> bool:
        return self.latency is None


@dataclass(frozen=True)
class Pinout:
    """Beside these ports, each core has `clk`, `rst` and `in_valid`."""

    module: str
    parameters: dict[str, int]
    samples: tuple[Port, ...]  # inputs that come with `in_valid`
    stages: tuple[Stage, ...]  # in pipeline order
    controls: tuple[Port, ...] = ()  # the other inputs
    status: tuple[Port, ...] = ()  # the other outputs
    extra_sources: dict[str, str] = field(default_factory=dict)

    @property
    def inputs(self) -> tuple[Port, ...]:
        """All but the clock."""
        return (Port("rst"), Port("in_valid"), *self.samples, *self.controls)

    @property
    def outputs(self) -> tuple[Port, ...]:
        return (*self._of_stages(internal=False), *self.status)

    @property
    def wires(self) -> tuple[Port, ...]:
        return self._of_stages(internal=True)

    @property
    def signals(self) -> dict[str, Port]:
        """What the stages carry, in pipeline order."""
        return {port.name: port for stage in self.stages for port in stage.signals}

    @property
    def drain_clocks(self) -> int:
        """Idle clocks after which the pipeline is empty."""
        return max(stage.latency or 0 for stage in self.stages) + _FEEDBACK_CLOCKS

    def _of_stages(self, internal: bool) -> tuple[Port, ...]:
        chosen = (stage for stage in self.stages if stage.internal == internal)
        return tuple(port for stage in chosen for port in (Port(stage.strobe), *stage.signals))


def cordic_pinout(model: "CordicModel") -> Pinout:
    outputs = (Port("out_angle", model.angle_bits), Port("out_magnitude", model.in_bits))
    return Pinout(
        "sincos_cordic",
        model.parameters,
        samples=(Port("in_x", model.in_bits, True), Port("in_y", model.in_bits, True)),
        stages=(Stage("out_valid", outputs, model.latency),),
    )


@cache
def core_pinout(config: CoreConfig) -> Pinout:
    latencies = {"est_valid": config.estimate_latency, "out_valid": config.latency}
    controls = [
        *(Port(s.name, s.bits, s.signed) for s in SETTINGS.values() if s.is_port_of(config)),
        Port("load"),
        *(Port(f"load_{name}", PARAMETER_BITS, True) for name in Parameters._fields),
        Port("clear_faults", len(Fault)),
    ]
    status = [
        *(Port(f"cal_{name}", PARAMETER_BITS, True) for name in Parameters._fields),
        Port("fault_sticky", len(Fault)),
    ]
    if config.port_nodes:
        controls += [Port("table_valid"), Port("table_write"), Port("table_node", LINE_BITS)]
        controls += [Port("table_param", 3), Port("table_wdata", TABLE_BITS, True)]
        status += [Port("table_ready"), Port("table_rvalid"), Port("table_rdata", TABLE_BITS, True)]
    if config.has_table:
        controls += [Port("load_table"), Port("load_anchor", LINE_BITS), Port("load_anchored")]
        status += [Port("cal_anchor", LINE_BITS), Port("cal_anchored"), Port("cal_table_active")]
    return Pinout(
        config.module,
        config.parameters,
        samples=(
            Port("in_sin", config.adc_bits, True),
            Port("in_cos", config.adc_bits, True),
            Port("in_counter", COUNTER_BITS) if config.comparators else Port("in_index"),
        ),
        stages=tuple(
            Stage(strobe, tuple(_signal(config, name) for name in names), latencies.get(strobe))
            for strobe, names in stages(config).items()
        ),
        controls=tuple(controls),
        status=tuple(status),
    )


def _signal(config: CoreConfig, name: str) -> Port:
    if name.startswith(("est_", "out_harmonic_")):
        return Port(name, PARAMETER_BITS, True)
    if name.removeprefix("out_") in STATUS_FLAGS:
        return Port(name)
    bits, signed = {
        "corrected_sin": (config.signal_bits, True),
        "corrected_cos": (config.signal_bits, True),
        "polar_angle": (config.angle_bits, False),
        "polar_radius": (config.signal_bits, False),
        "out_angle": (config.angle_bits, False),
        "out_count": (config.count_bits, True),
        "out_line": (LINE_BITS, False),
        "out_residual": (RESIDUAL_BITS, True),
        "out_fault": (len(Fault), False),
        "out_status": (STATUS_BITS, False),
    }[name]
    return Port(name, bits, signed)
