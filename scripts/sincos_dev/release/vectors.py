"""Golden vectors for the plain Verilog benches of tb/plain, from the bit-true models."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import RESIDUAL_BITS, from_ellipse
from sincos_models.cores.settings import Settings
from sincos_models.drive.axi import SAMPLE_WORDS, AxiModel, axi_latency
from sincos_models.drive.encoder import SMALL, encoder_latency, run_encoder
from sincos_models.drive.flash_image import encode
from sincos_models.drive.programming import calibration_writes
from sincos_models.drive.register_map import REGISTERS
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.defects import Stuck
from sincos_models.signal.encoder import Course, Harmonic, Index, Samples
from sincos_models.signal.motion import Ramp, rest, travel
from sincos_models.signal.presets import CONSTANT

LINES = 8  # of the benches as shipped: so few that the table learns within a short run
# In the SMALL build, clocks from CS to the launch of the last bit, and to the next CS.
ENCODER_FRAME, ENCODER_PERIOD = 63, 66
_IMAGE_BYTES = 128

Column = tuple[NDArray[np.int64], int]  # a value for each sample, and its width in bits


def cordic_vectors(sample_clocks: int = 1) -> str:
    """Corners, axes and the origin, then random vectors of every size."""
    model, rng = CordicModel(), np.random.default_rng(0)
    top = 1 << model.in_bits - 1
    corners = list(itertools.product([-top, -1, 0, 1, top - 1], repeat=2))
    others = rng.integers(-top, top, (500, 2)) >> rng.geometric(0.3, (500, 1)) - 1
    x, y = np.concatenate([corners, others]).T
    out = model.run(x, y)
    return _file(
        model.latency,
        [(x, model.in_bits), (y, model.in_bits)],
        [(out["out_angle"], model.angle_bits), (out["out_magnitude"], model.in_bits)],
        least_idle=sample_clocks - 1,
    )


def drive_cycle(config: CoreConfig) -> Samples:
    """A cold start, the index, a reversal over the lines just learned, and a broken cable.

    A table takes over only after a revolution, so that of a long disc stays empty.
    """
    encoder = replace(
        CONSTANT,
        lines=config.lines,
        offset_sin=Course(0.05, swing=0.004),
        harmonics=(Harmonic(3, 0.01),) * config.harmonics,
        index=Index(line=3 % config.lines),
    )
    steps = (
        Step(rest(1 + config.table_nodes // 2)),  # nothing is learned until the table is cleared
        Step(travel(130 if 0 < config.table_nodes <= 64 else 55, 11.3)),
        Step(Ramp(1 / 11.3, -1 / 9.7, 40)),
        Step(travel(-20, 9.7)),
        Step(rest(20), defect=Stuck(sin=0, cos=0)),
        Step(travel(12, 3.3)),
    )
    return Scenario("drive-cycle", encoder, steps, start=0.3).samples()


def core_vectors(config: CoreConfig) -> str:
    """What the example instantiation makes of `drive_cycle`."""
    samples = drive_cycle(config)
    model = CoreModel(config, Settings(harmonic_enable=int(config.harmonics)))
    out = model.run(samples.sin, samples.cos, samples.index)
    widths = {"angle": config.angle_bits, "count": config.count_bits, "line": 16}
    widths |= {"residual": RESIDUAL_BITS, "fault": 8, "locked": 1, "homed": 1}
    widths |= {"converged": 1} if config.has_table else {}
    outputs = [(out[f"out_{name}"], bits) for name, bits in widths.items()]
    return _file(config.latency, _inputs(samples), outputs, least_idle=config.sample_clocks - 1)


def axi_vectors(config: CoreConfig) -> tuple[str, str]:
    """The samples, and the register writes that come before them."""
    control = REGISTERS["control"]
    writes = [
        ("control", control.reset | control.fields["offset_binary"].mask),
        ("mechanical_offset", 0x12345678),
        *calibration_writes(from_ellipse(0.04, -0.03, 0.84, 0.74, 0.03)),
    ]
    model = AxiModel(config)
    for name, word in writes:
        model.write(name, word)
    signed = drive_cycle(config)
    samples = replace(
        signed, sin=signed.sin + signed.full_scale, cos=signed.cos + signed.full_scale
    )
    out = model.run(samples.sin, samples.cos, samples.index)
    beat = [(out[name], 32) for name in reversed(SAMPLE_WORDS)]
    rows = "".join(f"{REGISTERS[name].address:03x} {word:08x}\n" for name, word in writes)
    return _file(axi_latency(config), _inputs(samples), beat), rows


def encoder_vectors() -> tuple[str, str]:
    """The samples and the flash's bytes. The calibration is a little off, so the core learns."""
    writes = calibration_writes(from_ellipse(0.035, -0.03, 0.83, 0.75, 0.03))
    steps = (
        Step(travel(13, 7.3)),
        Step(rest(4), defect=Stuck(sin=0, cos=0)),
        Step(travel(-2, 5.3)),
    )
    encoder = replace(CONSTANT, index=Index())
    samples = Scenario("restored", encoder, steps, start=0.3).samples()
    out = run_encoder(SMALL, writes, samples.sin, samples.cos, samples.index)
    widths = {"position": 32, "fault": 8, "locked": 1, "homed": 1}
    outputs = [(out[f"out_{name}"], bits) for name, bits in widths.items()]
    latency = ENCODER_FRAME + encoder_latency(SMALL)
    image = encode(writes).ljust(_IMAGE_BYTES, b"\xff").hex("\n") + "\n"
    idle = np.sign(np.arange(len(samples))) * (ENCODER_PERIOD - 1)
    return _file(latency, _inputs(samples), outputs, idle=idle), image


def _inputs(samples: Samples) -> list[Column]:
    return [(samples.index, 1), (samples.sin, samples.adc_bits), (samples.cos, samples.adc_bits)]


def _file(
    latency: int,
    inputs: Sequence[Column],
    outputs: Sequence[Column],
    least_idle: int = 0,
    idle: NDArray[np.int64] | None = None,
) -> str:
    """The format that sincos_player reads."""
    count = len(inputs[0][0])
    if idle is None:
        idle = least_idle + np.random.default_rng(0).choice([0, 1, 7], count, p=[0.9, 0.08, 0.02])
    rows = zip(idle, _concatenate(inputs), _concatenate(outputs), strict=True)
    return f"{count:x} {latency:x}\n" + "".join(f"{gap:x} {a} {b}\n" for gap, a, b in rows)


def _concatenate(columns: Sequence[Column]) -> list[str]:
    """As Verilog's {first, ..., last}, in hexadecimal."""
    words = np.zeros(len(columns[0][0]), dtype=object)
    for values, bits in columns:
        words = words << bits | values.astype(object) & (1 << bits) - 1
    digits = (sum(bits for _, bits in columns) + 3) // 4
    return [f"{word:0{digits}x}" for word in words]
