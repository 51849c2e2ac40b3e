"""The pages can be found, and their links lead somewhere."""

import re

import pytest

from sincos_dev.examples import PAGES
from sincos_dev.signoff.checkout import ROOT

LINKING = PAGES | {"CHANGELOG.md": ROOT / "CHANGELOG.md"}


def links_in(page):
    """(file, anchor) of each link into the repository."""
    links = re.findall(r"\]\((?![a-z]+:)([^)#\s]*)#?([^)]*)\)", page.read_text())
    return [((page.parent / file).resolve() if file else page, anchor) for file, anchor in links]


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_readmes_table_lists_every_page():
    table = PAGES["README.md"].read_text().partition("## Documentation")[2]
    assert [name for name in PAGES if f"(docs/{name})" not in table] == ["README.md"]


@pytest.mark.parametrize("name", LINKING)
def test_every_link_has_its_file_and_heading(name):
    broken = [
        f"{file.name}#{anchor}"
        for file, anchor in links_in(LINKING[name])
        if not file.exists() or (anchor and anchor not in anchors_in(file))
    ]
    assert broken == []
