"""Synthetic captures with their true position, from a named scenario or an encoder's numbers."""

from dataclasses import asdict, fields, replace
from difflib import get_close_matches
from math import copysign, log, pi
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from sincos_models.catalogue import catalogue
from sincos_models.catalogue.resolvers import RESOLVER, resolver_catalogue
from sincos_models.cores.config import CoreConfig, CoreName
from sincos_models.cores.formats import QUARTER_BITS
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal import motion
from sincos_models.signal.comparators import Comparators
from sincos_models.signal.encoder import AngleError, Encoder, Index, Samples
from sincos_models.signal.presets import BENCH, BENCH_SAMPLES_PER_LINE, CONSTANT, MAGNETIC, PAPER
from sincos_models.signal.resolver import Resolver
from sincos_tools.errors import LARGEST, InputError
from sincos_tools.writers import open_table

MAX_SAMPLES = 1_000_000_000
_RIPPLE_LINES, _RIPPLE_REVOLUTIONS = 50, 3.7  # the longer is a period of the speed ripple

_DRIVE = replace(CONSTANT, lines=2048, comparators=Comparators(0.06, -0.04, 0.03, 0.004))

# Encoder, revolutions, samples per line.
SIGNALS = {
    "ideal": (Encoder(lines=PAPER.lines), 4, 64.3),
    "constant": (replace(CONSTANT, lines=PAPER.lines), 4, 64.3),
    "paper": (PAPER, 12, 64.3),
    "magnetic": (MAGNETIC, 100, 500.3),
    "resolver": (RESOLVER, 100, 40.3),  # carrier periods per line
    "bench": (BENCH, 5, BENCH_SAMPLES_PER_LINE),
    "drive": (_DRIVE, 200, 1 / 17.137),  # about 8000 rpm at 16 kS/s
}


def scenario_names() -> list[str]:
    return [*SIGNALS, *(scenario.name for scenario in catalogue() + resolver_catalogue())]


def build_scenario(name: str = "constant", *, seed: int = 0, **changes: Any) -> Scenario:
    """One of SIGNALS with `changes` (see `simulate`), or a scenario of the catalogue."""
    if seed < 0:
        raise InputError(f"seed must be at least 0, not {seed}")
    if name in SIGNALS:
        return _steady_run(name, seed, **changes)
    for scenario in catalogue(seed) + resolver_catalogue(seed):
        if scenario.name == name:
            if changes:
                raise InputError(
                    f"{name} is fixed; {', '.join(changes)} can be set only for "
                    + ", ".join(SIGNALS)
                )
            return scenario
    similar = get_close_matches(name, scenario_names(), n=1, cutoff=0.5)
    hint = f"did you mean {similar[0]}? " if similar else ""
    raise InputError(f"no scenario is named {name!r}; {hint}`sincos simulate --list` names them")


def _steady_run(
    name: str,
    seed: int,
    travel: float | None = None,
    samples_per_line: float | None = None,
    start: float = 0.3,
    coast: float | None = None,
    speed_ripple: float = 0.0,
    cogging: tuple[AngleError, ...] = (),
    **changes: Any,
) -> Scenario:
    encoder, revolutions, pace = SIGNALS[name]
    if unknown := changes.keys() - {field.name for field in fields(encoder)}:
        kind = "a resolver" if isinstance(encoder, Resolver) else "an encoder"
        raise InputError(f"{kind} has no {', '.join(sorted(unknown))}")
    if isinstance(encoder, Resolver):
        rate = changes.get("samples_per_period", encoder.samples_per_period)
        pace *= rate
        if rate <= 2:  # a drive aims at the windings' peaks
            encoder = replace(encoder, shift_sin=0, shift_cos=0)
    pace = pace if samples_per_line is None else samples_per_line
    numbers = {"travel": travel, "samples_per_line": pace, "start": start, **changes}
    numbers |= {f"harmonic {each.order}": each.size for each in changes.get("harmonics", ())}
    if comparators := changes.get("comparators"):
        if isinstance(encoder, Resolver):
            raise InputError("a resolver has no comparators")
        numbers |= {f"the comparators' {key}": n for key, n in asdict(comparators).items()}
    waves = {"angle_errors": changes.get("angle_errors", ()), "cogging": cogging}
    sizes = [*numbers.items(), *(("poles", width) for width in changes.get("poles", ()))]
    for key, all_of_them in waves.items():
        sizes += [(key, n) for each in all_of_them for n in (each.order, each.size, each.phase)]
    for key, value in sizes:
        if isinstance(value, float | int) and not abs(value) < LARGEST:
            raise InputError(f"{key} must be a finite number under {LARGEST:g}, not {value}")
    try:
        encoder = replace(encoder, **{"index": Index(), **changes})
        CoreConfig(adc_bits=encoder.adc_bits, lines=encoder.lines)
    except ValueError as error:
        raise InputError(str(error)) from error
    if isinstance(encoder.phase, float | int) and abs(encoder.phase) >= pi / 2:
        raise InputError("phase must be less than a quarter of a line (90 degrees) either way")
    if isinstance(encoder, Resolver) and encoder.samples_per_period < 1:
        raise InputError(f"samples_per_period must be at least 1, not {encoder.samples_per_period}")
    if pace <= 0:
        raise InputError(f"samples_per_line must be above 0, not {pace}")
    travel = revolutions * encoder.lines if travel is None else travel
    if not 0 <= speed_ripple < 1:
        raise InputError(f"speed_ripple must be at least 0 and under 1, not {speed_ripple}")
    if coast is not None and not 1e-3 <= coast < 1:
        raise InputError(f"coast must be at least 0.001 and under 1, not {coast}")
    if not 1 <= abs(travel) * pace <= MAX_SAMPLES:
        raise InputError(
            f"{travel:g} lines at {pace:g} samples per line are not 1 to {MAX_SAMPLES} samples"
        )
    core: CoreName = "ihec" if name in ("paper", "bench") else "hec"
    leg: motion.Leg = motion.travel(travel, pace)
    if coast:
        time_constant = leg.samples / (1 - coast)
        speed = copysign(1 / pace, travel)
        leg = motion.Coast(speed, time_constant, round(-time_constant * log(coast)))
    if speed_ripple:
        period = pace * max(_RIPPLE_LINES, _RIPPLE_REVOLUTIONS * encoder.lines)
        leg = motion.SpeedRipple(leg, speed_ripple, period)
    for each in cogging:
        cycles = each.order / (1 if each.per == "line" else encoder.lines)
        leg = motion.Cogging(leg, each.size / (2 * pi), cycles, each.phase, start)
    steps = (Step(leg),)
    return Scenario(name, encoder, steps, core, start, seed, harmonics=bool(encoder.harmonics))


def _columns(samples: Samples, encoder: Encoder) -> dict[str, NDArray[Any]]:
    columns = {"sin": samples.sin, "cos": samples.cos, "index": samples.index}
    if encoder.comparators:  # as a drive logs them
        columns["index"] = (
            Encoder(lines=encoder.lines, index=encoder.index).sample(samples.position).index
        )
        columns["quarters"] = samples.index % (1 << QUARTER_BITS)
    excited = {} if samples.excitation is None else {"excitation": samples.excitation}
    return {**columns, "ref": samples.position, **excited}


def simulate(
    scenario: str | Scenario = "constant", output: str | Path | None = None, **options: Any
) -> dict[str, NDArray[Any]]:
    """The columns `sin` and `cos` (signed ADC codes), `index`, and `ref` (true position in lines).
    A resolver adds `excitation`, and comparators add `quarters`, their 16-bit count.

    With `output`, a .csv or .npz file, they stream there instead and nothing is returned in the
    dictionary. Any named scenario takes `seed`. One of SIGNALS also takes `travel` (lines,
    backward if negative), `samples_per_line`, `start` (lines), every field of `Encoder`, and for
    the motion `coast`, `speed_ripple` and `cogging` (see docs/replay.md).
    """
    if isinstance(scenario, str):
        scenario = build_scenario(scenario, **options)
    elif options:
        raise InputError(f"a Scenario is complete; {', '.join(options)} cannot be added to it")
    if output is None:
        return _columns(scenario.samples(), scenario.encoder)
    with open_table(Path(output), scenario.length) as table:
        for _, samples in scenario.chunks():
            table.write(_columns(samples, scenario.encoder))
    return {}
