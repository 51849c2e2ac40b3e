"""Compiled simulations, kept under a hash of everything that went into them."""

import hashlib
import json
import shutil
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from sincos_tb.long_steps import long_step
from sincos_tb.toolchain import ToolError, cache_dir

_KEEP_UNUSED_SECONDS = 30 * 24 * 3600


def cached_build(
    label: str,
    product: str,
    files: Mapping[str, str],
    recipe: Sequence[str],
    build: Callable[[Path], object],
) -> Path:
    """The file `product`, which `build` makes in a folder that holds `files` (name: text).

    `recipe` is whatever else decides the result: the tool's version and its arguments. Processes
    that want the same build wait for the first, and a build that fails or is killed leaves nothing.
    """
    digest = hashlib.sha256(json.dumps([product, dict(files), recipe], sort_keys=True).encode())
    builds = cache_dir() / "builds"
    entry = builds / f"{label}-{digest.hexdigest()[:20]}"
    if (entry / product).is_file():
        with suppress(OSError):  # a read-only cache still serves
            entry.touch()
        return entry / product
    try:
        entry.mkdir(parents=True, exist_ok=True)
        with long_step(f"compiling a simulation of {label}"), FileLock(entry / "lock"):
            if not (entry / product).is_file():
                _build_into(entry, product, files, build)
    except OSError as error:
        raise ToolError(
            f"cannot build in {builds}: {error.strerror}; set SINCOS_CACHE to another folder"
        ) from error
    _remove_unused(builds)
    return entry / product


def _build_into(
    entry: Path, product: str, files: Mapping[str, str], build: Callable[[Path], object]
) -> None:
    # The build reads copies, so a source that is edited meanwhile cannot land under the old hash.
    with tempfile.TemporaryDirectory(prefix="sincos-build-") as scratch:
        folder = Path(scratch)
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)
        build(folder)
        shutil.copy(folder / product, entry / "partial")
    (entry / "partial").replace(entry / product)


def _remove_unused(builds: Path) -> None:
    for entry in builds.iterdir():
        with suppress(OSError):  # another process may be removing it too
            if time.time() - entry.stat().st_mtime > _KEEP_UNUSED_SECONDS:
                shutil.rmtree(entry)
