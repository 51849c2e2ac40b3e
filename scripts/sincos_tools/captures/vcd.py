"""Open a simulation's value change dump. It has changes, not samples, so it is sampled here."""

import re
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from vcd.reader import Token, TokenKind, VCDParseError, tokenize

from sincos_tools.captures import names
from sincos_tools.captures.capture import CHUNK, Capture, Column
from sincos_tools.captures.omissions import Omissions
from sincos_tools.captures.options import ReadOptions
from sincos_tools.captures.roles import assign_roles, find_column
from sincos_tools.captures.store import Store
from sincos_tools.captures.unpacking import open_content
from sincos_tools.errors import InputError

_CHANGES = (TokenKind.CHANGE_SCALAR, TokenKind.CHANGE_VECTOR, TokenKind.CHANGE_REAL)
_NOT_SIGNALS = ("parameter", "real_parameter", "event", "string")
_CLOCK = re.compile(r"(\w+_)?a?(clk|clock)(_i)?")
_VALID = re.compile(r"(\w*?)_?t?(valid|vld|strobe|stb)(_i)?")

State = dict[str, float | None]  # by identifier code; None while a bit is X or Z


def open_vcd(path: Path, options: ReadOptions, stack: ExitStack) -> Capture:
    tokens = stack.enter_context(closing(_tokens(path)))
    try:
        codes, tick = _declarations(tokens)
        columns, doubts = assign_roles(list(codes), options)
        columns.pop("time", None)  # the dump has its own
        strobes = _strobes(list(codes), columns, options)
        omissions = Omissions(options.skip_bad_rows)
        store = Store([*columns, "time"], stack)
        watched = {role: codes[column] for role, column in (columns | strobes).items()}
        rows = _known(_samples(tokens, watched), columns, watched, omissions)
        while part := list(islice(rows, CHUNK)):
            store.add(np.array(part, dtype=np.float64).T)
    except (VCDParseError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"the dump is damaged: {error}") from error
    doubts += [told for told in omissions.finish() if options.skip_bad_rows and "bad" in told]
    columns |= strobes | {"time": Column(0, "time", "s")}
    capture = Capture("", store.samples, columns, store.readers(), doubts, is_gapless=True)
    capture.time_scale = tick
    return capture


def _tokens(path: Path) -> Generator[Token, None, None]:
    with open_content(path) as file:
        yield from tokenize(file)


def _declarations(tokens: Iterator[Token]) -> tuple[dict[Column, str], float]:
    """The identifier code of each variable, and the seconds in a unit of time."""
    codes: dict[Column, str] = {}
    scopes, tick = [], 1.0
    for token in tokens:
        if token.kind is TokenKind.ENDDEFINITIONS:
            return codes, tick
        if token.kind is TokenKind.SCOPE:
            scopes.append(token.scope.ident)
        elif token.kind is TokenKind.UPSCOPE:
            del scopes[-1:]
        elif token.kind is TokenKind.TIMESCALE:
            scale = token.timescale
            tick = float(scale.magnitude) * (names.seconds_in(scale.unit.value) or 1.0)
        elif token.kind is TokenKind.VAR and token.var.type_.value not in _NOT_SIGNALS:
            variable = token.var
            column = Column(len(codes) + 1, "/".join([*scopes, variable.reference]))
            if "real" not in variable.type_.value:
                radix = "binary" if variable.size > 1 else ""
                column = replace(column, radix=radix, bits=variable.size, is_aside=not radix)
            codes[column] = variable.id_code
    raise InputError("the dump is cut off before its first value")


def _strobes(
    variables: list[Column], chosen: dict[str, Column], options: ReadOptions
) -> dict[str, Column]:
    """The clock and the valid flag, as given, or as they stand beside the first channel."""
    scope, _, channel = next(iter(chosen.values())).name.casefold().rpartition("/")
    beside = {
        column.name.casefold().rpartition("/")[2]: column
        for column in variables
        if column.bits == 1 and column.name.casefold().rpartition("/")[0] == scope
    }
    stems = {name: match[1] for name in beside if (match := _VALID.fullmatch(name))}
    valids = [name for name, stem in stems.items() if stem and channel.startswith(stem)]
    valids = valids or [name for name, stem in stems.items() if stem in ("", "in", "adc", "sample")]
    found = {}
    for role, candidates in (("valid", valids), ("clock", list(filter(_CLOCK.fullmatch, beside)))):
        if (wanted := getattr(options, role)) is not None:
            found[role] = find_column(variables, role, str(wanted))
        elif len(candidates) == 1 and (role == "valid" or found):
            found[role] = beside[candidates[0]]
    return found


def _instants(tokens: Iterator[Token], codes: set[str]) -> Iterator[tuple[int, int, State, State]]:
    """Each time at which one of `codes` changes: its line, and the state before and after."""
    before: State = dict.fromkeys(codes)
    changes: State = {}
    line = time = 0
    for token in tokens:
        change: Any = token.data
        if token.kind in _CHANGES and change.id_code in codes:
            code, value = change
            is_unknown = isinstance(value, str) and value not in ("0", "1")
            changes[code], line = None if is_unknown else float(value), token.span.start.line
        elif token.kind is TokenKind.CHANGE_TIME and token.time_change != time:
            if changes:
                yield line, time, before, (before := before | changes)
            time, changes = token.time_change, {}
    if changes:
        yield line, time, before, before | changes


def _samples(tokens: Iterator[Token], watched: dict[str, str]) -> Iterator[tuple[int, int, State]]:
    clock, valid = watched.get("clock"), watched.get("valid")
    triggers = [watched[role] for role in ("sin", "cos", "valid") if role in watched]
    for line, time, before, after in _instants(tokens, set(watched.values())):
        if clock:  # as a flip-flop would
            state, is_due = before, before[clock] == 0 and after[clock] == 1
        else:
            state, is_due = after, any(before[code] != after[code] for code in triggers)
        if is_due and (not valid or state[valid] == 1):
            yield line, time, state


def _known(
    samples: Iterator[tuple[int, int, State]],
    columns: dict[str, Column],
    watched: dict[str, str],
    omissions: Omissions,
) -> Iterator[list[float | None]]:
    for line, time, state in samples:
        row = [state[watched[role]] for role in columns]
        if None in row:
            label = list(columns.values())[row.index(None)].label
            omissions.hold(line, f"{label} is unknown at time {time}")
        else:
            omissions.sample()
            yield [*row, time]
