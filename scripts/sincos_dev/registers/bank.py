"""The sections of the RTL that store the core's settings and `load_*` words, and the settings of
sincos_encoder's outputs."""

from typing import NamedTuple

from systemrdl.node import AddrmapNode

from sincos_models.cores.settings import ALWAYS_STORED, SETTINGS
from sincos_models.drive.flash_image import OUTPUT_REGISTERS


class _Stored(NamedTuple):
    name: str
    address: str
    bits: int
    reset: int

    @property
    def declared(self) -> str:
        return f"[{self.bits - 1}:0] " * (self.bits > 1) + self.name

    @property
    def place(self) -> str:
        return f"[{self.bits - 1}:0]" if self.bits > 1 else "[0]"

    @property
    def write(self) -> str:
        optional = self.name in SETTINGS and self.name not in ALWAYS_STORED
        condition = "if (TUNABLE == 1) " * optional
        return f"{self.address}: {condition}{self.name} <= bus_wdata{self.place};"


def sections(top: AddrmapNode) -> dict[str, list[str]]:
    every = [
        _Stored(
            register.inst_name,
            f"12'h{register.absolute_address:03X}",
            max(field.msb for field in register.fields()) + 1,
            sum(int(str(field.get_property("reset"))) << field.lsb for field in register.fields()),
        )
        for register in top.registers()
        if register.inst_name in (*SETTINGS, *OUTPUT_REGISTERS)
        or register.inst_name.startswith("load_")
    ]
    stored = [r for r in every if r.name not in OUTPUT_REGISTERS]
    outputs = {
        r: " || ".join(f"{part} == 1" for part in OUTPUT_REGISTERS[r.name])
        for r in every
        if r.name in OUTPUT_REGISTERS
    }
    return {
        "output registers": [f"reg {r.declared};" for r in outputs],
        "output hits": [f"{r.address}: bus_hit <= {built};" for r, built in outputs.items()],
        "output resets": [f"{r.name} <= {r.reset};" for r in outputs],
        "output writes": [r.write for r in outputs],
        "stored ports": [f"output reg {r.declared}," for r in stored],
        "stored wires": [f"wire {r.declared};" for r in stored],
        "stored connections": [f".{r.name}({r.name})," for r in stored],
        "stored reads": [f"{r.address}: bus_rdata{r.place} <= {r.name};" for r in stored],
        "stored resets": [f"{r.name} <= {r.reset};" for r in stored],
        "stored writes": [r.write for r in stored],
    }
