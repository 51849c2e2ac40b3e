import re
import shutil

import pytest

from sincos_tb.toolchain import rtl_dir, rtl_file


@pytest.fixture
def break_rtl(tmp_path, monkeypatch):
    """`break_rtl(pinout, port=expression)` switches to a copy of the RTL in which that module is
    wrapped. An expression may use `sound_<port>`, `late_<port>`, and `sample`, which counts
    `out_valid` from the start of the simulation."""

    def wrap(pinout, **faults):
        copy = shutil.copytree(rtl_dir(), tmp_path / "rtl")
        monkeypatch.setenv("SINCOS_RTL", str(copy))
        name, parameters = pinout.module, sorted({*pinout.parameters, "SAMPLE_CLOCKS"})
        source = rtl_file(f"{name}.v")
        renamed = re.sub(rf"\bmodule {name}\b", "module sound", source.read_text())
        ports = ["input wire clk"]
        ports += [f"input wire {p.verilog_type}{p.name}" for p in pinout.inputs]
        ports += [f"output wire {p.verilog_type}{p.name}" for p in pinout.outputs]
        lines = [
            f"module {name} #({', '.join(f'parameter {key} = 1' for key in parameters)})",
            f"({', '.join(ports)});",
            "integer sample = 0;",
        ]
        for port in pinout.outputs:
            lines += [
                f"wire {port.verilog_type}sound_{port.name};",
                f"reg {port.verilog_type}late_{port.name} = 0;",
                f"always @(posedge clk) late_{port.name} <= rst ? 0 : sound_{port.name};",
                f"assign {port.name} = {faults.get(port.name, f'sound_{port.name}')};",
            ]
        pins = [f".{p.name}({p.name})" for p in pinout.inputs]
        pins += [f".{p.name}(sound_{p.name})" for p in pinout.outputs]
        lines += [
            f"sound #({', '.join(f'.{key}({key})' for key in parameters)})",
            f"core (.clk(clk), {', '.join(pins)});",
            *(f"wire {p.verilog_type}{p.name} = core.{p.name};" for p in pinout.wires),
            "always @(posedge clk) if (sound_out_valid === 1'b1) sample <= sample + 1;",
            "endmodule",
        ]
        source.write_text("\n".join([renamed, *lines, ""]))

    return wrap
