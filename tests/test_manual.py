"""The sessions in the README and the manual give the output that they show."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys

import pytest

import dllite_asp as dl
from tests.conftest import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
QUICK = ("README.md", "tutorial.md")
"""Each command starts a process, so those of the other pages count as long tests."""
PYTHON = shlex.quote(sys.executable)
PRELUDE = f'python() {{ {PYTHON} "$@"; }}; dllite() {{ python -m dllite_asp "$@"; }}; '


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    long = [pytest.mark.long] * (language == "console")
    marked = [
        pytest.param(page, id=page.name, marks=long * (page.name not in QUICK)) for page in pages
    ]
    return pytest.mark.parametrize("page", marked)


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pages_with("console")
def test_commands(page):
    """A line `...` stands for any output."""
    for step in "".join(blocks(page, "console")).split("$ ")[1:]:
        command, shown = re.fullmatch(r"((?:.*\\\n)*.*)\n((?s:.*))", step).groups()
        result = subprocess.run(
            ["bash", "-c", f"exec 2>&1; {PRELUDE}{command}"],
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        pattern = re.escape(shown.strip()).replace(r"\.\.\.", ".*")
        assert re.fullmatch(pattern, result.stdout.strip(), re.S), f"{command}\n{result.stdout}"
        assert "Traceback" not in result.stdout
        assert result.returncode != 2 or "error:" in shown, result.stdout


@pages_with("pycon")
def test_python(page):
    session = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, "", None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session).failed


def test_the_table_of_the_notation():
    """Each example is read, and its ASCII spelling says the same."""
    page = (ROOT / "docs/reference/notation.md").read_text("utf-8")
    table = page.split("\n\n")[2].splitlines()[2:]
    assert len(table) > 10
    for row in table:
        signs, letters = (re.findall("`([^`]+)`", cell) for cell in row.split("|")[1:3])
        kb = dl.parse("\n".join(signs))
        assert set(dl.parse("\n".join(letters), kb)) <= set(kb) != set()
        assert dl.parse("\n".join(map(str, kb)), kb) == kb


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)


def links(page):
    """Yield the file and the anchor, which may be empty, of each relative link."""
    for file, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose(page)):
        yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    """Return the anchors that GitHub makes of the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for file, anchor in links(page):
        assert file.exists(), file
        assert not anchor or anchor in anchors(file), f"{file}#{anchor}"


def test_the_index_lists_every_page():
    index = ROOT / "docs/README.md"
    listed = {file for file, _ in links(index)}
    assert {page.resolve() for page in PAGES if page != index} <= listed
