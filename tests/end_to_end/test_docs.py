"""Runs the commands and the code of the manual.

A block marked `sh` or `python` is run, in the page's order. If it prints anything, a block marked `text` follows it. Each
line of that must be a line of the output, in the same order, where `...` stands for anything. Spacing does not count.
"""

import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import BUILD, ROOT, answer

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.M | re.S)


def pages_with(language):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name)


def examples(page, language):
    """Each block of code, with the lines that the page says it prints."""
    return re.findall(rf"^```{language}\n(.*?)^```$(?:\n\n```text\n(.*?)^```$)?", page.read_text(), re.M | re.S)


def first_missing(shown, printed):
    lines = (" ".join(line.split()) for line in printed.splitlines())
    for line in shown.splitlines():
        pattern = ".*".join(re.escape(part.strip()) for part in " ".join(line.split()).split("..."))
        if line.strip() not in ("", "...") and not any(re.fullmatch(pattern, other) for other in lines):
            return line
    return None


def outputs(page, language):
    """What each block prints. They run in one process, so that each can use what those before it made."""
    codes = [code for code, _ in examples(page, language)]
    program = ["bash", "-euo", "pipefail"] if language == "sh" else [sys.executable]
    script = ("echo '\f'\n" if language == "sh" else "print('\f')\n").join(codes)
    shutil.copytree(ROOT / "papers", "papers")
    return subprocess.run([*program, "-c", script], check=True, input="\n" * 50, stdout=subprocess.PIPE, text=True,
                          env=os.environ | {"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}",
                                            "PYTHONPATH": str(BUILD / "python")}).stdout.split("\f\n")


@pytest.mark.parametrize("page,language", [pytest.param(page, language, id=f"{page.name}-{language}") for page in PAGES
                                           for language in ("sh", "python") if blocks(page, language)])
def test_the_examples_print_what_the_page_says(page, language):
    for (code, shown), printed in zip(examples(page, language), outputs(page, language), strict=True):
        assert bool(shown) == bool(printed.strip()), f"the page must show what this prints:\n{code}"
        assert first_missing(shown, printed) is None, printed


def test_a_wrong_figure_or_order_is_noticed():
    assert first_missing("Value  29 ...\nStatus optimal\n", "Site (1, 2)\nValue 29 (maximin)\nStatus   optimal\n") is None
    assert first_missing("Value 28 ...", "Value 29 (maximin)") and first_missing("b\na", "a\nb") == "a"


@pages_with("cpp")
def test_the_cpp_code_is_that_of_the_compiled_examples(page):
    compiled = "".join("".join(path.read_text() for path in ROOT.glob("examples/*/*.cpp")).split())
    for block in blocks(page, "cpp"):
        assert "".join(block.split()) in compiled


def test_every_link_leads_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_every_method_and_bound_is_described():
    listing = answer("list")
    page = (ROOT / "docs/methods.md").read_text()
    for entry in listing["methods"] + listing["frontier_methods"] + listing["bounds"]:
        assert f"| `{entry['name']}` |" in page
