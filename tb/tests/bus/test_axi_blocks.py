"""Clock-exact corners of the blocks on the register bus, which the bus is too slow to aim at."""

import numpy as np
import pytest

from sincos_models.cores.formats import Fault
from sincos_models.cores.settings import SETTINGS
from sincos_models.drive.register_map import REGISTERS
from sincos_tb.drive.script import Script

EVENTS, STATUS = REGISTERS["events"], REGISTERS["now_status"]
HIT = 1 << 32  # of a bus_answer


def test_stream_skips_as_many_samples_as_it_is_told(play, sim):
    skip = 0xFFFF if sim == "verilator" else 0x3FF
    script = Script(enable=1, m_axis_tready=1, skip=skip)
    script.samples(in_data=np.arange(skip + 5))
    script.set(enable=0, skip=1)
    script.idle(1)
    script.set(enable=1)
    script.samples(2, in_data=[101, 102, 103])
    out = play("sincos_axi_stream", {"BITS": 17}, script)
    assert out["m_axis_tdata"][out["m_axis_tvalid"] == 1].tolist() == [0, skip + 1, 101, 103]
    assert not out["dropped_count"].any()


def test_stream_keeps_its_beat_when_disabled_and_drops_it_on_reset(play):
    script = Script(enable=1)
    clocks = script.samples(in_data=[5, 6, 7])
    script.set(enable=0)
    script.samples(in_data=[8, 9])
    script.pulse("rst")
    script.idle(1)
    out = play("sincos_axi_stream", {"BITS": 17}, script)
    assert out["m_axis_tvalid"][clocks[0] :].tolist() == [0, 1, 1, 1, 1, 1, 0]
    assert out["m_axis_tdata"][clocks[0] :].tolist() == [0, 5, 5, 5, 5, 5, 0]
    assert out["dropped_count"][clocks[0] :].tolist() == [0, 0, 1, 2, 2, 2, 0]


def store(script, name, word):
    script.set(bus_word=REGISTERS[name].address // 4, bus_wdata=word, bus_strobe=1)
    script.pulse("bus_store")


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        ("captured", "capture_strobe"),
        ("capture_missed", "capture_missed"),
        ("dropped", "stream_dropped"),
        ("abz_lag", "abz_lagging"),
        ("abz_lost", "abz_lost"),
        ("homed", "homed"),
        ("stalled", "stalled"),
        ("unlocked", "locked"),
    ],
)
def test_an_event_outlasts_a_clear_on_its_own_clock_and_obeys_its_mask(play, event, cause):
    mask = EVENTS.fields[event].mask
    script, checks = Script(locked=1), []
    for enabled in (mask, 0xFF ^ mask):
        store(script, "event_enable", enabled)
        store(script, "events", 0xFF)
        script.set(**{cause: cause != "locked"})
        script.idle(1)
        script.set(**{cause: cause == "locked"})
        store(script, "events", 0xFF ^ mask)
        script.idle(3)
        checks.append((script.clocks - 1, mask, enabled == mask))
        store(script, "events", mask)
        script.idle(3)
        checks.append((script.clocks - 1, 0, 0))
    out = play("sincos_events", {}, script)
    for clock, events, irq in checks:
        assert (out["bus_answer"][clock], out["irq"][clock]) == (HIT | events, irq)


def test_a_write_to_another_register_clears_no_event_and_no_fault(play):
    script = Script()
    script.pulse("abz_lost")
    for name in sorted(REGISTERS.keys() - {"events", "faults"}):
        store(script, name, 0xFF)
    store(script, "events", 0)
    script.idle(3)
    out = play("sincos_events", {}, script)
    assert out["bus_answer"][-1] == HIT | EVENTS.fields["abz_lost"].mask
    assert not out["clear_faults"].any()


def test_input_drops_a_sample_that_enters_with_a_reset(play):
    script = Script(in_valid=1)
    script.idle(2)
    reset = script.clocks
    script.pulse("rst")
    script.idle(2)
    out = play("sincos_front_end", {}, script)
    assert out["out_valid"][reset:].tolist() == [1, 0, 1]


def test_capture_answers_rising_edges_only_and_none_at_reset(play):
    script = Script(pin=1)
    script.idle(10)
    script.set(pin=0)
    script.idle(1)
    rises = script.clocks
    script.set(pin=1)
    script.idle(10)
    script.pulse("command")
    script.idle(10)
    script.pulse("command", "rst")
    script.idle(10)
    strobe = play("sincos_capture", {}, script)["strobe"]
    assert np.flatnonzero(strobe).tolist() == [rises + 3, rises + 11]


@pytest.mark.parametrize("latency", [5, 250])
def test_capture_waits_for_its_sample_at_any_latency_and_through_a_restart(play, latency):
    script, asked = Script(), (300, 303)
    for clock in range(600):
        script.set(entering=1, serial=max(clock - latency, 0) % 256, command=clock in asked)
        script.idle(1)
    script.pulse("command")
    script.pulse("restart")
    script.set(serial=0)
    script.idle(3)
    out = play("sincos_capture", {}, script)
    assert np.flatnonzero(out["strobe"]).tolist() == [1 + asked[0] + latency, 1 + 602]
    assert np.flatnonzero(out["missed"]).tolist() == [1 + asked[1]]


@pytest.mark.parametrize("writing", [0, 1])
def test_table_access_waits_for_the_table(play, writing):
    script = Script(bus_writing=1, bus_word=REGISTERS["table_address"].address // 4)
    script.set(ihec_nodes=65536, bus_wdata=REGISTERS["table_address"].pack(node=0xFFFF, param=4))
    script.pulse("bus_store")
    script.idle(1)
    script.set(bus_writing=writing, bus_word=REGISTERS["table_data"].address // 4)
    script.set(bus_strobes=0xF * writing, table_rdata=0x12345)
    script.pulse("bus_fetch")
    if writing:
        script.pulse("bus_store")
    asked = script.clocks
    script.idle(5)
    script.pulse("table_ready")
    script.idle(2)
    if not writing:
        script.pulse("table_rvalid")
    script.idle(2)
    out = play("sincos_table_bank", {}, script)
    out.expect_high("table_valid", asked + np.arange(6))
    out.expect_high("bus_busy", asked + np.arange(6 if writing else 9))
    assert out["table_node"][asked + 4 : asked + 8].tolist() == [0xFFFF, 0xFFFF, 0, 0]
    assert out["bus_answer"][-1] == HIT | (0 if writing else 0xFFFF2345)


def clocks_with(out, **fields):
    return np.flatnonzero(out["out_health"] & STATUS.pack(**fields)).tolist()


@pytest.mark.parametrize("fixed", [False, True])
def test_watchdog_excuses_the_first_samples_way_and_spares_the_one_that_ends_a_stall(play, fixed):
    script = Script(watchdog_limit=4, in_status=1)
    script.idle(7)  # clocks 1 to 7: an ADC that does not start
    script.pulse("entering")
    script.idle(20)
    first, second = script.samples([8, 2], entering=[0, 0])
    build = {"WITH_WATCHDOG": 0, "WATCHDOG_CLOCKS": 4} if fixed else {}
    out = play("sincos_health", build, script)
    stalled = [*range(5, 9)] * (not fixed) + [*range(first + 5, second)]
    assert clocks_with(out, stalled=1) == stalled
    assert {*range(1, script.clocks)} - {*clocks_with(out, locked=1)} == {*stalled}
    assert np.flatnonzero(out["interrupted"]).tolist() == [*range(stalled[0], script.clocks)]


def test_watchdog_doubts_the_count_after_a_dropped_sample_and_passes_every_flag(play):
    script = Script(in_status=0xABCDEF)
    script.pulse("dropped")
    script.set(clear_faults=0xFF ^ Fault.COUNT_DOUBTFUL)
    script.idle(2)
    script.set(clear_faults=Fault.COUNT_DOUBTFUL)
    script.idle(3)
    out = play("sincos_health", {}, script)
    assert clocks_with(out, fault=Fault.COUNT_DOUBTFUL) == [2, 3, 4]
    out.expect(np.s_[1:], out_sticky=out["interrupted"][1:] * Fault.COUNT_DOUBTFUL)
    assert (out["out_flags"][-1], out["out_health"][-1]) == (0xABCDEF, 0x6F00)


@pytest.mark.parametrize("lines", [1, 2])
def test_commutation_is_valid_only_while_the_place_is_known(play, lines, cover):
    status, fault = REGISTERS["now_status"].pack, REGISTERS["faults"].pack
    homed = status(homed=1)
    script, valid = Script(pole_pairs=1, in_health=homed), {}
    script.idle(6)
    valid[script.clocks - 1] = False  # there has been no sample
    for label, flags, known in [
        ("known", homed, True),
        ("no index", 0, lines == 1),
        ("count doubtful", homed | fault(count_doubtful=1), lines == 1),
        ("no signal", homed | fault(amplitude_low=1), False),
        ("stalled", homed | status(stalled=1), False),
        ("known", 0xFFFF ^ fault(count_doubtful=1, amplitude_low=1) ^ status(stalled=1), True),
    ]:
        valid[script.samples(4, in_health=[flags])[0] + 4] = known
        cover("electrical", "one line" if lines == 1 else "several", label)
    word = play("sincos_electrical", {"LINES": lines}, script)["electrical"]
    at_zero = REGISTERS["electrical"].pack(valid=1, hall_u=1, hall_w=1)
    assert word[list(valid)].tolist() == [at_zero * known for known in valid.values()]


@pytest.mark.parametrize("busy_clocks", [0, 7])
def test_port_answers_a_write_only_after_it_has_settled(play, busy_clocks):
    script = Script(bus_hit=1, bus_rdata=0, s_axil_bready=1, s_axil_wstrb=15, s_axil_wdata=7)
    script.set(s_axil_awaddr=0xABF, s_axil_araddr=0, s_axil_awvalid=1)
    script.idle(3)  # an address without its data is left waiting
    offered = script.clocks
    script.set(s_axil_wvalid=1)
    script.idle(2)
    script.set(s_axil_awvalid=0, s_axil_wvalid=0)
    script.idle(8)
    script.set(bus_busy=1)
    script.idle(busy_clocks)
    script.set(bus_busy=0)
    script.idle(5)
    script.set(s_axil_arvalid=1)
    script.idle(2)
    script.pulse("rst")  # in the middle of a read
    script.set(s_axil_arvalid=0)
    script.idle(12)
    out = play("sincos_axi_port", {}, script)
    assert np.flatnonzero(out["s_axil_awready"]).tolist() == [offered + 1]
    assert np.flatnonzero(out["bus_store"]).tolist() == [offered + 5]
    assert (out["bus_word"][offered + 5], out["bus_wdata"][offered + 5]) == (0xABC // 4, 7)
    assert np.flatnonzero(out["s_axil_bvalid"]).tolist() == [offered + 11 + busy_clocks]
    assert out["s_axil_arready"].sum() == 1 and not out["s_axil_rvalid"].any()


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize("tunable", [0, 1])
def test_settings_that_are_not_tunable_ignore_writes(play, tunable):
    script, read_at = Script(), {}
    for name in SETTINGS:
        script.set(bus_word=REGISTERS[name].address // 4, bus_wdata=REGISTERS[name].reset ^ 1)
        script.pulse("bus_store")
        script.idle(2)
        read_at[name] = script.clocks - 1
    answer = play("sincos_bus_core", {"TUNABLE": tunable}, script)["bus_answer"]
    written = {n for n, clock in read_at.items() if answer[clock] != HIT | REGISTERS[n].reset}
    calibration = {"freeze", "harmonic_enable", "index_phase", "skew", "line_learn"}
    assert written == ({*SETTINGS} if tunable else calibration)
