"""The manual's code runs without a warning, its links lead somewhere, and it leaves nothing out.

A page's blocks of `python` and `sh` run in order, in an empty folder. Blocks of `console` need an
installation, a window or a radio, and do not run.
"""

import json
import re
import runpy
from pathlib import Path

import pytest
from gnuradio import twdp

ROOT = Path(__file__).resolve().parents[3]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SHELL_COMMANDS = 'python3() { "$0" "$@"; }\ntwdp() { "$0" -m twdp "$@"; }\n'
# As Python, the command and GNU Radio's log write them.
WARNING = re.compile(r".*(?:ChannelWarning|RuntimeWarning|warning|error):.*")


def name(page):
    return str(page.relative_to(ROOT))


def program(page):
    """The page's Python blocks in order, with each shell block as a call of bash."""
    steps = []
    for language, code in FENCED.findall(page.read_text()):
        if language == "python":
            steps.append(code)
        elif language == "sh":
            command = f"['bash', '-ec', {SHELL_COMMANDS + code!r}, sys.executable]"
            steps.append(f"import subprocess, sys\nsubprocess.run({command}, check=True)")
    return "\n".join(steps)


@pytest.fixture
def run_page(run_python):
    """Call it with a page for all that its code prints, on either stream."""

    def run(page):
        printed = run_python(f"import os\nos.dup2(1, 2)\n{program(page)}\nprint('the end')")
        assert "the end\n" in printed
        return printed

    return run


@pytest.mark.parametrize("page", [*filter(program, PAGES)], ids=name)
def test_the_code_runs_without_a_warning(page, run_page):
    assert WARNING.findall(run_page(page)) == []


def test_the_warnings_of_every_front_end_are_found(run_page, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "```python\nfrom gnuradio import twdp\ntwdp.Channel(32e3, 5, 'EPA')\n"
        "twdp.twdp_multipath_cc(32e3, 5, 'EPA')\ntwdp.gains(9, 32e3, 5).tofile('a.cf32')\n```\n"
        "```sh\ntwdp fade a.cf32 b.cf32 --samp-rate 32k --max-doppler 5 --profile EPA\n```\n"
    )
    assert len(WARNING.findall(run_page(page))) == 3


def test_the_notebook_is_the_tutorial():
    script = runpy.run_path(str(ROOT / "scripts/make_notebook.py"))
    stored = json.loads(script["NOTEBOOK"].read_text())
    assert stored == script["notebook"](), "run scripts/make_notebook.py"


def prose(page):
    return FENCED.sub("", page.read_text())


def anchors(page):
    """As GitHub makes them from headings, numbering those that repeat."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    slugs = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    repeats = [slugs[:index].count(slug) for index, slug in enumerate(slugs)]
    return {f"{slug}-{n}" if n else slug for slug, n in zip(slugs, repeats, strict=True)}


def broken_links(page):
    """Of inline links, images, reference definitions and HTML attributes."""
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    links = re.findall(r'(?:\]\(|^\[[^]]+\]: +|(?:src|href)=")([^)"\s]+)', text, re.MULTILINE)

    def resolves(link):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        return target.exists() and (not anchor or anchor in anchors(target))

    return [link for link in links if not link.startswith("https://") and not resolves(link)]


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=name)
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
    assert [name(page) for page in PAGES[1:] if name(page) not in PAGES[0].read_text()] == []


def test_every_figure_is_shown():
    text = "".join(page.read_text() for page in PAGES)
    figures = (ROOT / "docs/figures").iterdir()
    assert [file.name for file in figures if f"figures/{file.name}" not in text] == []


def test_every_example_is_listed():
    page, examples = (ROOT / "docs/examples.md").read_text(), ROOT / "examples"
    files = {file for file in examples.iterdir() if file.suffix in (".grc", ".py", ".ipynb")}
    # Companion writes its programs beside their flowgraphs.
    written = {file for grc in examples.glob("*.grc") for file in examples.glob(f"{grc.stem}*.py")}
    assert [file.name for file in files - written if f"`{file.name}`" not in page] == []


def test_the_reference_has_every_public_name():
    text = "".join(page.read_text() for page in (ROOT / "docs/reference").glob("*.md"))
    in_the_site = set(re.findall(r"^::: (?:gnuradio\.)?twdp\.(\w+)$", text, re.MULTILINE))
    assert set(twdp.__all__) - in_the_site == {"__version__"}

    modules = {"measure", "scenarios", "theory"}
    names = {each for module in modules for each in getattr(twdp, module).__all__}
    assert [each for each in (names | in_the_site) - modules if f"`{each}`" not in text] == []


def test_the_changelog_starts_with_this_version():
    assert re.findall(r"^## (\S+)", (ROOT / "CHANGELOG.md").read_text(), re.MULTILINE)[0] == (
        twdp.__version__
    )
