"""Decode a text file and hand it out in blocks of whole lines."""

import io
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import chardet

from sincos_tools.captures.unpacking import first_bytes, open_content
from sincos_tools.errors import InputError

MAX_LINE = 65536  # characters
BLOCK = 1 << 20  # characters
MAX_PREAMBLE = 1000  # lines above the first sample
LOOKED_AT = MAX_PREAMBLE + 200  # lines, to find out how a file is laid out

_SECTOR = "\0" * 512  # so many NULs among the samples are data that a disk has lost
_SECTORS = re.compile(r"\0{512,}")
_PADDING = re.compile(r"^\0{1,511}(?!\0)|(?<!\0)\0{1,511}$", re.MULTILINE)
_MARKED = ("utf-8-sig", "utf-16", "utf-32")  # by a byte-order mark, which outranks --encoding
_ENCODINGS = (*_MARKED, "utf-8", "utf-16-le", "utf-16-be", "cp1252")
# Says nothing of the encoding: ASCII, and NULs that are padding rather than half of a character.
_NEUTRAL = re.compile(rb"[\x01-\x7f]+|(?<=[^\0]{3})\0+")
_BINARY = "it is binary, and not .npy, .npz, .mat or WAV; export it as CSV"


@dataclass(frozen=True)
class Block:
    text: str
    first_line: int  # counted from 1
    bytes_read: int  # of the file as it is stored

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.text.removesuffix("\n").split("\n"), self.first_line)

    def from_line(self, line: int) -> "Block":
        skipped = max(0, line - self.first_line)
        parts = self.text.split("\n", skipped)
        text = parts[skipped] if skipped < len(parts) else ""
        return Block(text, self.first_line + skipped, self.bytes_read)


def find_encoding(path: Path, given: str | None) -> str:
    """Digits are the same in every code page, so a wrong guess can only garble names."""
    start = first_bytes(path, MAX_LINE).replace(b"\0" * 4, b"")
    sample = _NEUTRAL.sub(lambda run: b"0" * len(run[0]), start)
    found = chardet.detect(sample, include_encodings=_ENCODINGS, compat_names=False)["encoding"]
    if not (encoding := found if found in _MARKED else given or found):
        raise InputError(_BINARY)
    return encoding


def read_blocks(path: Path, encoding: str) -> Iterator[Block]:
    """Line ends of every kind become \\n; only the last block may end without one."""
    line = 1
    with open_content(path) as raw, io.TextIOWrapper(raw, encoding, errors="replace") as file:
        while text := file.read(BLOCK):
            text = _unpadded(text + _rest_of_line(file), line)
            if line == 1 and text[:512].count("\0") > 8:
                raise InputError(_BINARY)
            _check_line_lengths(text, line)
            yield Block(text, line, os.lseek(raw.fileno(), 0, os.SEEK_CUR))
            line += text.count("\n")


def _rest_of_line(file: io.TextIOWrapper) -> str:
    """A file that was allocated in advance may end in any number of NULs."""
    rest = part = file.readline(MAX_LINE + 1)
    while "\0" in part and not part.endswith("\n"):
        if len(rest := _SECTORS.sub(_SECTOR, rest)) > MAX_LINE:
            break
        rest += (part := file.readline(MAX_LINE + 1))
    return rest


def _unpadded(text: str, first_line: int) -> str:
    """Drop the NULs that fill up a record or the file. Any others stay, and spoil their line."""
    if "\0" not in text:
        return text
    text = text.lstrip("\0") if first_line == 1 else text
    return _PADDING.sub("", _SECTORS.sub(_SECTOR, text.rstrip("\0")))


def _check_line_lengths(text: str, first_line: int) -> None:
    start = 0
    while start + MAX_LINE < len(text):
        end = text.rfind("\n", start, start + MAX_LINE + 1)
        if end < 0:
            line = first_line + text.count("\n", 0, start)
            raise InputError(f"line {line} is longer than the limit of {MAX_LINE} characters")
        start = end + 1
