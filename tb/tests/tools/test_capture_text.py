"""Text exports as instruments write them give the values of a clean file, or a clear refusal."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sincos_tools import InputError, read_capture
from sincos_tools.captures import lines, open_capture
from sincos_tools.captures.options import ReadOptions

pytestmark = pytest.mark.filterwarnings("error")

N = 40
SIN = np.round(1.2 * np.sin(0.7 * np.arange(N) + 0.2), 4)
COS = np.round(1.1 * np.cos(0.7 * np.arange(N) + 0.2), 4)


def rows(pattern):
    return "".join(
        pattern.format(n=n, t=n * 0.002, s=s, c=c) + "\n"
        for n, (s, c) in enumerate(zip(SIN, COS, strict=True))
    )


def with_line(text, number, line):
    parts = text.split("\n")
    parts[number - 1] = line
    return "\n".join(parts)


CLEAN = "time,sin,cos\n" + rows("{t:.3f},{s:.4f},{c:.4f}")
PAIRS = rows("{s},{c}")


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", **options):
        path = tmp_path / "capture.csv"
        path.write_bytes(text.encode(saved_as))
        return read_capture(path, **options)

    return read


def assert_clean(capture):
    np.testing.assert_array_equal(capture["sin"], SIN)
    np.testing.assert_array_equal(capture["cos"], COS)


ORDINARY = {
    "clean": CLEAN,
    "metadata": "Model,DSO-X 3024T\nRecord Length,40\nVertical Scale,0.5,0.5\n\n" + CLEAN,
    "comments": "# exported; 1,2,3\n% gain: 5\n" + CLEAN + "# end\n",
    "commented_row": CLEAN.replace("\n0.010", "\n#0.009,9,9\n0.010"),
    "commented_header": "# cos sin\n" + rows("{c} {s}"),
    "commented_header_and_units": "# time,cos,sin\n# s,V,V\n# a note\n" + rows("{t},{c},{s}"),
    "metadata_and_no_header": "Model,XYZ\nPoints,40\n" + rows("{t},{s},{c}"),
    "header_padded_with_tabs": "time\t\tsin\tcos\n" + rows("{t}\t{s}\t{c}"),
    "unknown_units": "t,cos,sin\nsec,ADU,ADU\n" + rows("{t},{c},{s}"),
    "units_row": "time,A,B\ns,V,V\n" + rows("{t},{s},{c}"),
    "bracketed_units": "time;A;B\n(ms);[foo];[foo]\n" + rows("{t};{s};{c}"),
    "units_in_cells": "sin,cos\n" + rows("{s} V,{c} V"),
    "blank_rows": "\n,,\n" + CLEAN.replace("\n0.010", "\n\n,,\n   \n0.010") + ",,\n\n",
    "trailing_commas": CLEAN.replace("\n", ",\n"),
    "trailing_commas_in_data_only": "sin,cos\n" + rows("{s},{c},,"),
    "spaces_and_plus": "time, sin , cos\n" + rows("  {t:+.3E}, {s:+.5E} , {c:+.5E}"),
    "no_header": PAIRS,
    "no_header_with_time": rows("{t} {s} {c}"),
    "no_header_with_number_and_time": rows("{n},{t},{s},{c}"),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned": "Time (s)   CH1 (V)   CH2 (V)\n" + rows("{t:9.3f} {s:9.4f} \t{c:9.4f} "),
    "decimal_commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal_commas_with_tabs": CLEAN.replace(",", "\t").replace(".", ","),
    "decimal_commas_with_spaces": rows("{s} {c}").replace(".", ","),
    "decimal_commas_in_quotes": "sin,cos\n" + rows('"{s}","{c}"').replace(".", ","),
    "separator_hint": "sep=|\n" + CLEAN.replace(",", "|"),
    "letter_case_and_order": "COS,Sine [V],TIME\n" + rows("{c},{s},{t}"),
    "leading_index": "cos,sin\n" + rows("{n},{c},{s}"),
    "leading_index_unnamed_channels": "CH1,CH2\n" + rows("{n},{s},{c}"),
    "dataframe": ",sin,cos\n" + rows("{n},{s},{c}"),
    "dataframe_without_names": ",0,1\n" + rows("{n},{s},{c}"),
    "x_and_y": "X,Y\n" + PAIRS,
    "numbered_channels": "x-axis,1,2\nsecond,Volt,Volt\n" + rows("{t:+E},{s:+E},{c:+E}"),
    "source_row": "Points,40,40\nSource,CH1,CH2\nSecond,Value,Value\n" + rows("{t},{s},{c}"),
    "labelled_metadata": '"TraceName","CH1","CH2"\n"HResolution",1e-6,1e-6\n' + rows(",{s},{c}"),
    "metadata_beside_data": with_line(rows(",,,{t},{s},{c}"), 1, f"Points,40,,0,{SIN[0]},{COS[0]}"),
    "dates": "date,a,b\n" + rows("2024-03-01 10:00:{n:02},{s},{c}"),
    "remarks": "sin,cos,remark\n" + PAIRS.replace("\n", ',"slow, then fast"\n', 1),
    "typographic_minus": CLEAN.replace("-", "\u2212"),
    "windows_line_ends": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old_mac_line_ends": CLEAN.replace("\n", "\r"),
    "no_last_line_end": CLEAN.rstrip(),
}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_file_reads_as_a_clean_one(read, name):
    assert_clean(read(ORDINARY[name]))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    capture = read("Zeit (µs),Spur Ä,Spur B\n" + rows("{n},{s},{c}"), encoding, sin="spur ä")
    assert_clean(capture)
    assert capture["time"][1] == pytest.approx(1e-6)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    ("start", "line_end", "end"),
    [
        ("PAR1\n", "\n", ""),  # as a Parquet file begins
        ("\0" * 601, "\n", "\0" * 99_999),
        ("", "\0\n", ""),
        ("", "\n" + "\0" * 14, ""),
    ],
    ids=["like_a_mark", "padded_file", "padded_lines", "padded_records"],
)
def test_padding_does_not_hide_the_encoding(read, encoding, start, line_end, end):
    text = "Zeit (µs),sin (°),cos\n" + rows("{n},{s},{c}")
    capture = read(start + text.replace("\n", line_end) + end, encoding, sin="sin (°)")
    assert_clean(capture)
    assert capture["time"][1] == pytest.approx(1e-6)


@pytest.mark.parametrize(
    "header",
    [
        "sin (None),cos [n/a]\n",
        "sin,cos\n(None),(null)\n",
        "sin (-),cos {?}\n",
    ],
)
def test_a_placeholder_is_no_unit(tmp_path, header):
    (tmp_path / "capture.csv").write_text(header + PAIRS)
    with open_capture(tmp_path / "capture.csv", ReadOptions()) as capture:
        assert [column.unit for column in capture.columns.values()] == ["", ""]


def test_another_code_page_needs_a_flag_only_for_its_names(read):
    text = "Время,Синус,Косинус\n" + rows("{t},{s},{c}")
    assert_clean(read(text, "cp1251"))
    with pytest.raises(InputError, match="--encoding"):
        read(text, "cp1251", sin="Синус")
    assert_clean(read(text, "cp1251", sin="Синус", encoding="cp1251"))


@pytest.mark.parametrize(
    ("header", "period"),
    [
        ("t [s],sin,cos\n", 1),
        ("time_ms,sin,cos\n", 1e-3),
        ("Time (us),sin,cos\n", 1e-6),
        ("X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-3.5e-03,5.0e-06,\n", 5e-6),
        ("Sample Interval,2e-8\nsample,sin,cos\n", 2e-8),
        ("sample,sin,cos\n", None),
    ],
)
def test_sample_period(tmp_path, header, period):
    path = tmp_path / "capture.csv"
    path.write_text(header + rows("{n},{s},{c},"))
    with open_capture(path, ReadOptions()) as capture:
        assert capture.sample_period == (period and pytest.approx(period))
    if "Start" in header:
        assert read_capture(path)["time"][2] == pytest.approx(-3.5e-3 + 2 * period)


def analyser_export(radix, spell):
    codes = np.rint(np.array([SIN, COS]) * 5000).astype(int)
    text = "Sample in Buffer,Sample in Window,TRIGGER,top/u/adc_a[13:0],top/u/adc_b[13:0]\n"
    text += f"Radix - UNSIGNED,UNSIGNED,UNSIGNED,{radix},{radix}\n"
    for n, (s, c) in enumerate(codes.T):
        text += f"{n},{n},{int(n == 5)},{spell(s)},{spell(c)}\n"
    return text, codes


@pytest.mark.parametrize(
    ("radix", "spell", "offset", "noted"),
    [
        ("HEX", lambda code: f"{code % 16384:04x}", 0, False),
        ("BINARY", lambda code: f"{code % 16384:014b}", 0, False),
        ("OCTAL", lambda code: f"{code % 16384:05o}", 0, False),
        ("SIGNED", str, 0, False),
        ("UNSIGNED", lambda code: code + 8192, 8192, False),
        ("UNSIGNED", lambda code: code % 16384, 0, True),
        ("HEX", lambda code: f"{code + 8192:04X}", 8192, True),
    ],
)
def test_logic_analyser_buses(read, recwarn, radix, spell, offset, noted):
    text, codes = analyser_export(radix, spell)
    for options in ({}, {"sin": "adc_a", "cos": "ADC_B[13:0]"}):
        capture = read(text, **options)
        np.testing.assert_array_equal([capture["sin"], capture["cos"]], codes + offset)
    assert any("--bus-format" in str(warning.message) for warning in recwarn) == noted


def test_bus_format_and_width_are_enforced(read):
    text, codes = analyser_export("HEX", lambda code: f"{code % 16384:04x}")
    np.testing.assert_array_equal(read(text, bus_format="unsigned")["sin"], codes[0] % 16384)
    with pytest.raises(InputError, match=r"line 9: .*adc_a.*'4000' does not fit in 14 bits"):
        read(with_line(text, 9, "6,6,0,4000,0001"))


REFUSED = {
    "nan": (with_line(CLEAN, 12, "0.020,NaN,1"), "line 12: sin: 'NaN' is not a number"),
    "infinite": (with_line(CLEAN, 12, "0.020,1,1e999"), "line 12: cos: '1e999'"),
    "empty_cell": (with_line(CLEAN, 12, "0.020,,1"), "line 12: sin: the cell is empty"),
    "first_row": (with_line(CLEAN, 2, "0.000,oops,1"), "line 2: sin: 'oops'"),
    "first_cell": ("sin,cos\noops,1\n" + PAIRS, "line 2: sin: 'oops'"),
    "first_row_all_missing": ("a,b\nn/a,n/a\n" + PAIRS, "line 2: a: 'n/a'"),
    "first_row_no_header": ("1,oops\n" + PAIRS, "line 1: column 2: 'oops'"),
    "spreadsheet_error": (with_line("sin,cos\n" + PAIRS, 7, "#DIV/0!,1"), "line 7: sin: '#DIV/0!'"),
    "bad_column": ("sin,cos,a,b\n" + rows("n/a,{c},{s},{c}"), "line 2: sin: 'n/a'"),
    "stray_comma": (with_line(CLEAN.replace(",", ";"), 9, "0.014;0,5;1"), "line 9: .*--decimal"),
    "extra_field": (with_line(CLEAN, 12, "0.020,0,5,1"), "line 12: the row has 4 fields"),
    "missing_field": (with_line(rows("{t} {s} {c}"), 12, "0.022 1"), "line 12: the row is cut"),
    "cut_off_row": (CLEAN + "0.080,0.3", "line 42: the row is cut off"),
    "cut_off_number": (CLEAN[:-3], "line 41: the last row is cut off inside"),
    "word_among_samples": (CLEAN + "Overflow\n" + "1,2,3\n", "line 42: 'Overflow' is not a row of"),
    "other_header": (CLEAN + CLEAN.replace("sin,cos", "cos,sin"), "line 42: .*--skip-rows 41"),
    "last_row": (CLEAN + "0.080,nan,1\n", "line 42: sin: 'nan'"),
    "unknown_among_samples": (with_line(CLEAN, 12, "0.020,X,X"), "line 12: sin: 'X'"),
    "unnamed_time_and_one_channel": (rows("{t},{s}"), "column 1 only rises, as time does"),
    "coarse_time_and_one_channel": (
        "tick,level\n" + "".join(f"{n // 3},{value}\n" for n, value in enumerate(SIN)),
        "tick only rises, as time does",
    ),
    "three_channels": ("t,A,B,C\n" + rows("{t},{s},{c},{s}"), "--sin and --cos .*2 'A', 3 'B', 4"),
    "two_sines": ("sin,sin,cos\n" + rows("{s},{s},{c}"), "--sin from columns 1 'sin', 2 'sin'"),
    "one_channel": ("time,CH1\n" + rows("{t},{s}"), "two signal columns are needed"),
    "commas_for_both": ("sin,cos\n" + PAIRS.replace(".", ","), "decimal commas need another"),
    "thousands": ('sin,cos\n"1,200",7\n300,"2,500"\n9,4\n', "--decimal point or --decimal comma"),
    "empty": ("", "it is empty"),
    "header_only": ("time,sin,cos\n", "no rows of numbers"),
    "one_row": ("sin,cos\n1,2\n", "fewer than two samples"),
    "long_line": (CLEAN + "1" * 3_000_000, "line 42 is longer than the limit of 65536"),
    "many_columns": (",".join(["1"] * 2000) + "\n", "limit of 1024 columns"),
    "long_preamble": ("words\n" * 1500 + CLEAN, "limit of 1000 lines; --skip-rows"),
    "binary": ("\0\1\0\0\0\0\0\7" * 99, "it is binary"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusal_names_the_file_and_the_cause(read, name):
    text, message = REFUSED[name]
    with pytest.raises(InputError, match=rf"capture\.csv.*{message}") as error:
        read(text)
    assert "\n" not in str(error.value)


def test_the_flag_that_a_message_names_settles_it(read):
    assert read(REFUSED["thousands"][0], decimal="point")["sin"].tolist() == [1200, 300, 9]
    assert read(REFUSED["thousands"][0], decimal="comma")["sin"].tolist() == [1.2, 300, 9]
    assert_clean(read(REFUSED["three_channels"][0], sin=4, cos="b"))
    assert_clean(read(REFUSED["other_header"][0], skip_rows=41, sin=2, cos=3))
    assert_clean(read(REFUSED["long_preamble"][0], skip_rows=1500))
    with pytest.warns(UserWarning, match=r"bad rows skipped: 1 \(line 42\)"):
        assert_clean(read(REFUSED["cut_off_row"][0], skip_bad_rows=True))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sin": 7}, "--sin '7' is no column of numbers; it has columns 1 'time', 2 'sin'"),
        ({"cos": "0"}, "--cos '0' is no column"),
        ({"ref": "angle"}, "--ref 'angle' is no column"),
        ({"sin": 2, "cos": "sin"}, "--sin and --cos are both sin"),
        ({"sin": 1, "cos": 2}, r"--sin 1 is the time \(time\), not a signal"),
        ({"clock": "time"}, "--clock is for VCD files"),
        ({"encoding": "klingon"}, "not a known text encoding"),
    ],
)
def test_wrong_options(read, options, message):
    with pytest.raises(InputError, match=message):
        read(CLEAN, **options)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (re.sub(r"0\.020,.*\n", "", CLEAN), "1 gap .* 2 steps, ends at line 12"),
        (CLEAN.replace("\n0.078", "\n0.001"), "steps back 1 time, first at line 41"),
        ("2024,3,1\n" + CLEAN, "line 1 .* was read as a heading"),
        ("oops,1.5\n" + PAIRS, "line 1 .* was read as a heading"),
        ("sin,cos\nfoo,bar\n" + PAIRS, "line 2 .* was read as a heading"),
        ("4000,3000\n-4000,3001\n" * 9 + "4000,3", "line 19 may be cut off"),
    ],
)
def test_nothing_odd_passes_in_silence(read, text, warning):
    with pytest.warns(UserWarning, match=warning):
        read(text)


@settings(max_examples=25, deadline=None)
@given(block=st.integers(150, 900), bad=st.integers(15, N + 1), blanks=st.sets(st.integers(2, N)))
def test_block_size_changes_neither_values_nor_line_numbers(tmp_path_factory, block, bad, blanks):
    path = tmp_path_factory.mktemp("blocks") / "capture.csv"
    parts = [line + "\n,," * (n in blanks) for n, line in enumerate(CLEAN.splitlines(), 1)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lines, "BLOCK", block)
        path.write_text("\n".join(parts) + "\n")
        assert_clean(read_capture(path))
        line = bad + sum(blank < bad for blank in blanks)
        with open_capture(path, ReadOptions()) as capture:
            assert capture.locate(bad - 2) == f"line {line}"
        path.write_text(with_line(path.read_text(), line, "1,x,2"))
        with pytest.raises(InputError, match=f"line {line}: sin"):
            read_capture(path)


@pytest.mark.parametrize(
    ("name", "first", "start", "period"),
    [
        ("rigol-ds1054z.csv", (3.28, 0.96), -3e-7, 5e-10),
        ("rigol-ds1102e.csv", (-1.28, 5.4), -6e-4, 2e-6),
        ("rigol-ds2072a.csv", (0.024, 0.008), -3.5e-3, 5e-6),
    ],
)
def test_real_oscilloscope_exports(shared, name, first, start, period):
    capture = read_capture(shared(f"data/{name}"), sin="ch1", cos="CH2")
    assert (len(capture["sin"]), capture["sin"][0], capture["cos"][0]) == (58, *first)
    np.testing.assert_allclose(capture["time"], start + period * np.arange(58), rtol=1e-5)
