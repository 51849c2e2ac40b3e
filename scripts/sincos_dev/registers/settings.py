"""The sections of the register map, the RTL, the examples and the pages that list the core's
settings and flags."""

from collections.abc import Iterable

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import STATUS_FLAGS
from sincos_models.cores.settings import SETTINGS, Setting
from sincos_tools.markdown import markdown_table

_FIRST_ADDRESS = 0x180
_FLAG_BITS_OF_STATUS = range(8, 15)


def _register(number: int, setting: Setting) -> list[str]:
    meaning = setting.meaning[0].upper() + setting.meaning[1:] + " (IHEC)" * setting.table_only
    reset = setting.default % (1 << setting.bits)
    return [
        f'word_t #(.BITS({setting.bits}), .RESET({reset}), .NAME("{meaning}"))',
        f"    {setting.name} @ 0x{_FIRST_ADDRESS + 4 * number:03X};",
    ]


def _flags(places: range) -> list[str]:
    return [
        line
        for place, (name, meaning) in zip(places, STATUS_FLAGS.items(), strict=False)
        for line in (
            f"status_t {name}[{place}:{place}] = 0;",
            f'{name}->name = "{meaning[0].upper()}{meaning[1:]}";',
        )
    ]


def _port(setting: Setting) -> str:
    width = f"[{setting.bits - 1}:0] " * (setting.bits > 1)
    return f"input wire {'signed ' * setting.signed}{width}{setting.name},"


def _default(setting: Setting) -> str:
    return f".{setting.name}({setting.bits}'d{setting.default % (1 << setting.bits)}),"


def _connection(setting: Setting) -> str:
    return f".{setting.name}({setting.name}),"


def _table(settings: Iterable[Setting]) -> list[str]:
    rows = [(f"`{s.name}`", s.bits, s.default, s.meaning) for s in settings]
    return markdown_table(["setting", "width", "default", "meaning"], rows).splitlines()


def sections() -> dict[str, list[str]]:
    every = list(SETTINGS.values())
    found = {
        "setting registers": [line for n, s in enumerate(every) for line in _register(n, s)],
        "status flags": _flags(_FLAG_BITS_OF_STATUS),
        "flags": _flags(range(len(STATUS_FLAGS))),
        "setting ports": [_port(s) for s in every],
        "core settings": [_connection(s) for s in every if s.name != "freeze"],
        "hec table": _table(s for s in every if not (s.table_only or s.core_only)),
        "ihec table": _table(s for s in every if s.table_only and not s.core_only),
        "core table": _table(s for s in every if s.core_only),
    }
    for config in (CoreConfig("hec"), CoreConfig("ihec")):
        pins = [s for s in every if s.is_port_of(config)]
        found[f"{config.core} settings"] = [
            _connection(s) if s in pins else _default(s) for s in every
        ]
        found[f"{config.core} setting ports"] = [_port(s) for s in pins]
        found[f"{config.core} connections"] = [_connection(s) for s in pins]
        found[f"{config.core} defaults"] = [
            ".harmonic_enable(HARMONICS != 0)," if s.name == "harmonic_enable" else _default(s)
            for s in pins
        ]
    return found
