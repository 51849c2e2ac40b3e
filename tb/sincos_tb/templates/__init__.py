"""Jinja templates of the Verilog that is wrapped round a core."""

from pathlib import Path


def render(name: str, **values: object) -> str:
    from jinja2 import StrictUndefined, Template  # a replay on Verilator starts faster without it

    text = Path(__file__).with_name(f"{name}.j2").read_text()
    template = Template(text, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    return template.render(values) + "\n"
