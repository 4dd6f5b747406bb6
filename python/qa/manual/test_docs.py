"""The manual's code runs, and its links lead somewhere."""

import re
from pathlib import Path

import pytest
from gnuradio import twdp

ROOT = Path(__file__).resolve().parents[3]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
TWDP_COMMAND = 'twdp() { "$0" -m gnuradio.twdp "$@"; }\n'


def program(page):
    """The page's Python blocks in order, with each shell block as a call of bash."""
    steps = []
    for language, code in FENCED.findall(page.read_text()):
        if language == "python":
            steps.append(code)
        elif language == "sh":
            command = f"['bash', '-ec', {TWDP_COMMAND + code!r}, sys.executable]"
            steps.append(f"import subprocess, sys\nsubprocess.run({command}, check=True)")
    return "\n".join(steps)


@pytest.mark.parametrize("page", [*filter(program, PAGES)], ids=lambda page: page.name)
def test_the_code_runs(page, run_python):
    assert run_python(program(page) + "\nprint('the end')").endswith("the end\n")


def prose(page):
    return FENCED.sub("", page.read_text())


def anchors(page):
    """As GitHub makes them from headings, numbering those that repeat."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    names = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    repeats = [names[:index].count(name) for index, name in enumerate(names)]
    return {f"{name}-{n}" if n else name for name, n in zip(names, repeats, strict=True)}


def broken_links(page):
    """Of inline links, images, reference definitions and HTML attributes."""
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    links = re.findall(r'(?:\]\(|^\[[^]]+\]: +|(?:src|href)=")([^)"\s]+)', text, re.MULTILINE)

    def resolves(link):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        return target.exists() and (not anchor or anchor in anchors(target))

    return [link for link in links if not link.startswith("https://") and not resolves(link)]


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    assert broken_links(page) == []


def test_broken_links_are_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# A `b`\n# A `b`\n[1](#a-b) [2](page.md#a-b-1) [3](page.md#a-b-2) ![4](lost.png)\n"
        '`x[5](y)` <img src="gone.png">\n[6]: absent.md\n'
    )
    assert broken_links(page) == ["page.md#a-b-2", "lost.png", "gone.png", "absent.md"]


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if page.name not in PAGES[0].read_text()] == []


def test_the_changelog_starts_with_this_version():
    assert re.findall(r"^## (\S+)", (ROOT / "CHANGELOG.md").read_text(), re.MULTILINE)[0] == (
        twdp.__version__
    )
