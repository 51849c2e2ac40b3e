"""Write all that derives from the settings, the SystemRDL map and the RTL's hierarchy, or check
that it is up to date: `python -m sincos_dev.registers [--check]`."""

import argparse
import re
import sys
from collections.abc import Mapping
from pathlib import Path

from systemrdl import RDLCompileError

from sincos_dev.registers import bank, settings, vhdl
from sincos_dev.registers.exports import SOURCE, elaborate, exports
from sincos_dev.registers.interface import read_interface
from sincos_dev.registers.page import PAGE, page
from sincos_tb.toolchain import ToolError, rtl_sources
from sincos_tools.errors import InputError

_WITH_SECTIONS = ("rtl/*/*.v", "examples/*.v", "docs/*.md")
_SECTION = re.compile(
    r"^(?P<begin>(?P<indent> *)\S+ begin generated (?P<name>[\w ]+?)(?: -->)?\n)"
    r".*?^(?P<end> *\S+ end generated)",
    re.MULTILINE | re.DOTALL,
)


def _filled(path: Path, sections: Mapping[str, list[str]]) -> str:
    """The file, with the lines of each section between its `begin` and `end generated`."""

    def fill(found: re.Match[str]) -> str:
        if found["name"] not in sections:
            raise InputError(f"{path}: no section is called {found['name']!r}")
        lines = "".join(f"{found['indent']}{line}\n" for line in sections[found["name"]])
        return found["begin"] + lines + found["end"]

    return _SECTION.sub(fill, path.read_text(encoding="utf-8"))


def _file_lists(root: Path) -> dict[Path, str]:
    rtl = root / "rtl"
    return {
        Path(f"rtl/{top.stem}.f"): "".join(
            sorted(f"{path.relative_to(rtl).as_posix()}\n" for path in rtl_sources(top.stem, rtl))
        )
        for top in sorted(rtl.glob("top/*.v"))
    }


def generate(root: Path) -> dict[Path, str]:
    """The text of each file that is derived, whole or in part, by its path below `root`."""
    sections = settings.sections()
    files = {SOURCE: _filled(root / SOURCE, sections)}
    top = elaborate(files[SOURCE])
    sections |= bank.sections(top)
    for pattern in _WITH_SECTIONS:
        files |= {path.relative_to(root): _filled(path, sections) for path in root.glob(pattern)}
    # From the RTL as it is about to be written, so that one run is enough for a new setting.
    modules = {path.stem: (path, text) for path, text in files.items() if path.parts[0] == "rtl"}
    files |= _file_lists(root)
    sources = files[Path("rtl/sincos_axi.f")].split()
    files |= exports(top, read_interface(*modules["sincos_axi"]), sources)
    files[vhdl.PACKAGE] = vhdl.package(modules)
    return files | {PAGE: page(top)}


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing; fail if one is stale")
    parser.add_argument("--root", type=Path, default=Path(), help="the checkout (default: here)")
    options = parser.parse_args(arguments)
    try:
        files = generate(options.root)
    except (OSError, RDLCompileError, InputError, ToolError) as error:
        print(f"cannot generate from {options.root / SOURCE}: {error}", file=sys.stderr)
        return 2
    stale = 0
    for name, text in sorted(files.items()):
        path = options.root / name
        if path.is_file() and path.read_text(encoding="utf-8") == text:
            continue
        if options.check:
            stale += 1
            print(f"{name} is stale: run `make registers`", file=sys.stderr)
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
            print(f"wrote {name}")
    return int(stale > 0)


if __name__ == "__main__":
    sys.exit(main())
