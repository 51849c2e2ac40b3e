"""A replay's settings and learned parameters, as text to paste into a design or into firmware."""

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import PARAMETER_BITS, Parameters
from sincos_models.cores.settings import SETTINGS, Settings
from sincos_models.drive.programming import calibration_writes, setting_writes
from sincos_models.drive.register_map import REGISTERS


def verilog(config: CoreConfig, settings: Settings, parameters: Parameters) -> str:
    ports = [
        f".{name}({_literal(value, SETTINGS[name].bits, SETTINGS[name].signed)})"
        for name, value in settings.ports(config).items()
    ]
    ports += [
        f".load_{name}({_literal(word, PARAMETER_BITS, signed=True)})"
        for name, word in parameters._asdict().items()
    ]
    widths = ",\n".join(f"    .{name}({value})" for name, value in config.parameters.items())
    return (
        f"{config.module} #(\n{widths}\n) encoder (\n"
        "    // Add clk, rst, the samples, load and the outputs here.\n"
        + ",\n".join(f"    {port}" for port in ports)
        + "\n);"
    )


def _literal(value: int, bits: int, signed: bool) -> str:
    return f"{'-' * (value < 0)}{bits}'{'s' * signed}d{abs(value)}"


def registers(config: CoreConfig, settings: Settings, parameters: Parameters) -> str:
    writes = setting_writes(settings, config) + calibration_writes(parameters)
    return "\n".join(
        f"write32(base + 0x{REGISTERS[name].address:03x}, 0x{word:08x}); /* {name} */"
        for name, word in writes
    )
