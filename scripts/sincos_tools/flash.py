"""From a calibration and settings to the image that `sincos_encoder` restores (docs/flash.md)."""

from dataclasses import dataclass

from sincos_models.cores.settings import SETTINGS
from sincos_models.drive.commutation import MOST_POLE_PAIRS
from sincos_models.drive.flash_image import FACTS, OUTPUT_REGISTERS, TUNED, encode
from sincos_models.drive.programming import Writes
from sincos_models.drive.register_map import REGISTERS
from sincos_tools.calibration import Calibration
from sincos_tools.errors import InputError

SWITCHES = ("invert_index", "invert_direction")  # fields of `control`
_PARTS = {"harmonic_enable": "HARMONICS", "skew": "SKEW"}


@dataclass(frozen=True)
class FlashImage:
    data: bytes
    writes: Writes
    needs: dict[str, int]  # parameters of sincos_encoder, without which it refuses the image
    warnings: list[str]


def flash_image(calibration: Calibration | None = None, /, **settings: int) -> FlashImage:
    """`settings` are those of the core and of the outputs, by the names of their registers."""
    for name, value in settings.items():
        check_setting(name, value)
    writes: Writes = []
    needs: dict[str, int] = {}
    warnings = []
    if calibration is not None:
        _check_calibration(calibration, settings)
        writes, needs = calibration.register_writes(), _needs(calibration)
        if calibration.table and calibration.table.anchor is None:
            warnings.append(
                "the table was learned without an index, so it fits only if the shaft always "
                "starts in the same line"
            )
    switches = {name: settings.pop(name) for name in SWITCHES if name in settings}
    if switches:
        writes.append(("control", REGISTERS["control"].pack(**switches)))
    for name, value in settings.items():
        writes.append((name, REGISTERS[name].pack(value=value)))
        if name in OUTPUT_REGISTERS and needs.keys().isdisjoint(OUTPUT_REGISTERS[name]):
            needs[" or ".join(OUTPUT_REGISTERS[name])] = 1
        if name in TUNED and writes[-1][1] != REGISTERS[name].reset:
            needs["TUNABLE"] = 1
    needs |= {part: 1 for name, part in _PARTS.items() if dict(writes).get(name)}
    # A register that a build lacks is refused as it is written, so its part needs no fact.
    facts = {name: value for name, value in needs.items() if name in FACTS}
    return FlashImage(encode(writes, facts), writes, needs, warnings)


def check_setting(name: str, value: int) -> None:
    if name in SETTINGS:
        values = SETTINGS[name].values
    elif name in SWITCHES:
        values = range(2)
    elif name == "pole_pairs":
        values = range(MOST_POLE_PAIRS + 1)
    elif name in OUTPUT_REGISTERS:
        top = 1 << REGISTERS[name].fields["value"].bits
        values = range(-top // 2 if name.endswith("_offset") else 0, top)
    else:
        known = ", ".join((*SWITCHES, *OUTPUT_REGISTERS, *SETTINGS))
        raise InputError(f"sincos_encoder has no setting {name!r}; it has {known}")
    if not values[0] <= value <= values[-1] or value != int(value):
        raise InputError(
            f"{name} must be a whole number from {values[0]} to {values[-1]}, not {value}"
        )


def _check_calibration(calibration: Calibration, settings: dict[str, int]) -> None:
    if calibration.scaling.mix:
        raise InputError("the calibration needs a mix of its channels, and sincos_encoder has none")
    if calibration.scaling.code_bits is None:
        raise InputError(
            "the calibration was learned from rescaled signals, so it does not fit the ADC's "
            "codes: record those codes, and learn it again with --codes"
        )
    for name, held in calibration.settings.items():
        if name in ("index_phase", "skew") and settings.get(name, held) != held:
            raise InputError(f"the calibration was made with {name} = {held}, not {settings[name]}")


def _needs(calibration: Calibration) -> dict[str, int]:
    needs: dict[str, int] = {}
    if calibration.table:
        needs |= {"LINES": calibration.lines or 1, "TABLE": 1, "NODES": calibration.nodes}
    if calibration.line_table:
        needs["LINE_TABLE"] = 1
    if nodes := len(calibration.revolution_table):
        needs |= {"LINES": calibration.lines or 1, "REVOLUTION_NODES": nodes}
    return needs
