"""A pytest plug-in that picks one machine's part of a long run: `-p sincos_tb.shards`."""

import zlib

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("sincos").addoption
    add("--shard", type=int, default=1, help="which part to run, from 1")
    add("--shards", type=int, default=1, help="how many parts there are")
    add("--seeded-only", action="store_true", help="leave out the tests that ignore the seed")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    config.hook.pytest_deselected(items=[item for item in items if not _chosen(item)])
    items[:] = filter(_chosen, items)


def _chosen(item: pytest.Item) -> bool:
    option = item.config.option
    if option.seeded_only and not {"seed", "simulate"} & set(getattr(item, "fixturenames", ())):
        return False
    # By name, so that every machine agrees, and a test finds its builds there for the next seed.
    return zlib.crc32(item.nodeid.encode()) % option.shards == option.shard - 1
