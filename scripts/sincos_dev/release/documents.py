"""The pages that go into the archive, as Markdown and as HTML, with links that all resolve."""

import posixpath
import re
from collections.abc import Collection
from functools import partial
from html import escape
from pathlib import Path

import markdown

from sincos_tools.errors import InputError

DATASHEETS = ("cordic", "hec", "ihec", "axi")
PAGES = (
    *("integration", "cores", "axi", "registers", "encoder", "resolver", "faults", "learning"),
    *("flash", "link", "results", "benchmarks", "hardware"),
)

_LINK = re.compile(r"(!?)\[([^\]]*)\]\((?![a-z]+:|#)([^)#\s]+)(#[^)]*)?\)")
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse } td, th { border: 1px solid #ccc; padding: .2em .6em }
pre { background: #f5f5f5; padding: .8em; overflow-x: auto } img { max-width: 100% }
"""


def documents(checkout: Path, readme: str, others: Collection[str]) -> dict[str, bytes]:
    """The README, the pages and their pictures, by name in an archive that also holds `others`."""
    names = ["CHANGELOG.md", *(f"docs/{page}.md" for page in PAGES)]
    pages = {name: (checkout / name).read_text(encoding="utf-8") for name in names}
    pages["README.md"] = readme
    shipped = {*pages, *others, *map(posixpath.dirname, others)}
    files: dict[str, bytes] = {}

    def relink(page: str, link: re.Match[str]) -> str:
        is_picture, text, target, _ = link.groups()
        name = posixpath.normpath(posixpath.join(posixpath.dirname(page), target))
        if name in shipped:
            return link[0]
        if not (checkout / name).exists():
            raise InputError(f"{page} links to {target}, which does not exist")
        if is_picture:
            files[name] = (checkout / name).read_bytes()
            return link[0]
        return f"{text} (`{name}` in the repository)"

    for page, text in pages.items():
        kept = _LINK.sub(partial(relink, page), text)
        files[page] = kept.encode()
        files[page.removesuffix(".md") + ".html"] = _html(kept).encode()
    return files


def _html(text: str) -> str:
    body = markdown.markdown(text, extensions=["tables", "fenced_code", "toc"])
    body = re.sub(r'(href="[^":]*)\.md(?=["#])', r"\1.html", body)
    title = escape(text.partition("\n")[0].strip("# "))
    head = f'<meta charset="utf-8"><title>{title}</title><style>{_STYLE}</style>'
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'
