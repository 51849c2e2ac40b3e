"""The image that `sincos_encoder` restores at power-up. docs/flash.md has its format."""

import struct
import zlib
from collections.abc import Mapping

from sincos_models.cores.settings import ALWAYS_STORED, SETTINGS
from sincos_models.drive.programming import Writes
from sincos_models.drive.register_map import REGISTERS

REQUIRE, WRITE, END = 0x6, 0x5, 0xA
RECORD = struct.Struct(">HI")
FORMAT = int.from_bytes(b"SCF1")
# What an image can require, in the order of the RTL's FACTS. A new one goes last.
FACTS = (
    *("FORMAT", "LINES", "NODES", "HARMONICS", "SKEW"),
    *("LINE_TABLE", "REVOLUTION_NODES", "TUNABLE"),
)
# What an image may set behind the core. Each is built if one of these parameters is 1.
OUTPUT_REGISTERS = {
    "mechanical_offset": ("SINGLE_TURN", "WITH_COMMUTATION"),
    "velocity_filter": ("WITH_SPI", "WITH_UART"),
    "input_delay": ("WITH_INSTANT",),
    **dict.fromkeys(("position_filter", "filter_window", "filter_lead"), ("WITH_FILTER",)),
    **dict.fromkeys(("pole_pairs", "electrical_offset", "uvw_hysteresis"), ("WITH_COMMUTATION",)),
    **dict.fromkeys(
        ("abz_resolution", "abz_hysteresis", "abz_spacing", "abz_lag_limit"), ("WITH_ABZ",)
    ),
}
# What a save holds beside the tables, if it is built; and those of them that need TUNABLE = 1.
SAVED = ("control", *OUTPUT_REGISTERS, *(n for n in REGISTERS if n.startswith("load_")), *SETTINGS)
TUNED = ("input_delay", *(name for name in SETTINGS if name not in ALWAYS_STORED))

_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def crc(data: bytes) -> int:
    """CRC-32/MPEG-2: zlib's, with the highest bit first as SPI sends it, and not inverted."""
    return int(f"{zlib.crc32(data.translate(_MIRRORED)) ^ 0xFFFFFFFF:032b}"[::-1], 2)


def encode(writes: Writes, needs: Mapping[str, int] | None = None) -> bytes:
    """`needs` are values of FACTS. A build that differs in one of them applies nothing."""
    facts = {"FORMAT": FORMAT, **(needs or {})}
    records = [(REQUIRE << 12 | 4 * FACTS.index(name), value) for name, value in facts.items()]
    records += [(WRITE << 12 | REGISTERS[name].address, word) for name, word in writes]
    body = b"".join(RECORD.pack(*record) for record in records) + (END << 12).to_bytes(2)
    return body + crc(body).to_bytes(4)
