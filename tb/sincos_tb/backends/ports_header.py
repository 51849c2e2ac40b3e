"""Writes ports.h, through which harness.cpp reaches one build's ports. Numbers follow `Pinout`."""

from sincos_tb.pinout import CLOCK_NS, WAITING, Pinout, Port


def ports_header(pinout: Pinout) -> str:
    wires, rows = pinout.wires, {name: row for row, name in enumerate(pinout.signals)}

    def read(port: Port) -> str:
        scope = f"rootp->{pinout.module}__DOT__" * (port in wires)
        word = f"top.{scope}{port.name}"
        return f"extend<{port.bits}>({word})" if port.signed else word

    def write(port: Port, value: str) -> str:
        return f"top.{port.name} = {value} & {(1 << port.bits) - 1}ULL;"

    observed = (*pinout.outputs, *wires)
    waiting = read(Port(WAITING)) if Port(WAITING) in observed else "false"
    lines = [
        f"#define STREAMS {int(bool(pinout.stages))}",
        f"constexpr int INPUTS = {len(pinout.inputs)}, OUTPUTS = {len(observed)};",
        f"constexpr uint64_t HALF_CLOCK_PS = {CLOCK_NS * 500};",
        "inline void set_input(Vtop& top, int number, int64_t value) {",
        *(f"  if (number == {n}) {write(p, 'value')}" for n, p in enumerate(pinout.inputs)),
        "}",
        "inline int64_t get_output(const Vtop& top, int number) {",
        *(f"  if (number == {n}) return {read(p)};" for n, p in enumerate(observed)),
        "  return 0;",
        "}",
        f"inline bool waiting(const Vtop& top) {{ return {waiting}; }}",
        "inline void put_sample(Vtop& top, const int64_t* const* rows, int64_t sample) {",
        *(f"  {write(p, f'rows[{n}][sample]')}" for n, p in enumerate(pinout.samples)),
        "}",
        "inline void collect(const Vtop& top, int64_t* const* rows, int64_t* counts, int64_t n) {",
    ]
    # A stage whose rows are null is only counted, and so is any sample beyond the n expected.
    for number, stage in enumerate(pinout.stages):
        lines += [
            f"  if ({read(Port(stage.strobe))}) {{",
            f"    const int64_t sample = counts[{number}]++;",
            f"    if (sample < n && rows[{rows[stage.signals[0].name]}]) {{",
            *(f"      rows[{rows[port.name]}][sample] = {read(port)};" for port in stage.signals),
            "    }",
            "  }",
        ]
    return "\n".join([*lines, "}", ""])
