"""Merge functional coverage from any tests, seeds and workers; fail unless every bin was hit."""

import argparse
import json
import sys
from collections.abc import Iterable
from pathlib import Path

from sincos_tb.coverage.groups import Counts, counts


def merge(files: Iterable[Path]) -> Counts:
    """The bins are those of today, so one that no file knows of is a hole."""
    merged = {name: dict.fromkeys(bins, 0) for name, bins in counts().items()}
    for path in files:
        try:
            for name, bins in json.loads(path.read_text()).items():
                for label, hits in bins.items():
                    merged[name][label] += hits
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise ValueError(f"{path} is not coverage of today's bins: {error!r}") from error
    return merged


def holes(merged: Counts) -> list[str]:
    return [f"{name}: {k}" for name, bins in merged.items() for k, hits in bins.items() if not hits]


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, help="as pytest's --coverage-dir filled")
    parser.add_argument("--json", type=Path, help="also write the hits of each bin to this file")
    options = parser.parse_args(argv)
    files = sorted(path for folder in options.folders for path in folder.rglob("*.json"))
    if not files:
        parser.error(f"no coverage in {', '.join(map(str, options.folders))}: run `make coverage`")
    try:
        merged = merge(files)
    except ValueError as error:
        parser.error(str(error))
    if options.json:
        options.json.write_text(json.dumps(merged, indent=1))

    for name, bins in merged.items():
        print(f"{name:16} {sum(map(bool, bins.values())):3} of {len(bins)}")
    missed, total = holes(merged), sum(map(len, merged.values()))
    for hole in missed:
        print(f"not hit: {hole}")
    print(f"functional coverage: {total - len(missed)} of {total} bins, from {len(files)} runs")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
