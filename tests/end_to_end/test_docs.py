"""Runs the commands and the code of the manual. A block marked `sh` or `python` is run, in the page's order."""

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


@pages_with("sh")
def test_the_commands_succeed(page):
    shutil.copytree(ROOT / "papers", "papers")
    subprocess.run(["bash", "-euo", "pipefail", "-c", "\n".join(blocks(page, "sh"))], check=True, input=b"\n" * 50,
                   env=os.environ | {"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"})


@pages_with("python")
def test_the_python_code_runs(page):
    subprocess.run([sys.executable, "-c", "\n".join(blocks(page, "python"))], check=True,
                   env=os.environ | {"PYTHONPATH": str(BUILD / "python")})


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
