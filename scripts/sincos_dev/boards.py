"""`make boards`: build a bitstream for each board, and fail unless it meets its timing."""

import argparse
import json
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from sincos_dev.pages import replace_section
from sincos_dev.release.archive import CHECKOUT
from sincos_dev.synth.builds import ECP5, UP5K, Device
from sincos_dev.synth.flow import LOGIC_CELL, digest
from sincos_dev.synth.yowasp import pack, place_and_route, run_yowasp
from sincos_tb.toolchain import ToolError, sources_named_in
from sincos_tools.markdown import markdown_table

ULX3S_SIZES = ("12k", "25k", "45k", "85k")
FRONT_ENDS = ("comparators", "resolver")
_HEADER = ("bitstream", "logic cells", "clock, MHz", "fmax, MHz")


@dataclass(frozen=True)
class Board:
    name: str  # of its folder in boards/
    device: Device
    clock_mhz: int
    placement: tuple[str, ...]
    bitstream: str
    front_end: str | None = None  # the parameter of its top that is set to 1

    @property
    def top(self) -> str:
        return f"sincos_{self.name}"

    def files(self) -> dict[str, str]:
        """Its own Verilog and constraints, by name."""
        paths = (
            path for part in ("common", self.name) for path in CHECKOUT.glob(f"boards/{part}/*")
        )
        return {path.name: path.read_text() for path in sorted(paths)}


def boards(ulx3s_size: str = ULX3S_SIZES[-1], front_end: str | None = None) -> dict[str, Board]:
    icebreaker = (*UP5K.placement, "--pcf", "icebreaker.pcf")
    ulx3s = (f"--{ulx3s_size}", "--package", "CABGA381", "--lpf", "ulx3s.lpf")
    name = "-".join(filter(None, ("ulx3s", ulx3s_size, front_end)))
    return {
        "icebreaker": Board("icebreaker", UP5K, 21, icebreaker, "icebreaker.bin"),
        "ulx3s": Board("ulx3s", ECP5, 25, ulx3s, f"{name}.bit", front_end and front_end.upper()),
    }


def build(board: Board, output: Path) -> list[object]:
    """Write the bitstream into `output`, and return its row of the table."""
    (output / board.bitstream).unlink(missing_ok=True)  # a failed build must leave no older one
    family, files = board.device.family, board.files()
    files |= {path.name: path.read_text() for path in sources_named_in("\n".join(files.values()))}
    verilog = " ".join(name for name in files if name.endswith(".v"))
    chosen = f"chparam -set {board.front_end} 1 {board.top}\n" * bool(board.front_end)
    files["synth.ys"] = (
        f"read_verilog -defer {verilog}\n{chosen}"
        f"{board.device.synthesis} -top {board.top} -json netlist.json\n"
    )
    options = [*board.placement, "--freq", str(board.clock_mhz)]
    folder = output / "work" / f"{board.name}-{digest(*files.values(), *options)}"
    if not (folder / "bitstream").exists():
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text)
        run_yowasp("yosys", ["synth.ys"], folder / "yosys.log")
        # nextpnr fails on a port that has no pin, and on a clock that is too slow.
        options += ["--json", "netlist.json", "--report", "report.json"]
        options += ["--asc" if family == "ice40" else "--textcfg", "routed"]
        place_and_route(family, options, 1, folder / "nextpnr.log")
        pack(family, folder / "routed", folder / "bitstream")
    shutil.copy(folder / "bitstream", output / board.bitstream)
    report = json.loads((folder / "report.json").read_text())
    cells = report["utilization"][LOGIC_CELL[family]]
    fmax = min(clock["achieved"] for clock in report["fmax"].values())
    used = f"{cells['used']} of {cells['available']}"
    return [f"`{board.bitstream}`", used, board.clock_mhz, f"{fmax:.1f}"]


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m sincos_dev.boards", description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", choices=list(boards()), default=list(boards()), metavar="BOARD")
    add("--ulx3s", choices=ULX3S_SIZES, default=ULX3S_SIZES[-1], help="the size of its FPGA")
    add("--front-end", choices=FRONT_ENDS, help="of the ULX3S; default: a plain encoder")
    add("--output", type=Path, default=Path("build/boards"), help="default: %(default)s")
    add("--page", type=Path, help="Markdown page whose table takes the figures")
    options = parser.parse_args(arguments)
    try:
        chosen = boards(options.ulx3s, options.front_end)
        rows = [build(chosen[name], options.output) for name in options.only]
        print(table := markdown_table(_HEADER, rows))
        if options.page:
            replace_section(options.page, "boards", table)
    except (ToolError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
