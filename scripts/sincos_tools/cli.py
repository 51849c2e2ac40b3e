"""The `sincos` command: dispatch to a subcommand and turn errors into exit statuses."""

import argparse
import importlib
import io
import os
import pkgutil
import select
import sys
from collections.abc import Sequence
from typing import NoReturn

from sincos_tb.long_steps import announce_long_steps
from sincos_tb.toolchain import ToolError
from sincos_tools import commands
from sincos_tools.errors import DesignError, InputError
from sincos_tools.termination import Terminated, unwinding_on_signals

TOOL_FAILURE = 1
BAD_INPUT = 2
DESIGN_FAILED = 3
INTERRUPTED = 130
READER_LEFT = 141  # as a shell reports SIGPIPE


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: error: {message} (see {self.prog} --help)\n")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> NoReturn:
        from importlib.metadata import version  # slow to import

        print(f"sincos-cores {version('sincos-cores')}")
        parser.exit()


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="sincos", description="Run sin/cos encoder signals through the cores.")
    parser.add_argument(
        "--version", action=_Version, nargs=0, default=argparse.SUPPRESS, help="show the version"
    )
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").add_parser(subparsers)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # not every locale can print every file name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with unwinding_on_signals():
            return _run(argv)
    except DesignError as error:
        return _fail(f"the design failed: {error}", DESIGN_FAILED)
    except InputError as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except (ToolError, OSError) as error:
        if isinstance(error, BrokenPipeError) and _silence_closed_outputs():
            return READER_LEFT
        return _fail(f"error: {error}", TOOL_FAILURE)
    except (KeyboardInterrupt, Terminated):
        return _fail("interrupted", INTERRUPTED)


def _run(argv: Sequence[str] | None) -> int:
    try:
        arguments = build_parser().parse_args(argv)
        announce_long_steps()
        return int(arguments.run(arguments))
    finally:
        if sys.stdout:
            sys.stdout.flush()  # a closed pipe must show here, not while Python exits


def _silence_closed_outputs() -> bool:
    """Whether a reader such as `head` has left. A simulator's broken pipe is a failure."""
    if not hasattr(select, "poll"):  # Windows
        return False
    outputs = select.poll()
    for descriptor in (1, 2):
        outputs.register(descriptor, select.POLLERR)
    closed = outputs.poll(0)
    for descriptor, _ in closed:
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    return bool(closed)


def _fail(message: str, status: int) -> int:
    print(f"sincos: {message}", file=sys.stderr)
    return status


if __name__ == "__main__":
    sys.exit(main())
