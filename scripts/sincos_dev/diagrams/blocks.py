"""Block diagrams: boxes on a grid, and arrows between them."""

from dataclasses import dataclass
from itertools import pairwise

from schemdraw import Drawing, elements, flow

Place = tuple[float, float]  # column from the left, row from the top

_PITCH = (4.5, 2.7)
_BOX = (3.3, 1.6)


@dataclass(frozen=True)
class BlockDiagram:
    blocks: dict[Place, str]
    ports: dict[Place, str]  # drawn without a box
    arrows: tuple[tuple[Place, ...], ...]  # from a block or port, round any corners, to another

    def draw(self, drawing: Drawing) -> None:
        for place, text in self.blocks.items():
            box = flow.Box(w=_BOX[0], h=_BOX[1]).anchor("center").at(_point(place))
            drawing.add(box.label(text, fontsize=12).fill("#e8f0fa"))
        for place, text in self.ports.items():
            drawing.add(elements.Label().at(_point(place)).label(text, fontsize=12, ofst=0))
        for arrow in self.arrows:
            points = [_point(place) for place in arrow]
            points[0], points[-1] = _edge(*points[:2]), _edge(points[-1], points[-2])
            for start, end in pairwise(points):
                line = flow.Arrow() if end is points[-1] else flow.Line()
                drawing.add(line.at(start).to(end).hold())


def _point(place: Place) -> Place:
    return place[0] * _PITCH[0], -place[1] * _PITCH[1]


def _edge(centre: Place, towards: Place) -> Place:
    """Where the line from the centre of a box leaves it."""
    dx, dy = towards[0] - centre[0], towards[1] - centre[1]
    reach = max(2 * abs(dx) / _BOX[0], 2 * abs(dy) / _BOX[1])
    return centre[0] + dx / reach, centre[1] + dy / reach


def _chain(*places: Place) -> tuple[tuple[Place, ...], ...]:
    return tuple(pairwise(places))


CORDIC = BlockDiagram(
    blocks={
        (1, 0): "mirror into the\nfirst quadrant",
        (2, 0): "rotate\nx and y change",
        (3, 0): "divide\nonly y changes",
        (4, 0): "remove the gain\nx * 0.60725",
        (3, 1): "sum the angle\n4 steps a look-up",
    },
    ports={(0, 0): "in_x\nin_y", (5, 0): "out_magnitude", (5, 1): "out_angle"},
    arrows=(
        *_chain(*((column, 0) for column in range(6))),
        *_chain((3, 0), (3, 1), (5, 1)),
        ((1, 0), (1, 1), (3, 1)),
        ((2, 0), (2, 1), (3, 1)),
    ),
)

HEC = BlockDiagram(
    blocks={
        (1, 1): "correct\noffset, gain, shear",
        (2, 1): "CORDIC\nangle, radius",
        (3, 1): "remove the\nthird harmonic",
        (4, 1): "count lines\ncheck the index",
        (1, 0): "watch the inputs\nsignal, clipping",
        (3, 0): "supervise\nfaults, lock",
        (1, 2): "parameters",
        (2, 2): "observer\ngain schedule",
        (3, 2): "part the level\nfrom the ripple",
    },
    ports={
        (0, 1): "in_sin\nin_cos",
        (0, 2): "load_*",
        (1, 3): "cal_*, est_*",
        (4, 2): "in_index",
        (5, 0): "out_fault\nout_locked",
        (5, 1): "out_angle\nout_count\nout_line",
    },
    arrows=(
        *_chain(*((column, 1) for column in range(6))),
        *_chain((3, 1), (3, 2), (2, 2), (1, 2), (1, 1)),
        *_chain((1, 0), (3, 0), (5, 0)),
        ((0, 1), (0, 0), (1, 0)),
        ((3, 1), (3, 0)),
        ((0, 2), (1, 2)),
        ((1, 2), (1, 3)),
        ((4, 2), (4, 1)),
    ),
)

IHEC = BlockDiagram(
    blocks={
        (1, 0): "delay",
        (2, 0): "correct\noffset, gain, shear",
        (3, 0): "CORDIC\nthird harmonic",
        (4, 0): "count lines\nfaults, lock",
        (0, 1): "coarse position\non the disc",
        (1, 1): "interpolate\ntwo nodes",
        (2, 1): "add",
        (3, 1): "observer\nglobal parameters",
        (4, 1): "part the level\nfrom the ripple",
        (1, 2): "table\nblock RAM",
        (3, 2): "node learner\ntwo-node window",
    },
    ports={
        (0, 0): "in_sin, in_cos\nin_index",
        (0, 2): "table_*",
        (5, 0): "out_angle\nout_count\nout_fault",
        (5, 2): "out_converged",
    },
    arrows=(
        *_chain(*((column, 0) for column in range(6))),
        *_chain((0, 0), (0, 1), (1, 1), (2, 1), (2, 0)),
        *_chain((4, 0), (4, 1), (3, 1), (2, 1)),
        *_chain((3, 1), (3, 2), (1, 2), (1, 1)),
        *_chain((0, 2), (1, 2), (0, 2)),
        ((3, 2), (5, 2)),
    ),
)

AXI = BlockDiagram(
    blocks={
        (1, 1): "front end\ncodes, index",
        (2, 1): "core: HEC or IHEC\nwatchdog",
        (3, 1): "motion: position,\nvelocity, filter",
        (4, 1): "stream\ndrops on a stall",
        (4, 0): "ABZ",
        (2, 2): "register bus",
        (3, 2): "snapshots: now\ncaptured, filtered",
        (2, 3): "faults and events\nwith a mask",
    },
    ports={
        (0, 1): "in_sin, in_cos\nin_index",
        (0, 2): "s_axil_*",
        (5, 0): "abz_a, abz_b\nabz_z",
        (5, 1): "m_axis_*",
        (5, 2): "capture",
        (5, 3): "irq",
    },
    arrows=(
        *_chain(*((column, 1) for column in range(6))),
        ((3, 1), (3, 0), (4, 0)),
        ((4, 0), (5, 0)),
        *_chain((3, 1), (3, 2), (2, 2), (2, 3), (5, 3)),
        *_chain((0, 2), (2, 2), (2, 1), (2, 2), (0, 2)),
        ((5, 2), (3, 2)),
    ),
)

LEARNER = BlockDiagram(
    blocks={
        (1, 1): "block mean\nper 1/64 line",
        (2, 1): "high-pass\nover distance",
        (3, 1): "demodulate\nthe ripple",
        (4, 1): "gain",
        (5, 1): "integrate",
        (2, 0): "level loop",
        (1, 2): "level's change\nper line: the leak",
        (3, 2): "error and sign\nper sweep",
        (4, 2): "gain schedule",
        (3, 3): "guard:\nerror > leak?",
    },
    ports={(0, 1): "radius - 1", (6, 1): "offsets, gains,\nshear", (5, 2): "speed x slope"},
    arrows=(
        *_chain(*((column, 1) for column in range(7))),
        *_chain((3, 1), (3, 2), (4, 2), (4, 1)),
        *_chain((1, 1), (1, 2)),
        *_chain((2, 1), (2, 0)),
        *_chain((3, 2), (3, 3)),
        *_chain((5, 2), (5, 1)),
        ((2, 0), (5, 0), (5, 1)),
        ((1, 2), (1, 3), (3, 3)),
        ((3, 3), (4, 3), (4, 2)),
    ),
)

SUPERVISOR = BlockDiagram(
    blocks={(0, 1): "acquiring", (1.7, 1): "tracking", (3.4, 1): "locked", (1.7, 2.2): "suspect"},
    ports={
        (0, 0): "reset",
        (0.85, 0.8): "two sweeps that fit,\nor a load",
        (2.55, 0.8): "four clean sweeps,\nparameters settled",
        (2.55, 0.15): "a jump, or a parameter is off",
        (1.3, 1.6): "lasting fault ↓",
        (2.1, 1.6): "↑ a clean line",
        (2.75, 2.1): "lasting fault",
        (0.65, 2.1): "no clean line in 16",
    },
    arrows=(
        *_chain((0, 0), (0, 1), (1.7, 1), (3.4, 1)),
        *_chain((1.7, 1), (1.7, 2.2), (1.7, 1)),
        ((3.4, 1), (3.4, 0.3), (1.7, 0.3), (1.7, 1)),
        ((3.4, 1), (3.4, 2.2), (1.7, 2.2)),
        ((1.7, 2.2), (0, 2.2), (0, 1)),
    ),
)
