"""A board's registers by name, through a port."""

from collections.abc import Sequence

from sincos_models.drive.link import DONE, FRAME_BYTES, READ, REFUSED, WRITE, Frame, decode
from sincos_models.drive.programming import Writes
from sincos_models.drive.register_map import REGISTERS
from sincos_tb.toolchain import ToolError
from sincos_tools.errors import InputError
from sincos_tools.linking.ports import Port

_BATCH = 64  # frames on their way at once: a USB adapter takes milliseconds to turn round
_GREETINGS = 5  # a board that is still reading its flash answers with zeros
_IDENTIFY = Frame(READ, REGISTERS["id"].address)


class LinkError(ToolError):
    """The board is silent, or what it says is damaged or unexpected; exit status 1."""


class RefusedError(LinkError):
    """The board lacks a register, or cannot give it now."""


def version_text(word: int) -> str:
    return "{major}.{minor}.{patch}".format(**REGISTERS["version"].unpack(word))


class Registers:
    def __init__(self, port: Port, name: str) -> None:
        """Checks that a `sincos_encoder` of this version answers."""
        self.port, self.name = port, name
        self._greet()
        theirs, ours = (version_text(w) for w in (self.read("version"), REGISTERS["version"].reset))
        if theirs.rpartition(".")[0] != ours.rpartition(".")[0]:
            raise InputError(
                f"the board on {name} has version {theirs}, and this command is for {ours}: "
                "build its bitstream again, or install that version"
            )

    def read(self, name: str) -> int:
        return self.read_all([name])[0]

    def fields(self, name: str) -> dict[str, int]:
        return REGISTERS[name].unpack(self.read(name))

    def read_all(self, names: Sequence[str]) -> list[int]:
        return self._transfer([(name, Frame(READ, REGISTERS[name].address)) for name in names])

    def read_built(self, names: Sequence[str]) -> dict[str, int]:
        """The words of those that this board has."""
        replies = self._replies([Frame(READ, REGISTERS[name].address) for name in names])
        return {name: r.word for name, r in zip(names, replies, strict=True) if r.kind == DONE}

    def write_all(self, writes: Writes) -> None:
        self._transfer([(n, Frame(WRITE, REGISTERS[n].address, word)) for n, word in writes])

    def write(self, name: str, **fields: int) -> None:
        self.write_all([(name, REGISTERS[name].pack(**fields))])

    def _greet(self) -> None:
        for _ in range(_GREETINGS):
            self.port.pause()
            heard = self.port.exchange(2 * _IDENTIFY.encode())
            if not heard:
                raise LinkError(
                    f"nothing answers on {self.name}: check that the board is on, and that its "
                    "bitstream has sincos_encoder with WITH_UART = 1"
                )
            if decode(heard[FRAME_BYTES:]) == Frame(DONE, _IDENTIFY.address, REGISTERS["id"].reset):
                return
        raise LinkError(
            f"what answers on {self.name} is no sincos_encoder, or has another baud rate: it "
            f"sent {heard.hex(' ')}"
        )

    def _transfer(self, requests: Sequence[tuple[str, Frame]]) -> list[int]:
        replies = self._replies([frame for _, frame in requests])
        for (name, _), reply in zip(requests, replies, strict=True):
            if reply.kind == REFUSED:
                raise RefusedError(f"the board refused {name}: it is saving, or lacks that part")
        return [reply.word for reply in replies]

    def _replies(self, requests: Sequence[Frame]) -> list[Frame]:
        replies = []
        for first in range(0, len(requests), _BATCH):
            batch = requests[first : first + _BATCH]
            # Each reply comes during the next request.
            heard = self.port.exchange(b"".join(frame.encode() for frame in (*batch, _IDENTIFY)))
            for number, request in enumerate(batch, 1):
                reply = decode(heard[number * FRAME_BYTES :][:FRAME_BYTES])
                if not reply or reply[:2] not in (
                    (DONE, request.address),
                    (REFUSED, request.address),
                ):
                    self.port.pause()
                    whole = len(heard) > len(batch) * FRAME_BYTES
                    cause = "a frame was damaged" if whole else "the board stopped answering"
                    raise LinkError(f"{cause} on {self.name}; the command is not complete")
                replies.append(reply)
        return replies
