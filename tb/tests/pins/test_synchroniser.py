import numpy as np

from sincos_tb.drive.script import Script

RESET = 0b101


def test_it_delays_by_two_clocks_and_a_reset_fills_both_stages(play, rng):
    script, levels = Script(), rng.integers(8, size=40)
    clocks = script.samples(**{"in": levels})
    script.set(**{"in": RESET ^ 7})
    script.idle(3)
    script.pulse("rst")
    script.idle(3)
    out = play("sincos_synchroniser", {"BITS": 3, "RESET": f"3'd{RESET}"}, script)
    out.expect(clocks + 2, out=levels)
    out.expect(np.s_[-4:], out=np.array([7, 0, 0, 7]) ^ RESET)
