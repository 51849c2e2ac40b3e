"""Leave out the tests on other simulators than `--sim`, and say what a selection has lost."""

from collections import Counter
from collections.abc import Generator, Iterator
from difflib import get_close_matches
from typing import Any

import pytest
from _pytest.mark import KeywordMatcher
from _pytest.mark.expression import Expression

from sincos_tb.compilers import SIMULATORS


class Selection:
    """A pytest plugin. Under xdist the workers collect, and hand their notes to the controller."""

    def __init__(self) -> None:
        self._notes: list[str] = []

    @pytest.hookimpl(wrapper=True)
    def pytest_collection_modifyitems(
        self, config: pytest.Config, items: list[pytest.Item]
    ) -> Generator[None, None, None]:
        everything = list(items)
        yield
        chosen = config.option.sim
        others = [sim for sim in SIMULATORS if chosen and sim != chosen]
        dropped = [item for item in items if _sim(item) in others]
        config.hook.pytest_deselected(items=dropped)
        items[:] = [item for item in items if _sim(item) not in others]
        run = set(map(_case, items)) if dropped else set()
        if lost := Counter(item.location[0] for item in dropped if _case(item) not in run):
            self._notes.append(
                f"SIM={chosen} leaves out {lost.total()} tests that this selection runs only on "
                f"{' or '.join(others)}:"
            )
            self._notes += [f"{count:6} in {file}" for file, count in lost.most_common()]
        if everything and not items and not dropped:
            self._notes += _why_none(config.option.keyword, everything)
        getattr(config, "workeroutput", {})["selection"] = self._notes

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        self._notes = getattr(node, "workeroutput", {}).get("selection", self._notes)

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if self._notes:
            terminalreporter.section("not run")
            terminalreporter.write_line("\n".join(self._notes))


def _parameters(item: pytest.Item) -> dict[str, Any]:
    return item.callspec.params if hasattr(item, "callspec") else {}


def _sim(item: pytest.Item) -> object:
    return _parameters(item).get("sim")


def _case(item: pytest.Item) -> str:
    """The same for a test on each simulator."""
    return item.nodeid.replace(str(_sim(item)), "")


def _why_none(keyword: str, items: list[pytest.Item]) -> Iterator[str]:
    if keyword.strip():
        wanted = Expression.compile(keyword.strip())
        matching = [item for item in items if wanted.evaluate(KeywordMatcher.from_item(item))]
        if not matching:
            words = (word for item in items for word in _parameters(item).values())
            names = {word for word in words if isinstance(word, str)}
            names |= {item.name.partition("[")[0] for item in items}
            near = ", ".join(get_close_matches(keyword, sorted(names)))
            yield f"no test has a name that matches K={keyword}" + f"; nearest: {near}" * bool(near)
        elif all(item.get_closest_marker("slow") for item in matching):
            yield f"K={keyword} matches only slow tests, {len(matching)} of them: add SLOW=1"
