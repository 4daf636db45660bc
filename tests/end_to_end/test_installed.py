"""The installed package, in a folder far from the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import BUILD, ROOT

JUTLAND = pytest.approx(405008.125, 1e-8)


def call(*words, **options):
    return subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    call("dpkg-deb", "--extract", next(folder.glob("*.deb")), folder)
    return folder / "usr"


@pytest.fixture
def plan():
    """In a square of side 10 with a town at each corner, the best site that is 1 from the middle has this value."""
    Path("plan.toml").write_text('format = 1\ninput = "towns.wkt"\ncrs = "none"\nsetback = ["POINT (5 5)=1"]\n')
    Path("towns.wkt").write_text("MULTIPOINT (0 0, 10 0, 0 10, 10 10)")
    return pytest.approx(41 ** 0.5)


def built(example, prefix, folder="examples"):
    call("cmake", "-S", ROOT / folder / example, "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", "build")
    return lambda *words: json.loads(call(f"build/{example}", *words, "--json"))


def test_the_program_needs_nothing_from_the_checkout(prefix, plan):
    program = prefix / "bin/nimby"
    assert str(ROOT).encode() not in program.read_bytes()
    assert json.loads(call(program, "solve", "jutland", "--json", "--report", "a.html"))["value"] == JUTLAND
    assert json.loads(call(program, "solve", "plan.toml", "--json"))["value"] == plan
    assert " 0 do not match" in call(program, "reproduce", "nadirler2004")


def test_the_starter_has_its_bound_criterion_and_decay_in_every_command(prefix, plan):
    starter = built("starter", prefix)
    assert starter("solve", "jutland")["value"] == JUTLAND
    assert starter("solve", "plan.toml")["value"] == plan
    assert starter("audit", "half-way")["passed"]
    assert "half-way" in starter("bounds", "jutland")["squares"][0]["bounds"]
    assert starter("compare", "jutland", "--methods", "sieve,gbsss,bsss", "--set", "bound=half-way")["agree"]
    Path("study.toml").write_text("[[instances]]\ndataset = 'jutland'\n[[methods]]\nname = 'gbsss'\nset.bound = 'half-way'")
    assert starter("study", "study.toml", "--out", "out")["done"] == 1
    assert starter("audit", "squares")["passed"] and starter("audit", "halving")["passed"]
    Path("towns.csv").write_text("x,y\n0,0\n6,0\n0,3\n")
    assert starter("solve", "towns.csv", "--metric", "l2", "--objective", "squares")["value"] == pytest.approx(30, 2e-4)
    assert starter("audit", "inequity")["passed"]
    fairest = starter("solve", "towns.csv", "--metric", "l2", "--objective", "inequity", "--region", "0,0,2,1")
    assert fairest["value"] == pytest.approx(17 ** 0.5 - 5 ** 0.5, 2e-4)
    frontier = starter("frontier", "towns.csv", "--criteria", "nuisance,squares", "--decay", "halving:2")
    Path("frontier.json").write_text(json.dumps(frontier))
    assert starter("verify", "towns.csv", "frontier.json")["verified"]


def test_the_recipes(prefix):
    recipes = built("recipes", prefix)
    comparison = recipes("compare", "jutland", "--methods", "sieve,vertices,mip", "--set", "branching=first")
    assert comparison["agree"] and len(comparison["results"]) == 3
    assert recipes("solve", "example-3.1", "--method", "mip", "--set", "selection=shallow")["value"] == pytest.approx(29)
    assert float(call("build/library").split()[0]) == pytest.approx(405008, 1e-5)


def test_a_program_written_for_the_first_release(prefix):
    assert built("released", prefix, "tests")() == {"failures": 0}


@pytest.mark.parametrize("line,expected", [("so", "solve"), ("solve a --method cut", "cut-and-prune"),
                                           ("frontier a --method ib", "ibsss"), ("solve a --obj", "--objective")])
def test_completion(prefix, line, expected):
    script = ('source "$1"; COMP_WORDS=("${@:2}"); COMP_CWORD=$(($# - 2)); '
              '_nimby "$2" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}"')
    assert call("bash", "-c", script, "-", prefix / "share/bash-completion/completions/nimby", prefix / "bin/nimby",
                *line.split()).split() == [expected]


def test_pip_installs_the_module(plan):
    call(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", "site", ROOT,
         f"--config-settings=build-dir={BUILD}", env=os.environ | {"PIP_DISABLE_PIP_VERSION_CHECK": "1"})
    assert Path("site/nimby/_native.pyi").exists()
    assert float(call(sys.executable, "-c", "import nimby; print(nimby.solve('jutland').value)", cwd="site")) == JUTLAND
    assert float(call(sys.executable, "-c", "import nimby; print(nimby.solve('../plan.toml').value)", cwd="site")) == plan
