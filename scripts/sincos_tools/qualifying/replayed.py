"""`sincos replay --design`: a capture through someone's own RTL, in place of a core."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from sincos_models.cores.config import ADC_BITS_RANGE
from sincos_models.cores.cordic import CordicModel
from sincos_models.signal.motion import Floats
from sincos_tb.backends import Waves
from sincos_tb.backends.device import Row
from sincos_tools.atomic import check_outputs
from sincos_tools.errors import InputError
from sincos_tools.progress import progress
from sincos_tools.qualifying.design_run import DesignRun, open_design
from sincos_tools.qualifying.trial import try_out
from sincos_tools.qualifying.wiring import Wiring, wire_design
from sincos_tools.replaying.bare_cordic import BareCordic
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.preparation import Preparation
from sincos_tools.replaying.trace import Columns, Trace

_FOR_THE_CORES = (
    "core",
    "nodes",
    "harmonics",
    "linearize",
    "freeze",
    "settings",
    "skew",
    "load_cal",
    "save_cal",
)


def with_design(options: ReplayOptions) -> ReplayOptions:
    """Take the ADC's width from the design, and refuse what only the cores can do."""
    for name in _FOR_THE_CORES:
        if getattr(options, name) != getattr(ReplayOptions(), name):
            flag = name.replace("_", "-").replace("settings", "set")
            raise InputError(f"--{flag} is for the cores, and cannot go with --design")
    wiring = _wiring(options)
    check_outputs([options.output, options.report, options.waves], wiring.files)
    if options.waves and wiring.file.vhdl:
        raise InputError("replay cannot dump the waves of VHDL; sincos qualify --waves can")
    bits, options = wiring.file.adc_bits, replace(options, sim=wiring.sim)
    if options.codes:  # --adc-bits is then the capture's width
        return replace(options, core="design", adc_bits=options.adc_bits or bits)
    if options.adc_bits not in (None, bits):
        raise InputError(f"--adc-bits is {options.adc_bits}, but {options.design} has {bits}")
    return replace(options, core="design", adc_bits=int(np.clip(bits, *ADC_BITS_RANGE)))


def run_design(prepared: Preparation, sink: Callable[[Columns], None] | None) -> Trace:
    """The position is the design's. The faults are the signal's, as `--core cordic` finds them."""
    config, feed, wiring = prepared.config, prepared.feed, _wiring(prepared.options)
    own = sink and (lambda columns: sink({name: columns[name] for name in ("position", "fault")}))
    trace = Trace(config, feed.capture.samples, prepared.survey.picks, feed.scaling, own)
    monitor = BareCordic(CordicModel(config.adc_bits, config.angle_bits), config, prepared.settings)
    waiting = np.empty((2, 0), np.int64)  # the codes whose results have not come out yet

    def record(position: Floats) -> None:
        nonlocal waiting
        if len(position):
            codes, waiting = np.hsplit(waiting, [len(position)])
            count, fraction = np.divmod(position, 1)
            lines = {"out_count": count, "out_angle": fraction * (1 << config.angle_bits)}
            trace.record(monitor.run(*codes << config.adc_bits >> wiring.file.adc_bits) | lines)

    with open_design(wiring) as harness, progress(wiring.file.top, trace.samples) as reach:
        trial = try_out(harness, wiring)
        if trial.silence:
            raise trial.silence
        run, done = DesignRun(harness, trial.wiring), 0
        for sin, cos in _codes(prepared, wiring):
            waiting = np.hstack([waiting, [sin, cos]])
            record(run.feed(sin, cos).position)
            reach(done := done + len(sin))
        record(run.finish().position)
        prepared.warnings.extend([*trial.notes, *harness.printed()])
    return trace


def dump_design(prepared: Preparation, waves: Waves) -> None:
    wiring, end = _wiring(prepared.options), waves.first + waves.count
    truth = np.broadcast_to(
        0.0 if waves.true_position is None else waves.true_position, waves.count
    )
    with open_design(wiring) as harness:
        wiring = try_out(harness, wiring).wiring
        run, done, marker = DesignRun(harness, wiring, waves.path), 0, None
        for sin, cos in _codes(prepared, wiring):
            before, upto = np.clip([waves.first - done, end - done], 0, len(sin))
            if before:
                run.feed(sin[:before], cos[:before])
            if before < upto:
                if done + before == waves.first:
                    run.start_waves()
                    marker = run.clock or None
                known = truth[done + before - waves.first :][: upto - before]
                run.feed(sin[before:upto], cos[before:upto], known)
            if (done := done + len(sin)) >= end:
                break
        run.finish()
        run.end(marker, with_truth=waves.true_position is not None)


def _wiring(options: ReplayOptions) -> Wiring:
    assert options.design
    return wire_design(options.design, options.sim)


def _codes(prepared: Preparation, wiring: Wiring) -> Iterator[tuple[Row, Row]]:
    feed = replace(prepared.feed, adc_bits=wiring.file.adc_bits)
    return ((sin, cos) for sin, cos, _ in feed.chunks())
