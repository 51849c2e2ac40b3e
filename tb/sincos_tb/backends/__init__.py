"""Run a core on Verilator, on Icarus Verilog or as its model, with identical results.

Nothing here needs cocotb. The RTL back ends do not import the models, which are slow to load,
unless waves are asked for.
"""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.settings import Settings
from sincos_tb.backends.device import Device
from sincos_tb.backends.ghdl import GhdlDevice
from sincos_tb.backends.icarus import IcarusDevice
from sincos_tb.backends.native import NativeDevice
from sincos_tb.backends.recorder import Recorder, Waves
from sincos_tb.backends.rtl import RtlCordic, RtlCore
from sincos_tb.compilers import Sources
from sincos_tb.pinout import Pinout, cordic_pinout, core_pinout
from sincos_tb.probe import probed
from sincos_tb.toolchain import MissingToolError

__all__ = ["SIMULATORS", "RtlCordic", "RtlCore", "Waves", "open_cordic", "open_core"]

SIMULATORS = ("verilator", "icarus", "model")


@contextmanager
def open_core(
    config: CoreConfig,
    settings: Settings | None = None,
    sim: str = "verilator",
    waves: Waves | None = None,
    *,
    internals: bool = False,
    random_state: int | None = None,
) -> Iterator[Any]:
    """A `Core`, just reset: an `RtlCore` or a `CoreModel`.

    With `internals`, `run` returns the wires between the stages too, as the model always does.
    With a `random_state`, Verilator's registers start at random values; Icarus's are always X.
    """
    _check(sim, waves)
    settings = settings or Settings()
    if sim == "model":
        from sincos_models.cores.core_model import CoreModel

        yield CoreModel(config, settings)
        return
    with _recorded_device(core_pinout(config), sim, waves, random_state) as (device, recorder):
        if recorder:
            from sincos_tb.backends.recorded import RecordedCore

            yield RecordedCore(device, config, settings, internals, recorder)
        else:
            yield RtlCore(device, config, settings, internals)


@contextmanager
def open_cordic(
    in_bits: int = 16,
    angle_bits: int = 18,
    sim: str = "verilator",
    waves: Waves | None = None,
    *,
    random_state: int | None = None,
) -> Iterator[Any]:
    """`sincos_cordic`, as an `RtlCordic` or a `CordicModel`."""
    from sincos_models.cores.cordic import CordicModel

    _check(sim, waves)
    model = CordicModel(in_bits, angle_bits)
    if sim == "model":
        yield model
        return
    with _recorded_device(cordic_pinout(model), sim, waves, random_state) as (device, recorder):
        if recorder:
            from sincos_tb.backends.recorded import RecordedCordic

            yield RecordedCordic(device, model, recorder)
        else:
            yield RtlCordic(device)


def open_device(
    pinout: Pinout,
    sim: str,
    trace: bool = False,
    random_state: int | None = None,
    sources: Sources | None = None,
) -> Device:
    """Any module in the harness, as it powers up. Only with `trace` can it dump waves."""
    if sim == "icarus":
        return IcarusDevice(pinout, sources)
    if sim == "ghdl":
        return GhdlDevice(pinout, sources, trace)
    return NativeDevice(pinout, trace, random_state, sources)


def _check(sim: str, waves: Waves | None) -> None:
    if sim not in SIMULATORS:
        raise ValueError(f"sim must be one of {', '.join(SIMULATORS)}, not {sim!r}")
    if waves and sim == "model":
        raise ValueError("the model has no waves: choose verilator or icarus")


@contextmanager
def _recorded_device(
    pinout: Pinout, sim: str, waves: Waves | None, random_state: int | None
) -> Iterator[tuple[Device, Recorder | None]]:
    top = probed(pinout) if waves else pinout
    try:
        device = open_device(top, sim, bool(waves), random_state)
    except MissingToolError as error:
        hint = "--sim model gives the same results, and needs no simulator or compiler"
        raise MissingToolError(f"{error}; {hint}") from error
    with closing(device):
        recorder = Recorder(device, pinout, waves) if waves else None
        try:
            yield device, recorder
        finally:
            if recorder:
                recorder.write_view()
