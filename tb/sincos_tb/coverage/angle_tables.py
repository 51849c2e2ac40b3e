"""Bins of the angle tables: what they were asked, and where their correction took the position."""

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import LINE_PARAM, REVOLUTION_PARAM
from sincos_tb.coverage.groups import CORES, DIRECTIONS, Group
from sincos_tb.stimulus.commands import Access
from sincos_tb.uvm.recording import Epoch

_TABLES = {LINE_PARAM: "line", REVOLUTION_PARAM: "revolution"}

angle_table_port_bins = Group(
    "angle_table_port",
    table=("line", "revolution"),
    access=("read", "write"),
    node=("first", "last", "past the last", "other"),
)
angle_carry_bins = Group(
    "angle_carry",
    core=CORES,
    place=("before the index", "into the next line", "into the next revolution"),
    direction=DIRECTIONS,
)


def sample_angle_tables(epoch: Epoch, config: CoreConfig) -> None:
    for _, access in epoch.commands:
        if isinstance(access, Access) and access.param in _TABLES:
            last = config.port_nodes.get(access.param, 0) - 1
            node = {0: "first", last: "last", last + 1: "past the last"}.get(access.node, "other")
            kind = "read" if access.word is None else "write"
            angle_table_port_bins(_TABLES[access.param], kind, node)

    out = epoch.signals
    whole = 1 << config.angle_bits
    moved = out["out_angle"] - out["polar_angle"][: len(out["out_angle"])]
    correction = (moved + whole // 2) % whole - whole // 2
    carry = (correction - moved) // whole
    carry[(out["out_fault"] != 0) | (out["out_harmonic_cos"] != 0)] = 0  # these move the angle too
    line_before = out["out_line"] - carry
    for direction, sign in zip(DIRECTIONS, (1, -1), strict=True):
        homed = (carry == sign) & (out["out_homed"] == 1)
        cases = {
            "before the index": (carry == sign) & ~homed,
            "into the next line": homed,
            "into the next revolution": homed & (line_before % config.lines != line_before),
        }
        for place, samples in cases.items():
            if np.any(samples):
                angle_carry_bins(config.core, place, direction)
