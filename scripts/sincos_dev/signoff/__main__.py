"""Run the sign-off, or one stage of it. The exit status is 1 if there is a gap."""

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path

from sincos_tb.toolchain import ToolError
from sincos_tools.errors import InputError


def _formal(options: argparse.Namespace) -> int:
    from sincos_dev.signoff.formal import run_formal

    return run_formal(options.jobs, options.proofs).show()


def _code_coverage(options: argparse.Namespace) -> int:
    from sincos_dev.signoff.code_coverage import run_code_coverage

    return run_code_coverage(options.jobs).show()


def _mutation(options: argparse.Namespace) -> int:
    from sincos_dev.signoff.mutation.score import run_mutation

    return run_mutation(options.jobs, options.mutants, options.draw).show()


def _mutant(options: argparse.Namespace) -> int:
    from sincos_dev.signoff.mutation.score import write_mutant

    print(write_mutant(options.name))
    return 0


def _all(options: argparse.Namespace) -> int:
    from sincos_dev.signoff.stages import sign_off

    return sign_off(options.jobs, options.slow, options.page, options.mutants)


def _regress(options: argparse.Namespace) -> int:
    from sincos_dev.signoff.regress import Regression, merge, parse_shard

    shard = parse_shard(options.shard)
    regression = Regression(options.folder, options.seeds, options.first_seed, options.pytest)
    passed = regression.run(*shard, options.jobs, options.workers.split())
    return merge(options.folder).show() if shard[1] == 1 else int(not passed)


def _merge(options: argparse.Namespace) -> int:
    from sincos_dev.signoff.regress import merge

    return merge(options.folder).show()


def _failures(options: argparse.Namespace) -> int:
    from sincos_dev.signoff.failures import dump_failures

    dump_failures(Path("build"), options.seed)
    return 0


def _count(word: str) -> int:
    if not word.isdecimal() or int(word) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number from 1, not {word!r}")
    return int(word)


def _jobs(word: str) -> int:
    """As `make test` takes JOBS."""
    return (os.cpu_count() or 1) if word == "auto" else 1 if word == "0" else _count(word)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m sincos_dev.signoff", description=__doc__)
    parser.add_argument("--jobs", type=_jobs, default="auto", help="processes (default: auto)")
    commands = parser.add_subparsers(required=True, metavar="command")

    def command(name: str, run: Callable[[argparse.Namespace], int], text: str) -> Callable:
        sub = commands.add_parser(name, help=text, description=text)
        sub.set_defaults(run=run)
        return sub.add_argument

    add = command("all", _all, "every stage, and the report")
    add("--slow", action="store_true", help="with the tests that `make test` leaves out")
    add("--page", type=Path, help="also put the figures into this page")
    add("--mutants", type=_count, help="how many to draw")
    command("formal", _formal, "the proofs")("proofs", nargs="*", help="default: all")
    command("code-coverage", _code_coverage, "lines, branches and toggles")
    add = command("mutation", _mutation, "seeded faults")
    add("--mutants", type=_count, help="how many to draw")
    add("--draw", help="repeat the draw that a run printed; its score signs nothing off")
    command("mutant", _mutant, "write a copy of the RTL with one mutant")("name")
    add = command("regress", _regress, "the long random run")
    add("--seeds", type=_count, default=1, help="how many")
    add("--first-seed", type=_count, default=1)
    add("--shard", default="1/1", metavar="i/n", help="run only this part")
    add("--workers", default="", help="pytest-xdist's --tx specifications, with spaces between")
    add("--folder", type=Path, default=Path("build/regress"))
    add("pytest", nargs="*", help="further arguments for pytest, after --")
    add = command("merge", _merge, "merge the parts of a long run")
    add("--folder", type=Path, default=Path("build/regress"))
    add = command("failures", _failures, "run the failed tests again, and collect their waves")
    add("--seed", type=int, default=1, help="that `make test` had")
    return parser


def main(argv: list[str] | None = None) -> int:
    options = _parser().parse_args(argv)
    try:
        return options.run(options)
    except (InputError, ToolError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1


if __name__ == "__main__":
    sys.exit(main())
