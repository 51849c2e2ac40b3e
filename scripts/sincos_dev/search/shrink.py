"""Reduce a finding to the least that still shows it, and write it as a scenario."""

from collections.abc import Callable, Iterator
from dataclasses import MISSING, fields, is_dataclass, replace
from typing import Any

from sincos_dev.search.case import Case
from sincos_models.judging.scenario import Scenario
from sincos_models.signal.encoder import Course, Encoder
from sincos_models.signal.motion import Leg

_SHORTEST_LEG = 200  # samples
_WIDTH = 96
_PLAIN = Encoder()


def _without_one(items: tuple[Any, ...]) -> Iterator[tuple[Any, ...]]:
    return (items[:number] + items[number + 1 :] for number in range(len(items)))


def _simpler_legs(legs: tuple[Leg, ...]) -> Iterator[tuple[Leg, ...]]:
    yield from _without_one(legs)
    leg: Any
    for number, leg in enumerate(legs):
        if leg.samples >= 2 * _SHORTEST_LEG:
            yield (*legs[:number], replace(leg, samples=leg.samples // 2), *legs[number + 1 :])


def _simpler_encoders(encoder: Encoder) -> Iterator[Encoder]:
    for field in fields(Encoder):
        value, plain = getattr(encoder, field.name), getattr(_PLAIN, field.name)
        if isinstance(value, tuple):
            simpler: list[Any] = list(_without_one(value))
        elif isinstance(value, Course):
            simpler = [value.mean]
        else:
            # Another amplitude could clip, and other lines would move the disc's effects.
            simpler = [] if value == plain or field.name in ("amplitude", "lines") else [plain]
        yield from (replace(encoder, **{field.name: each}) for each in simpler)


def _simpler_cases(case: Case) -> Iterator[Case]:
    if case.direction and case.cold:
        yield replace(case, direction=0, later=())
    for legs in _simpler_legs(case.cold):
        if legs or case.direction:
            yield replace(case, cold=legs)
    yield from (replace(case, later=legs) for legs in _simpler_legs(case.later))
    yield from (replace(case, encoder=each) for each in _simpler_encoders(case.encoder))
    for plain in ({"start": 0.0}, {"start": round(case.start, 1)}, {"seed": 0}):
        # Only ever toward fewer digits, so that this ends.
        if (other := replace(case, **plain)) != case:  # type: ignore[arg-type]
            yield other


def shrink(case: Case, still_shows: Callable[[Case], bool]) -> Case:
    """A case that shows the finding, and stops showing it with any one simplification more."""
    while simpler := next(filter(still_shows, _simpler_cases(case)), None):
        case = simpler
    return case


def _source(value: Any, indent: str, classes: set[type]) -> str:
    inner = indent + "    "
    if is_dataclass(value):
        classes.add(type(value))
        opening, parts = f"{type(value).__name__}(", []
        for field in fields(value):
            default = field.default if field.default_factory is MISSING else field.default_factory()
            if (own := getattr(value, field.name)) != default:
                parts.append(f"{field.name}={_source(own, inner, classes)}")
    elif isinstance(value, tuple):
        opening, parts = "(", [_source(each, inner, classes) for each in value]
    else:
        return repr(value)
    flat = opening + ", ".join(parts) + "," * (opening == "(" and len(parts) == 1) + ")"
    if len(inner + flat) <= _WIDTH and "\n" not in flat:
        return flat
    return opening + "".join(f"\n{inner}{part}," for part in parts) + f"\n{indent})"


def as_python(scenario: Scenario) -> str:
    """Source that sets `scenario` to an equal one."""
    classes: set[type] = set()
    text = _source(scenario, "", classes)
    imports = [
        f"from {module} import "
        + ", ".join(sorted(each.__name__ for each in classes if each.__module__ == module))
        for module in sorted({each.__module__ for each in classes})
    ]
    return "\n".join([*imports, "", f"scenario = {text}"])
