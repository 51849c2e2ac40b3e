"""Jinja templates of the Verilog and VHDL that is wrapped round a core."""

from functools import cache
from pathlib import Path
from typing import Any


def render(name: str, **values: object) -> str:
    return _template(name).render(values) + "\n"


@cache
def _template(name: str) -> Any:
    from jinja2 import StrictUndefined, Template  # a replay on Verilator starts faster without it

    text = Path(__file__).with_name(f"{name}.j2").read_text()
    return Template(text, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
