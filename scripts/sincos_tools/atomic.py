"""Output files that appear whole or not at all, and never in place of an input."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from sincos_tools.errors import InputError, OutputError
from sincos_tools.termination import unwinding_on_signals


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None] = ()) -> None:
    """Refuse, before any work is done, outputs that cannot be written or would destroy a file."""
    taken = [(path, "an input") for path in inputs if path]
    for path in filter(None, outputs):
        folder = path.resolve().parent
        if not folder.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        if path.exists() and not path.is_file():
            raise InputError(f"cannot write {path}: it is not an ordinary file")
        if not os.access(folder, os.W_OK):
            raise InputError(f"cannot write {path}: its folder is read-only")
        for other, role in taken:
            if _same_file(path, other):
                raise InputError(f"{path} would overwrite {role}; choose another name")
        taken.append((path, "another output"))


def _same_file(first: Path, second: Path) -> bool:
    if first.exists() and second.exists():
        return first.samefile(second)
    return first.resolve() == second.resolve()


@contextmanager
def atomic_output(path: Path, *, durable: bool = False) -> Iterator[BinaryIO]:
    """Write to a hidden neighbour of `path`, which takes its place only if the block succeeds.

    A `durable` file is on the disk before it does, so that a power cut cannot lose both.
    A file that is replaced passes on its permissions.
    """
    check_outputs([path])
    target = path.resolve()  # keep a symbolic link, replace what it points to
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    with unwinding_on_signals():
        try:
            with draft.open("x+b") as file:
                # There may be no such file yet, and Windows has no groups.
                with suppress(OSError, AttributeError):
                    shutil.copymode(target, draft)
                    os.chown(draft, -1, target.stat().st_gid)
                yield file
                if durable:
                    file.flush()
                    os.fsync(file.fileno())
            draft.replace(target)
            _sync_folder(target.parent)
        except OSError as error:
            if error.strerror is None or error.filename not in (None, str(draft)):
                raise  # not about this file
            raise OutputError(f"cannot write {path}: {error.strerror}") from error
        finally:
            draft.unlink(missing_ok=True)


def write_with(stack: ExitStack, path: Path, content: bytes) -> None:
    """The file takes its place when `stack` closes, together with the others."""
    file = stack.enter_context(atomic_output(path, durable=True))
    file.write(content)
    file.flush()


def _sync_folder(folder: Path) -> None:
    """A new name is on the disk only once its folder is. Not every file system offers this."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
