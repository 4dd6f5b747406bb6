"""What MkDocs needs to make a site of pages that are written to be read in the repository.

The README and the changelog become pages, the other files that pages link to are copied in, and
the page of commands gets each command's help.
"""

import contextlib
import io
import os
import re
from pathlib import Path
from typing import Any
from unittest import mock

from mkdocs.structure.files import File, Files

from twdp import cli

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
_ADDED_PAGES = {"index.md": ROOT / "README.md", "changelog.md": ROOT / "CHANGELOG.md"}
_LINKED_FILE = re.compile(r"(?<=\]\()(?!https://)[^)#\s]+")
_HELP_MARK = "<!-- The site adds each command's help here. -->"


def _source(uri: str) -> Path:
    return _ADDED_PAGES.get(uri, DOCS / uri)


def _uri(file: Path) -> str:
    """Where a file of the repository lies in the site."""
    for uri, page in _ADDED_PAGES.items():
        if file == page:
            return uri
    if file.is_relative_to(DOCS):
        return str(file.relative_to(DOCS))
    # A browser shows text, and leaves flowgraphs and notebooks to their own programs.
    suffix = "" if file.suffix in (".grc", ".ipynb") else ".txt"
    return f"repository/{file.relative_to(ROOT)}{suffix}"


def on_files(files: Files, config: Any) -> Files:
    linked = set(_ADDED_PAGES.values())
    for page in [*linked, *DOCS.rglob("*.md")]:
        names = _LINKED_FILE.findall(page.read_text("utf-8"))
        linked.update((page.parent / name).resolve() for name in names)
    for file in sorted(linked):
        if file.is_file() and not file.is_relative_to(DOCS):
            # The byte order mark tells a browser that the text is UTF-8.
            encoding = "utf-8-sig" if _uri(file).endswith(".txt") else "utf-8"
            content = file.read_text("utf-8").encode(encoding)
            files.append(File.generated(config, _uri(file), content=content))
    return files


def _help(*command: str) -> str:
    printed = io.StringIO()
    with (
        mock.patch.dict(os.environ, COLUMNS="96", NO_COLOR="1"),
        contextlib.redirect_stdout(printed),
        contextlib.suppress(SystemExit),
    ):
        cli.main([*command, "--help"])
    if not printed.getvalue():
        raise RuntimeError(f"twdp {' '.join(command)} --help printed nothing")
    return printed.getvalue()


def _help_sections() -> str:
    commands = re.findall(r"^ {4}([a-z-]+)", _help(), re.MULTILINE)
    return "\n".join(f"## twdp {name}\n\n```text\n{_help(name)}```\n" for name in commands)


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    uri = page.file.src_uri

    def in_site(link: re.Match[str]) -> str:
        target = _uri((_source(uri).parent / link[0]).resolve())
        return os.path.relpath(target, Path(uri).parent)

    markdown = _LINKED_FILE.sub(in_site, markdown)
    return markdown.replace(_HELP_MARK, _help_sections()) if _HELP_MARK in markdown else markdown
