"""The frames of `sincos_encoder`'s SPI slave and UART. docs/link.md has their format."""

from binascii import crc_hqx
from typing import NamedTuple

from sincos_models.drive.flash_image import RECORD

READ, WRITE = 0x3, 0x5
DONE, REFUSED, DAMAGED = 0x9, 0xA, 0xC
FRAME_BYTES = RECORD.size + 2


class Frame(NamedTuple):
    kind: int
    address: int
    word: int = 0

    def encode(self) -> bytes:
        record = RECORD.pack(self.kind << 12 | self.address, self.word)
        return record + crc_hqx(record, 0xFFFF).to_bytes(2)


def decode(data: bytes) -> Frame | None:
    """None unless it is whole, with a right CRC."""
    if len(data) != FRAME_BYTES or crc_hqx(data, 0xFFFF):
        return None
    head, word = RECORD.unpack_from(data)
    return Frame(head >> 12, head & 0xFFF, word)
