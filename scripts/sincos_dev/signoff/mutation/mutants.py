"""Find the faults that the RTL's logic allows, and draw a repeatable sample of them."""

import math
import random
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass
from typing import Any

from pyslang.syntax import SyntaxTree

from sincos_dev.signoff.checkout import digest
from sincos_dev.signoff.mutation.operators import (
    RESETS,
    Fault,
    children,
    descendants,
    faults,
    text,
)
from sincos_tools.errors import InputError

Span = tuple[int, int]

# Whatever is worked out at elaboration cannot be chosen at run time.
_ELABORATED = ("FunctionDeclaration", "ParameterDeclarationStatement", "ModuleHeader")


@dataclass(frozen=True)
class Mutant:
    name: str  # 7 hexadecimal digits, which stay the same as long as its expression does
    file: str
    line: int
    kind: str
    old: str
    new: str
    site: Span  # of the whole expression
    faulty: str  # the whole expression, with the fault
    is_condition: bool

    def __str__(self) -> str:
        return f"{self.name} {self.file}:{self.line} ({self.kind}) {self.old} -> {self.new}"


def draw_mutants(rtl: Mapping[str, str], seed: str, count: int) -> list[Mutant]:
    """Files share `count` as the square roots of their possible faults, taking the kinds in turn.

    A larger draw from the same seed contains the smaller one.
    """
    rng, places = random.Random(seed), {}
    for candidates in possible_mutants(rtl).values():
        taken: Counter[str] = Counter()
        turns = {}
        for mutant in rng.sample(candidates, len(candidates)):
            taken[mutant.kind] += 1
            turns[mutant] = taken[mutant.kind]
        for rank, mutant in enumerate(sorted(turns, key=turns.__getitem__)):
            places[mutant] = (rank + rng.random()) / math.sqrt(len(candidates))
    drawn = sorted(places, key=places.__getitem__)[:count]
    return sorted(drawn, key=lambda mutant: (mutant.file, mutant.line, mutant.name))


def possible_mutants(rtl: Mapping[str, str]) -> dict[str, list[Mutant]]:
    """By file name, as `rtl` gives the sources."""
    trees = {file: parse(file, source) for file, source in rtl.items()}
    modules = {file: _first(tree.root, "ModuleDeclaration") for file, tree in trees.items()}
    inputs = {
        (module.header.name.rawText, port.declarator.name.rawText)
        for module in modules.values()
        for port in descendants(module.header, "ImplicitAnsiPort")
        if text(port).startswith("input")
    }
    return {file: list(_mutants(file, rtl[file], modules[file], inputs)) for file in rtl}


def header_end(file: str, source: str) -> int:
    tree = parse(file, source)
    return _span(_first(tree.root, "ModuleHeader"))[1]


def parse(file: str, source: str) -> SyntaxTree:
    if not source.isascii():  # slang counts bytes, and Python characters
        raise InputError(f"{file} has a character that is not ASCII")
    tree = SyntaxTree.fromText(source)
    if any(diagnostic.isError() for diagnostic in tree.diagnostics):
        raise InputError(f"{file} has a syntax error: run `make lint`")
    return tree


def _mutants(file: str, source: str, module: Any, inputs: Set[tuple[str, str]]) -> Iterator[Mutant]:
    constants = {
        declarator.name.rawText
        for declaration in descendants(module, "ParameterDeclaration")
        for declarator in descendants(declaration, "Declarator")
    }
    seen: Counter[tuple[object, ...]] = Counter()
    for site, is_condition, whole in _sites(module, inputs):
        start, end = _span(site)
        for fault in [*whole, *faults(site, constants)]:
            first, last = _span(fault.node)
            faulty = f"{source[start:first]}({fault.new}){source[last:end]}"
            identity = (file, text(site), " ".join(faulty.split()))
            seen[identity] += 1
            name = digest(*identity, seen[identity])[:7]
            line = source.count("\n", 0, first) + 1
            old, new = text(fault.node), fault.shown or fault.new
            yield Mutant(name, file, line, fault.kind, old, new, (start, end), faulty, is_condition)


def _sites(
    node: Any, inputs: Set[tuple[str, str]], in_reset: bool = False
) -> Iterator[tuple[Any, bool, list[Fault]]]:
    """Each run-time expression, whether it is a condition, and the faults of it as a whole."""
    kind, below = node.kind.name, children(node)
    if kind in _ELABORATED:
        return
    if kind == "NetDeclaration":
        for declarator in descendants(node, "Declarator"):
            if declarator.initializer and not declarator.name.rawText.startswith("unused"):
                yield declarator.initializer.expr, False, []
    elif kind in ("AssignmentExpression", "NonblockingAssignmentExpression"):
        kept = [Fault("reset", node.right, text(node.left))] if in_reset else []
        yield node.right, False, kept
    elif kind == "HierarchyInstantiation":
        for port in descendants(node, "NamedPortConnection"):
            name = port.name.rawText
            if port.expr and name != "clk" and (node.type.rawText, name) in inputs:
                plain = re.fullmatch(r"[a-z]\w*", text(port.expr)) and text(port.expr) not in RESETS
                yield port.expr, False, [Fault("wiring", port.expr, "0")] if plain else []
    elif kind == "ConditionalStatement":
        resets = text(node.predicate).split(" || ")[0] in RESETS
        yield node.predicate, True, [] if resets else [Fault("enable", node.predicate, "1'b1")]
        yield from _sites(node.statement, inputs, resets)
        if node.elseClause:
            yield from _sites(node.elseClause, inputs, in_reset)
    elif kind == "StandardCaseItem":
        yield from ((label, False, []) for label in below[:-1])
        yield from _sites(below[-1], inputs, in_reset)
    else:
        for child in below[-1:] if kind in ("ForLoopStatement", "LoopGenerate") else below:
            yield from _sites(child, inputs, in_reset)


def _first(node: Any, kind: str) -> Any:
    return next(descendants(node, kind))


def _span(node: Any) -> Span:
    return node.sourceRange.start.offset, node.sourceRange.end.offset
