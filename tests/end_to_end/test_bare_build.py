"""The program as it is built without GDAL, PROJ and Open MPI."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, answer
from sample_map import LAKE, clean, features


def bare(*words, **environment):
    return subprocess.run([BUILD / "bin/nimby-bare", *words], capture_output=True, text=True, env=os.environ | environment)


def test_a_plain_plane_needs_none_of_them():
    Path("plan.toml").write_text('format = 1\ninput = "example-4.1"\nsetback = ["LINESTRING (0 50, 100 40)=9"]\n')
    for words in (["solve", "jutland"], ["solve", "plan.toml", "--report", "a.html", "--output", "a.geojson"]):
        assert json.loads(bare(*words, "--json").stdout)["value"] == answer(*words)["value"]


@pytest.mark.parametrize("words,library", [
    (lambda: ["solve", clean(), "--metric", "l2"], "PROJ"),
    (lambda: ["solve", "jutland", "--forbid", features("lake.geojson", LAKE)], "GDAL"),
    (lambda: ["solve", "jutland", "--output", "a.gpkg"], "GDAL")], ids=["degrees", "a map file", "a GeoPackage"])
def test_what_needs_a_library_is_refused_by_its_name(words, library):
    outcome = bare(*words())
    assert (outcome.returncode, outcome.stdout) == (2, "")
    assert "built without" in outcome.stderr and library in outcome.stderr
    assert not Path("a.gpkg").exists()


def test_a_study_runs_on_one_machine_and_is_refused_on_a_cluster():
    Path("study.toml").write_text("[[instances]]\ndataset = 'jutland'\n[[methods]]\nname = 'sieve'\n")
    assert json.loads(bare("study", "study.toml", "--out", "out", "--json").stdout)["done"] == 1
    outcome = bare("study", "study.toml", "--out", "other", OMPI_COMM_WORLD_SIZE="2", OMPI_COMM_WORLD_RANK="0")
    assert outcome.returncode == 2 and "built without Open MPI" in outcome.stderr
