"""The gate passes only when the runs together hit every bin."""

import json

import pytest

from sincos_tb.coverage import gate, groups
from sincos_tb.coverage.control import table_load_bins


def write(path, keep):
    path.parent.mkdir(exist_ok=True)
    hits = {
        name: {label: 1 for number, label in enumerate(bins) if keep(name, number)}
        for name, bins in groups.counts().items()
    }
    path.write_text(json.dumps(hits))


def test_workers_are_merged_and_one_hole_fails(tmp_path, capsys):
    folders = [str(tmp_path / "a"), str(tmp_path / "b")]
    write(tmp_path / "a/even.json", lambda name, number: number % 2 == 0)
    write(tmp_path / "b/odd.json", lambda name, number: number % 2 and name != "table_load")
    assert gate.main(folders) == 1
    assert "not hit: table_load: free\n" in capsys.readouterr().out
    write(tmp_path / "b/rest.json", lambda name, number: name == "table_load")
    assert gate.main([*folders, "--json", str(tmp_path / "merged")]) == 0
    assert json.loads((tmp_path / "merged").read_text())["table_load"] == {"anchored": 2, "free": 1}


@pytest.mark.parametrize("text", [None, "{", '{"idle": {"an old bin": 1}}'])
def test_absent_damaged_or_stale_coverage_is_refused(tmp_path, capsys, text):
    if text:
        (tmp_path / "run.json").write_text(text)
    with pytest.raises(SystemExit, match="2"):
        gate.main([str(tmp_path)])
    assert ("run.json" if text else "no coverage") in capsys.readouterr().err


def test_a_misspelt_label_is_not_lost():
    with pytest.raises(ValueError, match="no bin 'fre'"):
        table_load_bins("fre")
