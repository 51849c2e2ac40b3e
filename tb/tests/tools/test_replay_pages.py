"""The examples and tables on replay's pages hold."""

import re
import shlex
from pathlib import Path

import pytest

from sincos_tools import replay, simulate
from sincos_tools.cli import main

DOCS = Path(__file__).parents[3] / "docs"


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


def test_python_examples(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(examples("python.md", "python")), names)
    assert "IHEC cuts the angle error" in capsys.readouterr().out
    assert len(names["writes"]) > 5 * 32


@pytest.mark.slow
@pytest.mark.parametrize("page", ["replay.md", "calibration.md"])
def test_command_examples(tmp_path, monkeypatch, capsys, page):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sincos_tb.viewer.show", print)
    for line in "".join(examples(page, "sh")).splitlines():
        assert main(shlex.split(line, comments=True)[1:]) == 0, line
    assert "warning" not in capsys.readouterr().err


def test_every_flag_column_and_key_is_documented(capsys):
    text = (DOCS / "replay.md").read_text() + (DOCS / "captures.md").read_text()
    with pytest.raises(SystemExit):
        main(["replay", "--help"])
    flags = set(re.findall(r"^  (--[a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    result = replay(simulate("paper", travel=3), core="ihec", lines=32, harmonics=True, sim="model")
    names = flags | result.columns.keys() | result.summary.keys()
    assert len(flags) > 20 and not {name for name in names if f"`{name}" not in text}
