"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import tonemill
from tests.support import run_tonemill

ROOT = Path(__file__).resolve().parents[1]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")])
PIPED_EXAMPLE = re.compile(r'^\$ echo "([^"\n]*)" \| tonemill (.*)\n((?:(?!\$ |```).*\n)*)', re.M)
EXAMPLES = sorted({e for page in PAGES for e in PIPED_EXAMPLE.findall(page.read_text("utf-8"))})


@pytest.mark.parametrize(("line", "command", "output"), EXAMPLES, ids=[e[1] for e in EXAMPLES])
def test_a_command_prints_what_the_manual_shows(line, command, output):
    printed = run_tonemill(*shlex.split(command), input=f"{line}\n").stdout
    assert printed.split() == output.split()


def test_the_python_examples_run():
    page = str(ROOT / "docs" / "python.md")
    failed, attempted = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert attempted and not failed


@pytest.mark.parametrize("name", tonemill.__all__)
def test_a_public_name_is_documented_and_importable(name):
    assert f"`{name}" in (ROOT / "docs" / "python.md").read_text("utf-8")
    assert getattr(tonemill, name).__doc__


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
