"""Reading Verilator's counts, and the gate on them."""

import pytest

from sincos_dev.signoff.code_coverage import Point, judge, read_points
from sincos_tools.errors import InputError

SOURCE = """module a;
  function integer half(input integer n);
    half = n / 2;
  endfunction
  always @* if (never) x = 1;
endmodule
"""
RTL = {"a.v": SOURCE}
IN_FUNCTION = Point("line", "a.v", 2, 3, "block")
NEVER = Point("branch", "a.v", 5, 13, "if")
TOGGLES = [Point("toggle", "a.v", 1, 1, f"g_lane[0].x[{bit}]:0->1") for bit in range(20)]


def gaps(holes, *waivers, rtl=RTL):
    points = {point: point not in holes for point in [IN_FUNCTION, NEVER, *TOGGLES]}
    return judge(points, [{"file": "a.v", "reason": "why", **w} for w in waivers], rtl).gaps


def test_instances_builds_and_runs_are_merged_and_benches_left_out(tmp_path):
    def record(file, instance, hits):
        fields = {"f": file, "l": 5, "n": 13, "t": "branch", "o": "if", "h": instance}
        return (
            "C '" + "".join(f"\x01{key}\x02{text}" for key, text in fields.items()) + f"' {hits}\n"
        )

    (tmp_path / "1.dat").write_text(record("rtl/a.v", "top.u", 0) + record("player.v", "top", 0))
    (tmp_path / "2.dat").write_text(record("rtl/a.v", "top.u", 2) + record("rtl/a.v", "top.v", 3))
    assert read_points(tmp_path.iterdir()) == {NEVER: 5}


def test_one_line_or_branch_fails_and_toggles_fail_under_95_percent():
    assert gaps([]) == gaps(TOGGLES[:1]) == []
    assert gaps(TOGGLES[:2]) == ["toggle coverage is under 95 %"]
    assert gaps([NEVER]) == ["branch coverage is under 100 %", "not run: a.v:5 (if)"]
    assert gaps([IN_FUNCTION]) == ["line coverage is under 100 %", "not run: a.v:2 (block)"]
    assert gaps([], rtl=RTL | {"b.v": "module b (input x);"}) == ["no test builds b.v"]
    assert gaps([], rtl=RTL | {"b.v": "module b;"}) == []


@pytest.mark.parametrize(
    ("holes", "waiver"),
    [
        ([IN_FUNCTION], {"functions": ["half"]}),
        ([NEVER], {"lines": ["if (never)"]}),
        (TOGGLES[:5], {"signals": ["x"]}),
    ],
)
def test_a_waiver_excuses_only_what_it_names_and_fails_once_stale(holes, waiver):
    assert gaps(holes, waiver) == []
    assert gaps([IN_FUNCTION, NEVER], waiver) != []
    assert gaps([], waiver)[0].startswith("stale waiver: a.v")


def test_a_waiver_of_nothing_is_refused():
    with pytest.raises(InputError, match="names no functions, signals or lines"):
        gaps([], {})
