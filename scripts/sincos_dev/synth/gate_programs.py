"""Netlists that no plain bench can drive, beside their models in the harness."""

from contextlib import closing
from dataclasses import replace

import numpy as np

from sincos_dev.release.vectors import drive_cycle
from sincos_dev.synth.builds import RESOLVER_CONFIG
from sincos_dev.synth.flow import Netlist
from sincos_models.catalogue.resolvers import RESOLVER
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import LINE_PARAM, REVOLUTION_PARAM, from_ellipse, skew_word
from sincos_models.cores.settings import Settings
from sincos_models.drive.axi import PARTS, SAMPLE_WORDS, AxiModel, axi_latency
from sincos_models.drive.programming import calibration_writes
from sincos_models.drive.register_map import REGISTERS
from sincos_models.signal.comparators import Comparators
from sincos_models.signal.encoder import Harmonic, Index
from sincos_models.signal.motion import Ramp, Steady, positions, travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.backends import RtlCore, open_device
from sincos_tb.backends.block import BlockPinout
from sincos_tb.backends.device import Device
from sincos_tb.backends.resolver import ResolverLockstep, open_resolver
from sincos_tb.compilers import Sources
from sincos_tb.mismatch import BenchFailure
from sincos_tb.pinout import Port, core_pinout
from sincos_tb.program_check import Diverged, compare_program
from sincos_tb.stimulus.commands import (
    Access,
    ActivateTable,
    Command,
    Configure,
    Feed,
    Load,
    UseTable,
)
from sincos_tb.toolchain import ToolError

_BURST = 100  # samples between two readings of the registers
_BUS_PATIENCE = 64  # clocks


def run_program(netlist: Netlist, gates: Sources) -> str:
    """What was compared, or a ToolError if the netlist differs from the model."""
    design = netlist.build.design
    try:
        if design.module == "sincos_resolver":
            return f"ok: {_check_resolver(gates)} samples"
        assert design.config
        check = _check_registers if design.module == "sincos_axi" else _check_core
        return f"ok: {check(netlist, design.config, gates)} samples"
    except (BenchFailure, Diverged, ToolError) as error:
        raise ToolError(f"the netlist of {netlist.build.name} failed: {error}") from error


def tables_program(config: CoreConfig) -> list[Command]:
    """Skew and a loaded revolution table; then the line table learns, and the shaft misbehaves."""
    words = np.random.default_rng(0).integers(-1 << 16, 1 << 16, config.revolution_nodes)
    # A steep table would make the shaft seem unsteady, so it is level where the shaft goes.
    words[:10], words[-2:] = words[0], words[0]
    encoder = replace(
        CONSTANT,
        lines=config.lines,
        harmonics=(Harmonic(3, 0.01),),
        index=Index(line=3),
        skew=-1 / 3,
    )
    steady = encoder.sample(positions(travel(60, 23.3)), 1)
    return [
        Configure(Settings(skew=skew_word(encoder.skew))),
        Load(from_ellipse(*(float(np.mean(value)) for value in steady.ellipse))),
        UseTable([Access(node, REVOLUTION_PARAM, int(word)) for node, word in enumerate(words)]),
        Feed.of(steady),
        Feed.of(drive_cycle(config)),
    ]


def _disc_program(config: CoreConfig) -> list[Command]:
    """The table is active from the start, and learns what the loaded ellipse leaves."""
    steady = replace(CONSTANT, lines=config.lines).sample(positions(travel(100, 23.3)), 1)
    ellipse = from_ellipse(*(float(np.mean(value)) for value in steady.ellipse))
    ellipse = ellipse._replace(offset_sin=ellipse.offset_sin // 2)
    return [Load(ellipse), ActivateTable(None), Feed.of(steady), Feed.of(drive_cycle(config))]


def _counted_program(config: CoreConfig) -> list[Command]:
    encoder = replace(CONSTANT, lines=config.lines, index=Index(line=3), comparators=Comparators())
    return [Feed.of(encoder.sample(positions(Steady(20.47, 300), Ramp(20.47, -9, 300)), 1))]


def _check_core(netlist: Netlist, config: CoreConfig, gates: Sources) -> int:
    model = CoreModel(config)
    sim = "verilator" if netlist.build.design.has_folded_table else "icarus"  # which shows an X
    pinout = core_pinout(config)
    if config.top != "core":  # synthesis has dissolved the wires between the stages
        pinout = replace(pinout, stages=tuple(s for s in pinout.stages if not s.internal))
    with closing(open_device(pinout, sim, sources=gates)) as device:
        core = RtlCore(device, config, Settings(), internals=config.top == "core")
        program = _counted_program if config.comparators else tables_program
        program = _disc_program if config.has_table else program
        samples = compare_program(core, model, program(config))
    if config.line_table and not model.read_words(LINE_PARAM).any():
        raise ToolError("the program no longer makes the line table learn")
    if config.has_table and not model.table().words.any():
        raise ToolError("the program no longer makes IHEC's table learn")
    return samples


def _check_resolver(gates: Sources) -> int:
    """Through the search for the shifts, and into tracking."""
    samples = RESOLVER_CONFIG.samples
    codes = replace(RESOLVER, samples_per_period=samples).sample(np.arange(12 * samples) / 600, 1)
    with open_resolver(RESOLVER_CONFIG, "icarus", sources=gates) as rtl:
        if not len(ResolverLockstep(rtl).run(codes.sin, codes.cos)["last"]):
            raise ToolError("the program no longer brings out a pair")
    return len(codes)


def _check_registers(netlist: Netlist, config: CoreConfig, gates: Sources) -> int:
    """With no stream, the position is read from the registers after each burst of samples."""
    parameters = netlist.build.design.parameters
    model = AxiModel(config, [part for part in PARTS if not parameters.get(part, 1)])
    samples = drive_cycle(config)
    with closing(open_device(_pinout(netlist), "icarus", sources=gates)) as device:
        device.play({"rst": [1, 0]})
        device.set(s_axil_wstrb=0xF, s_axil_bready=1, s_axil_rready=1)
        for name, word in calibration_writes(from_ellipse(0.04, -0.03, 0.84, 0.74, 0.03)):
            model.write(name, word)
            device.set(s_axil_awaddr=REGISTERS[name].address, s_axil_wdata=word)
            _transfer(device, ("aw", "w"), "b")
        for first in range(0, len(samples), _BURST):
            burst = slice(first, first + _BURST)
            sin, cos, index = samples.sin[burst], samples.cos[burst], samples.index[burst]
            device.tick(axi_latency(config))
            device.set(in_valid=1)
            device.play({"in_sin": sin, "in_cos": cos, "in_index": index})
            device.set(in_valid=0)
            device.tick(axi_latency(config))
            expected = model.run(sin, cos, index)
            for name in SAMPLE_WORDS:
                register = REGISTERS[f"now_{name}"]
                if register.needs and register.needs not in model.parts:
                    continue
                device.set(s_axil_araddr=register.address)
                if (word := _transfer(device, ("ar",), "r")) != expected[name][-1]:
                    values = f"gates {word:#x}, model {expected[name][-1]:#x}"
                    raise ToolError(f"now_{name} after sample {first + len(sin) - 1}: {values}")
    return len(samples)


def _transfer(device: Device, requests: tuple[str, ...], answer: str) -> int:
    """One AXI4-Lite transfer on these channels. Returns the word, if it is a read."""
    waiting = set(requests)
    for _ in range(_BUS_PATIENCE):
        device.set(**{f"s_axil_{channel}valid": channel in waiting for channel in requests})
        waiting -= {channel for channel in waiting if device.get(f"s_axil_{channel}ready")}
        if device.get(f"s_axil_{answer}valid"):
            if device.get(f"s_axil_{answer}resp"):
                raise ToolError("the bus refused a transfer")
            word = device.get("s_axil_rdata") if answer == "r" else 0
            device.tick()
            return word
        device.tick()
    raise ToolError(f"the bus did not answer in {_BUS_PATIENCE} clocks")


def _pinout(netlist: Netlist) -> BlockPinout:
    """All ports but the clock, and the stream's data, which is too wide for the harness."""
    ports: dict[str, list[Port]] = {"input": [], "output": []}
    for name, port in netlist.module["ports"].items():
        if name not in ("clk", "m_axis_tdata"):
            ports[port["direction"]].append(Port(name, len(port["bits"])))
    design = netlist.build.design
    return BlockPinout(design.module, {}, (), (), (*ports["input"],), (*ports["output"],))
