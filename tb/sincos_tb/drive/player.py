"""Play a script into one block, with no Python in the loop, and record every output."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyslang

from sincos_models.core import Signals
from sincos_models.drive.wrap import wrap
from sincos_tb.compilers import Design, code_coverage_file, compile_icarus, compile_verilator
from sincos_tb.drive.script import Script
from sincos_tb.toolchain import ToolError, require, rtl_sources, run_tool

# Each port takes 64 bits of a line of hexadecimal digits, and each clock takes a line.
_PLAYER = """module player (input wire clk);
  reg [{input_bits}-1:0] next_inputs, inputs;
  wire [{output_bits}-1:0] outputs;
  integer script, record, clock = 0;
  initial begin
    script = $fopen("inputs.hex", "r");
    record = $fopen("outputs.hex", "w");
    if ($test$plusargs("waves")) begin
      $dumpfile("waves.fst");
      $dumpvars;
    end
  end
  always @(posedge clk) begin
    if (clock > 1) $fwrite(record, "%h\\n", outputs);
    if ($fscanf(script, "%h", next_inputs) != 1) begin
      $fclose(record);
      $finish;
    end
    inputs <= next_inputs;
    clock <= clock + 1;
  end
  {padding}
  {module} #({parameters}) dut (.clk(clk), {connections});
endmodule
"""
_ICARUS_CLOCK = """module clock;
  reg clk = 0;
  always #5 clk = !clk;
  player player (clk);
endmodule
"""
_VERILATOR_CLOCK = """#include "Vtop.h"
#include "verilated.h"
#if VM_COVERAGE
#include "verilated_cov.h"
#endif
int main(int argc, char** argv) {
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.traceEverOn(true);
    Vtop top{&context};
    for (top.clk = 0; !context.gotFinish(); top.clk ^= 1, context.timeInc(5000)) top.eval();
    top.final();
#if VM_COVERAGE
    context.coveragep()->write();
#endif
}
"""


class _Port(NamedTuple):
    name: str
    bits: int
    signed: bool


def _ports(module: str, parameters: Mapping[str, int]) -> tuple[list[_Port], list[_Port]]:
    """The inputs but for the clock, and the outputs."""
    options = pyslang.ast.CompilationOptions()
    options.topModules = {module}
    options.paramOverrides = [f"{name}={value}" for name, value in parameters.items()]
    compilation = pyslang.ast.Compilation(pyslang.Bag([options]))
    for path in rtl_sources(module):
        compilation.addSyntaxTree(pyslang.syntax.SyntaxTree.fromText(path.read_text()))
    inputs: list[_Port] = []
    outputs: list[_Port] = []
    for port in compilation.getRoot().topInstances[0].body.portList:
        if port.type.bitWidth > 64:
            raise ValueError(f"{module}.{port.name} is wider than 64 bits")
        side = inputs if port.direction == pyslang.ast.ArgumentDirection.In else outputs
        side.append(_Port(port.name, port.type.bitWidth, port.type.isSigned))
    return [port for port in inputs if port.name != "clk"], outputs


def _player(
    module: str, parameters: Mapping[str, int], inputs: list[_Port], outputs: list[_Port]
) -> str:
    return _PLAYER.format(
        module=module,
        input_bits=64 * len(inputs),
        output_bits=64 * len(outputs),
        parameters=", ".join(f".{name}({value})" for name, value in parameters.items()),
        connections=", ".join(
            f".{port.name}({side}[{64 * place}+:{port.bits}])"
            for side, ports in (("inputs", inputs), ("outputs", outputs))
            for place, port in enumerate(reversed(ports))
        ),
        padding=" ".join(
            f"assign outputs[{64 * place + 63}:{64 * place + port.bits}] = 0;"
            for place, port in enumerate(reversed(outputs))
            if port.bits < 64
        ),
    ).replace(" #()", "")


def _command(player: str, sim: str, seed: int, waves: bool) -> list[str | Path]:
    if sim == "icarus":
        design = Design("clock", {}, {"player.v": player, "clock.v": _ICARUS_CLOCK})
        return [require("vvp"), "-n", compile_icarus(design), "-fst"]
    design = Design("player", {}, {"player.v": player})
    flags = ["-MAKEFLAGS", "OPT_FAST=-O1"]
    program = compile_verilator(design, "player", flags, {"main.cpp": _VERILATOR_CLOCK}, waves)
    counts = [f"+verilator+coverage+file+{path}" for path in [code_coverage_file()] if path]
    # Every register starts with a random value, so a missing reset shows.
    return [program, "+verilator+rand+reset+2", f"+verilator+seed+{seed % 0x7FFFFFFE + 1}", *counts]


def play(
    module: str,
    parameters: Mapping[str, int],
    script: Script,
    folder: Path,
    *,
    sim: str = "verilator",
    seed: int = 1,
    waves: bool = False,
) -> Signals:
    """The outputs on each clock of the script; zeros on the first, which is the reset."""
    inputs, outputs = _ports(module, parameters)
    if unknown := set(script.names()) - {port.name for port in inputs} - {"in_valid"}:
        raise ValueError(f"{module} has no input {', '.join(sorted(unknown))}")
    rows = np.stack([script.row(port.name) for port in inputs], axis=1).astype(">i8")
    (folder / "inputs.hex").write_text(rows.tobytes().hex("\n", rows[0].nbytes) + "\n")
    command = _command(_player(module, parameters, inputs, outputs), sim, seed, waves)
    run_tool([*command, *["+waves"] * waves], folder)

    text = (folder / "outputs.hex").read_text()
    if undefined := re.search("[xXzZ]", text):
        clock, digit = divmod(undefined.start(), 16 * len(outputs) + 1)
        raise ToolError(f"{module}.{outputs[digit // 16].name} is undefined on clock {clock + 1}")
    words = np.frombuffer(bytes(8 * len(outputs)) + bytes.fromhex(text), ">i8").astype(np.int64)
    return {
        port.name: wrap(row, port.bits) if port.signed else row
        for port, row in zip(outputs, words.reshape(script.clocks, -1).T, strict=True)
    }
