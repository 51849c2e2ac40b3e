"""Logs, analysers' buses, data loggers' files, pipes and pairs give the values that were saved."""

import bz2
import gzip
import io
import json
import lzma
import os
import subprocess
import sys
import threading
import warnings

import numpy as np
import pytest

from sincos_tools import InputError, read_capture
from sincos_tools.captures import lines, open_capture
from sincos_tools.captures.options import ReadOptions

N = 120
ANGLE = 2 * np.pi * np.arange(N) / 16.3 + 0.4
SIGNED = np.rint([1500 * np.sin(ANGLE), 1400 * np.cos(ANGLE)]).astype(int)
UNSIGNED = SIGNED + 2048
VOLTS = SIGNED / 1000


def rows(pattern, values=UNSIGNED):
    """`s` and `c` are the values, and `S` and `C` their twelve bits."""
    return "".join(
        pattern.format(n=n, ms=1000 + 2 * n, t=n / 500, s=s, c=c, S=s % 4096, C=c % 4096) + "\n"
        for n, (s, c) in enumerate(values.T.tolist())
    )


def inserted(text, line, extra):
    parts = text.split("\n")
    return "\n".join([*parts[: line - 1], extra, *parts[line - 1 :]])


def read(tmp_path, text, **options):
    """The two channels, and the warnings."""
    (tmp_path / "capture.txt").write_text(text, encoding="utf-8")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        capture = read_capture(tmp_path / "capture.txt", **options)
    return [capture["sin"], capture["cos"]], " ".join(str(one.message) for one in caught)


BOOT = "ets Jun  8 2016 00:22:57\nrst:0x1 (POWERON_RESET),boot:0x13\nload:0x3fff0018,len:4\nready\n"
LOGS = {
    "plotter": "sin:{s} cos:{c}",
    "plotter_commas": "cos:{c},sin:{s}",
    "spaced": "cos: {c}\tsin: {s}",
    "equals": "t={ms} sin={s} cos={c}",
    "equals_spaced": "Sine = {s} | Cosine = {c}",
    "pins": "A0: {s}, A1: {c}",
    "words": "cos {c} sin {s}",
    "words_and_commas": "cos,{c},sin,{s}",
    "numbered": "ADC 0: {s}  ADC 1: {c}",
    "subscripts": "adc[0]={s} adc[1]={c}",
    "running_subscripts": "cos[{n}]={c} sin[{n}]={s}",
    "running_subscripts_a_line_each": "sin({n}) = {s}\ncos({n}) = {c}",
    "running_and_fixed_subscripts": "buf[{n}][0]={s} buf[{n}][1]={c}",
    "joined": "S{s} C{c}",
    "joined_cosine_first": "T{ms},C{c},S{s}",
    "joined_without_spaces": "X{s}Y{c}Z0",
    "joined_a_line_each": "cos{c}\nsin{s}",
    "joined_to_hex_letters": "A{s} B{c}",
    "json": '{{"time": {t}, "cos": {c}, "sin": {s}, "ok": true}}',
    "tuple": "({s}, {c})",
    "list": "[{s}, {c}]",
    "tag": "ADC: {s}, {c}",
    "sentence": "$ENC,{s},{c}",
    "framed": "${s} {c};",
    "counter": "sample {n}: {s}, {c}",
    "a_line_each": "sin={s}\ncos={c}",
    "cosine_first": "cos: {c}\nsin: {s}\n",
    "teleplot": ">sin:{s}\n>cos:{c}",
    "teleplot_stamped": ">sin:{ms}:{s}\n>cos:{ms}:{c}",
    "two_words": "Cos raw = {c}, Sin raw = {s}",
    "two_words_a_line_each": "cos value: {c}\nsin value: {s}",
    "long_form": "{ms},A,{s}\n{ms},B,{c}",
    "numbered_lines": "Channel 1: {s}\nChannel 2: {c}",
    "three_lines": "time: {ms}\nx: {s}\ny: {c}",
    "arduino": "14:03:07.{n:03} -> {s},{c}",
    "arduino_spaces": "14:03:07.{n:03} -> {s} {c}",
    "arduino_millis": "14:03:07.{n:03} -> {ms},{s},{c}",
    "arduino_labels": "14:03:07.{n:03} -> cos:{c},sin:{s}",
    "arduino_a_line_each": "14:03:07.{n:03} -> a={s}\n14:03:07.{n:03} -> b={c}",
    "platformio": "14:03:07.{n:03} > {s}\t{c}",
    "terminal": "[2024-03-01 10:00:00.{n:03}] {s},{c}",
    "stamp_only": "2024-03-01T10:00:00.{n:03}Z {s},{c}",
    "kernel": "[{t:12.6f}] enc: {s} {c}",
    "esp_idf": "\x1b[0;32mI ({ms}) adc1: sin={s} cos={c}\x1b[0m",
    "zephyr": "[00:00:01.{n:03},000] <inf> main: ch0 {s} ch1 {c}",
    "python": "2024-03-01 10:00:00,{n:03} - encoder - INFO - {s}, {c}",
    "levels": "[INFO] [{t}] [enc_node]: a={s} b={c}",
    "syslog": "Mar  1 10:00:00 rig enc[412]: sin={s} cos={c}",
    "hex": "0x{s:04X}, 0x{c:04X}",
    "hex_short": "{s:#x} {c:#x}",
    "hex_bare": "{s:04X} {c:04X}",
    "hex_bare_lower": "{s:x},{c:x}",
    "hex_labels": "sin=0x{s:03x} cos=0x{c:03x}",
    "hex_bare_labels": "A:{s:03X} B:{c:03X}",
    "hex_stamped": "14:03:07.{n:03} -> {s:04X},{c:04X}",
}


@pytest.mark.parametrize("start", ["", BOOT], ids=["bare", "booted"])
@pytest.mark.parametrize("name", LOGS)
def test_log(tmp_path, name, start):
    np.testing.assert_array_equal(read(tmp_path, start + rows(LOGS[name]))[0], UNSIGNED)


ILA = "Sample in Buffer,Sample in Window,TRIGGER,u/adc_sin[11:0],u/adc_cos[11:0]\n"
TAP = "Data:\ntime unit: ns, top|adc:u|sin[11..0], top|adc:u|sin[11], top|adc:u|cos[11..0],\n"
SCOPE = "x-axis,1,2\nsecond,Volt,Volt\n"
SEGMENT = "Segment,{}\nDate,2024-03-0{}\n\nTime,A,B\ns,V,V\n"
TABLE = rows("{t},{s},{c}", VOLTS)
HALVES = TABLE[: TABLE.index("0.1,")], TABLE[TABLE.index("0.1,") :]
LABELLED = rows("sin:{s} cos:{c}")
SWAPPED = rows("{c},{s}")
ALTERNATING = rows("a={s}\nb={c}")


def unfilled(pattern, count):
    return "".join(pattern.format(n - count) + "\n" for n in range(count))


# The text, its values, and what a warning must say.
FILES = {
    "volts": (rows("sin={s} V, cos={c} V", VOLTS), VOLTS, ""),
    "joined_units": (rows("t={ms}ms a={s}mV b={c}mV", SIGNED), SIGNED, ""),
    "decimal_commas": (rows("sin={s} cos={c}", VOLTS).replace(".", ","), VOLTS, ""),
    "stamped_header": ("9:00:00 -> cos,sin\n" + rows("9:00:01 -> {c},{s}"), UNSIGNED, ""),
    "message": (inserted(LABELLED, 50, "wifi: up after 3 s"), UNSIGNED, "passed over: 1 (line 50)"),
    "begins_in_a_line": ("02 cos:3317\n" + LABELLED, UNSIGNED, ""),
    "plain_begins_in_a_line": ("17\n" + rows("{s},{c}"), UNSIGNED, "line 1"),
    "ends_in_a_line": (LABELLED + "sin:28", UNSIGNED, "after the last: 1 (line 121)"),
    "ends_in_a_number": (LABELLED + "sin:2800 cos:3", UNSIGNED, "after the last: 1"),
    "begins_in_a_sample": ("b=7\n" + ALTERNATING, UNSIGNED, ""),
    "ends_in_a_sample": (ALTERNATING + "a=7\n", UNSIGNED, "after the last: 1"),
    "signed_hex": (rows("0x{S:04X} 0x{C:04X}", SIGNED), SIGNED, "read as signed"),
    "hex_under_adc_names": ("ADC0,ADC1\n" + rows("{s:04X},{c:04X}"), UNSIGNED, ""),
    "status_word": ("id,a,b\n" + rows("{S:03X}F,{s},{c}"), UNSIGNED, ""),
    "ila_hex": (ILA + rows("{n},{n},0,{S:03x},{C:03x}", SIGNED), SIGNED, ""),
    "ila_offset_hex": (ILA + rows("{n},{n},0,{s:03X},{c:03X}"), UNSIGNED, "read as unsigned"),
    "ila_binary": (ILA + rows("{n},{n},0,{S:012b},{C:012b}", SIGNED), SIGNED, ""),
    "ila_decimal": (ILA + rows("{n},{n},0,{S},{C}", SIGNED), SIGNED, "read as signed"),
    "ila_signed": (ILA + rows("{n},{n},0,{s},{c}", SIGNED), SIGNED, ""),
    "ila_unsigned": (ILA + rows("{n},{n},0,{s},{c}"), UNSIGNED, ""),
    "verilog_numbers": (ILA + rows("{n},{n},0,12'h{S:x},12'h{C:x}", SIGNED), SIGNED, ""),
    "signal_tap": (
        TAP + unfilled("{}, XXXh, X, XXXh,", 3000) + rows("{n}, {S:03X}h, 0, {C:03X}h,", SIGNED),
        SIGNED,
        "3000 (line 3, 4",
    ),
    "unknown_at_both_ends": (
        ILA
        + "0,0,0,X,X\n0,0,0,2f2,XXX\n"
        + rows("{n},{n},0,{S:03x},{C:03x}", SIGNED)
        + "9,9,0,X,X\n",
        SIGNED,
        "3 (line 2, 3, 124)",
    ),
    "unknown_column": ("sin,cos,spare\n" + rows("{s},{c},X"), UNSIGNED, ""),
    "empty_ends": (SCOPE + unfilled("{}e-3,,", 2000) + TABLE + "1,,\n2,0.5,\n", VOLTS, "2002"),
    "closing_word": ("t,a,b\n" + TABLE + "\nEOF\n", VOLTS, "1 (line 123)"),
    "statistics": ("t,a,b\n" + TABLE + "Mean,0.1,0.2\nSamples: 120\n", VOLTS, "2 (line 122, 123)"),
    "segments": (
        SEGMENT.format(1, 1) + HALVES[0] + "\n" + SEGMENT.format(2, 2) + HALVES[1],
        VOLTS,
        "repeated headers: 1",
    ),
    "segments_with_numbers_in_their_header": (
        "".join(
            f"Samples,6{n},6{n}\nX0,0.0,0.0\nX_Value,a,b,Comment\n" + HALVES[n] for n in (0, 1)
        ),
        VOLTS,
        "repeated headers: 1",
    ),
    "only_time_at_the_ends": ("t,a,b\n-2,?,?\n-1\n" + TABLE + "1,\n", VOLTS, "3 (line 2, 3, 124)"),
    "ila_all_hex": (ILA + rows("{n:x},{n:x},0,{S:03x},{C:03x}", SIGNED), SIGNED, ""),
    "repeated_numbered_header": (SCOPE + HALVES[0] + SCOPE + HALVES[1], VOLTS, "repeated headers"),
    "names_above_types": (
        "Name\tcos\tsin\nData-Type\tREAL64\tREAL64\nSampleTime[ms]\t1\t1\n\n"
        + rows("{n}\t{c}\t{s}", VOLTS),
        VOLTS,
        "",
    ),
    "settings_without_labels": ("cos,sin\nINT,INT\n1,1\n" + SWAPPED, UNSIGNED, "line 3 ('1,1')"),
    "settings_under_mixed_types": ("cos,sin\nINT,WORD\n1,1\n" + SWAPPED, UNSIGNED, "line 3"),
    "settings_above_types": ("cos,sin\n1,1\nINT,INT\n" + SWAPPED, UNSIGNED, "line 2 ('1,1')"),
    "settings_set_apart": ("cos,sin\nINT,INT\n1,2\n\n" + SWAPPED, UNSIGNED, "line 3 ('1,2')"),
    "labels_above_the_last_column": (
        "cos,sin,Name\nINT,INT,Type\n1,2,Gain\n" + rows("{c},{s},{n}"),
        UNSIGNED,
        "",
    ),
    "labels_behind_no_column": ("cos,sin,Name\n1,1,Gain\n" + SWAPPED, UNSIGNED, "line 2"),
    "labels_before_no_column": ("Name,cos,sin\nGain,1,1\n" + SWAPPED, UNSIGNED, ""),
    "equal_first_sample": ("a,b\nV,V\n0,0\n" + rows("{s},{c}"), np.c_[[0, 0], UNSIGNED], ""),
    "remark_on_the_first_sample": (
        "a,b,Comment\n1,2,go\n" + rows("{s},{c}"),
        np.c_[[1, 2], UNSIGNED],
        "",
    ),
    "joined_volts": (rows("S{s} C{c}", VOLTS), VOLTS, ""),
    "tags_beside_a_table": ("a,b,x,y\n" + rows("{s},{c},N{n},M{ms}"), UNSIGNED, ""),
    "nuls_at_both_ends": ("\0" * 600 + LABELLED + "\0" * (3 << 20), UNSIGNED, ""),
    "nuls_after_a_short_table": (TABLE + "\0" * 1500, VOLTS, ""),
    "nuls_fill_each_record": (LABELLED.replace("\n", "\n" + "\0" * 14), UNSIGNED, ""),
    "nuls_fill_each_line": (TABLE.replace("\n", "\0" * 9 + "\n"), VOLTS, ""),
    "time_beside_each": (
        "Name;Run 1\nFile;x.svd\n\nName;cos;Name;sin\nType;INT;Type;INT\nOffset;0;Offset;0\n"
        + rows("{ms};{c};{ms};{s}"),
        UNSIGNED,
        "",
    ),
    "names_units_and_processing": (
        '"TOA5","Rig","CR1000"\n"TIMESTAMP","RECORD","Cos_Avg","Sin_Avg"\n"TS","RN","mV","mV"\n'
        + '"","","Smp","Smp"\n'
        + rows('"2024-03-01 10:00:00.{n:03}",{n},{c},{s}'),
        UNSIGNED,
        "",
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_file_gives_its_values_and_says_what_was_left_out(tmp_path, name):
    text, values, warning = FILES[name]
    found, warned = read(tmp_path, text)
    np.testing.assert_array_equal(found, values)
    assert warning in warned if warning else not warned


def test_names_far_above_the_samples_can_be_asked_for(tmp_path):
    text = "Tag,Enc.B,Enc.A,Temp\nComment,one,two,three\nGain,1,1,1\n" + rows("{t},{c},{s},20")
    np.testing.assert_array_equal(read(tmp_path, text, sin="enc.a", cos="Enc.B")[0], UNSIGNED)


def test_a_log_can_be_asked_for_by_label_by_number_or_by_field(tmp_path):
    text = rows("p: {c} q: {s} r: {n}")
    for sin, cos in (("q", "p"), (2, 1), (4, 2)):
        np.testing.assert_array_equal(read(tmp_path, text, sin=sin, cos=cos)[0], UNSIGNED)


def test_an_analysers_trigger_is_no_channel(tmp_path):
    with pytest.raises(InputError, match="two signal columns are needed"):
        read(tmp_path, ILA.rpartition(",")[0] + "\n" + rows("{n},{n},0,{S:03x}", SIGNED))


def test_bus_format_needs_no_width_in_the_names(tmp_path):
    text = rows("{S},{C}", SIGNED)
    np.testing.assert_array_equal(read(tmp_path, text, bus_format="signed")[0], SIGNED)


@pytest.mark.parametrize("pattern", ["{s},{c}", "sin:{s} cos:{c}"])
def test_signed_codes_that_a_program_printed_as_unsigned(tmp_path, pattern):
    channels, told = read(tmp_path, rows(pattern, SIGNED % 65536))
    np.testing.assert_array_equal(channels, SIGNED)
    assert "read as signed" in told


def test_square_waves_from_rail_to_rail_stay_unsigned(tmp_path):
    noise = np.random.default_rng(0).integers(0, 30, SIGNED.shape)
    levels = np.where(SIGNED > 0, 4095 - noise, noise)
    channels, told = read(tmp_path, rows("{s},{c}", levels))
    np.testing.assert_array_equal(channels, levels)
    assert not told


@pytest.mark.parametrize("separator", ",; ")
def test_a_log_may_begin_inside_a_line_under_a_terminals_banner(tmp_path, separator):
    banner = "=~=~=~= PuTTY log 2024.01.01 10:00:00 =~=~=~=\n"
    channels, _ = read(tmp_path, banner + "17\n" + rows("{s}" + separator + "{c}"))
    np.testing.assert_array_equal(channels, UNSIGNED)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (inserted(LABELLED, 50, "sin:28 co"), "line 50: 'sin:28 co' is unlike the other samples"),
        (inserted(LABELLED, 50, "sin:nan cos:5"), "line 50: .* is unlike"),
        (inserted(rows("9:00:01 -> {s},{c}"), 50, "9:00:01 -> 28"), "line 50: .* is unlike"),
        (inserted(ALTERNATING, 51, "a=7"), "line 51: b is missing"),
        (inserted(ALTERNATING, 51, "b=7"), "line 51: a is missing"),
        (inserted(rows("{s},{c}"), 50, "\0" * 99_999 + "17,3317"), "line 50: .* is not a number"),
        (inserted(rows("{s},{c}"), 50, "28\x00\x0017,3317"), "line 50: .* is not a number"),
    ],
    ids=["torn", "nan", "short", "no_second", "no_first", "lost_sectors", "nuls_in_a_number"],
)
def test_damage_in_a_log_is_named_or_skipped(tmp_path, monkeypatch, text, message):
    monkeypatch.setattr(lines, "BLOCK", 333)
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
    found, warned = read(tmp_path, text, skip_bad_rows=True)
    np.testing.assert_array_equal(found, UNSIGNED)
    assert "bad rows skipped: 1" in warned


def test_a_sample_of_a_log_is_traced_to_its_line(tmp_path, monkeypatch):
    monkeypatch.setattr(lines, "BLOCK", 101)
    (tmp_path / "log").write_text("ready\n" + ALTERNATING)
    with open_capture(tmp_path / "log", ReadOptions()) as capture:
        assert [capture.locate(n) for n in range(N)] == [f"line {3 + 2 * n}" for n in range(N)]


def test_channels_named_by_numbers(tmp_path):
    with pytest.raises(InputError, match=r"--sin 1 is the time .* named 1 is --sin 2"):
        read(tmp_path, SCOPE + TABLE, sin=1, cos=2)
    four = "x-axis,1,2,3,4\n" + rows("{t},{s},{c},{c},{s}")
    found, warned = read(tmp_path, four, sin=2, cos=3)
    np.testing.assert_array_equal(found, UNSIGNED)
    assert "--sin 2 is the one named 1 and --cos 3 is the one named 2" in warned


def test_differential_pairs(tmp_path):
    hum = 3000 + 7 * (np.arange(N) % 50)
    wires = np.column_stack([hum + SIGNED[0], hum, hum + SIGNED[1], hum]).astype(np.uint16)
    np.save(tmp_path / "wires.npy", np.rec.fromarrays(wires.T, names="A+,A-,B+,B-"))
    capture = read_capture(tmp_path / "wires.npy", sin="A+", sin_neg="A-", cos="b+", cos_neg=4)
    np.testing.assert_equal(capture, {"sin": SIGNED[0], "cos": SIGNED[1]})
    with pytest.raises(InputError, match="also need --sin-neg and --cos-neg"):
        read_capture(tmp_path / "wires.npy")


@pytest.mark.parametrize(
    ("header", "row"),
    [("Model,X\n\nTIME,CH\n", "{t},{V}"), ("", "{t} {V}"), ("", "{V}"), ("volts\n", "{V}")],
)
def test_one_file_for_each_channel(tmp_path, header, row):
    for name in "sc":
        (tmp_path / name).write_text(header + rows(row.replace("V", name), VOLTS))
    capture = read_capture(tmp_path / "s", tmp_path / "c")
    np.testing.assert_array_equal([capture["sin"], capture["cos"]], VOLTS)


def test_two_files_must_belong_together():
    time = np.arange(N) / 500
    sine, cosine = {"time": time, "a": VOLTS[0]}, {"time": time, "b": VOLTS[1], "z": ANGLE}
    np.testing.assert_array_equal(read_capture(sine, cosine, ref="z")["ref"], ANGLE)
    with pytest.raises(InputError, match="has 120 samples, but arrays has 119"):
        read_capture(sine, {"b": VOLTS[1, 1:]})
    with pytest.raises(InputError, match="were not recorded together"):
        read_capture(sine, {"time": 2 * time, "b": VOLTS[1]})


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compressed_text_and_arrays(tmp_path, packer):
    array = io.BytesIO()
    np.save(array, VOLTS)
    for content in (TABLE.encode("utf-16"), array.getvalue()):
        (tmp_path / "packed").write_bytes(packer.compress(content))
        np.testing.assert_array_equal(read_capture(tmp_path / "packed")["cos"], VOLTS[1])
    (tmp_path / "packed").write_bytes(packer.compress(content)[:-20])
    with pytest.raises(InputError, match="packed: the file is damaged"):
        read_capture(tmp_path / "packed")


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
@pytest.mark.parametrize(
    ("start", "filler", "cause"),
    [
        (b"", b"A", "line 1 is longer"),
        (b"", b"word\n", "no rows of numbers"),
        (b"", b"\0\1\0\0\0\0\0\7", "it is binary"),
        (b"$var ?", b"!", "the dump is damaged"),
    ],
)
def test_a_packed_file_is_refused_before_the_rest_is_unpacked(
    tmp_path, packer, start, filler, cause
):
    """Unpacking it all would end at the cut, and report that."""
    megabyte = packer.compress(filler * ((1 << 20) // len(filler)))
    (tmp_path / "packed").write_bytes(packer.compress(start) + 8 * megabyte + megabyte[:-20])
    with pytest.raises(InputError, match=cause) as refusal:
        read_capture(tmp_path / "packed")
    assert "end-of-stream" not in str(refusal.value)


def test_named_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=(tmp_path / "pipe").write_text, args=[TABLE], daemon=True).start()
    np.testing.assert_array_equal(read_capture(tmp_path / "pipe")["sin"], VOLTS[0])


def test_standard_input(tmp_path):
    command = [sys.executable, "-m", "sincos_tools.cli", "replay", "-", "--sim", "model", "--json"]
    done = subprocess.run(command, input=gzip.compress(TABLE.encode()), capture_output=True)
    assert json.loads(done.stdout)["travel"]["net_lines"] == pytest.approx(7.3, abs=0.02)
    (tmp_path / "in.csv").write_text(TABLE)
    with (tmp_path / "in.csv").open() as file:
        done = subprocess.run([*command, "-o", file.name], stdin=file, capture_output=True)
    assert done.returncode == 2 and b"would overwrite an input" in done.stderr
