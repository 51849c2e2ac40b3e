"""Open WAV files. Integer samples keep their values, so that `--codes` can take them."""

import re
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import soundfile

from sincos_tools.captures.arrays import Series, capture_of
from sincos_tools.captures.capture import CHUNK, Capture, Values
from sincos_tools.captures.options import ReadOptions
from sincos_tools.errors import InputError

_INTEGER_BITS = {"PCM_U8": 8, "PCM_S8": 8, "PCM_16": 16, "PCM_24": 24, "PCM_32": 32}


def open_wav(path: Path, options: ReadOptions, stack: ExitStack) -> Capture:
    try:
        info = soundfile.info(path)
    except soundfile.LibsndfileError as error:
        raise InputError(f"the file is damaged: {error.error_string}") from error
    if info.frames < 2:
        raise InputError("it holds fewer than two samples")
    bits = _INTEGER_BITS.get(info.subtype)

    def read(channel: int) -> Iterator[Values]:
        dtype = "int32" if bits else "float64"
        for block in soundfile.blocks(path, CHUNK, dtype=dtype, always_2d=True):
            yield block[:, channel] >> (32 - bits) if bits else block[:, channel]

    series = [Series("", info.frames, partial(read, channel)) for channel in range(info.channels)]
    capture = capture_of(str(path), series, options)
    capture.sample_period = 1 / info.samplerate
    if re.search(r"^data : \d+ \(should be", info.extra_info, re.MULTILINE):
        capture.warnings.append(f"the file is cut off after sample {info.frames - 1}")
    return capture
