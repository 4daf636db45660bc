"""Input past each stated limit is refused in words, within a cap on memory."""

import json
import resource
from pathlib import Path

import pytest
from conftest import run

POINT = "x,y\n0,0\n"


def capped(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


@pytest.mark.parametrize("towns,region,cause", [
    ("x,y\n1.1e15,0\n", "bbox", "row 2"),
    ("x,y\n1e-61,0\n", "bbox", "row 2"),
    ("x,y,weight\n0,0,2e15\n", "bbox", "row 2"),
    ("x,y,weight\n0,0,1e-16\n", "bbox", "row 2"),
    ("x,y" + ",a" * 20_000 + "\n0,0" + ",1" * 20_000, "bbox", "20000"),
    ('{"points": ' + "[" * 100_000, "bbox", "nest"),
    (POINT, "GEOMETRYCOLLECTION (" * 100_000, "nest"),
    (POINT, "".join(f"x + {k}y <= 9\n" for k in range(2001)), "inequalities"),
    (POINT, "LINESTRING (" + "0 0,1 1," * 2_500_001 + "0 0)", "vertices"),
], ids=["coordinate", "tiny", "weight", "light", "columns", "json", "wkt", "inequalities", "vertices"])
def test_past_a_limit(towns, region, cause):
    Path("towns").write_text(towns)
    Path("area").write_text(region)
    outcome = run("solve", "towns", "--region", "area", preexec_fn=capped(2000))
    assert outcome.returncode == 2 and cause in outcome.stderr


@pytest.mark.parametrize("metric", ["l1", "l2", "linf"])
@pytest.mark.parametrize("size,weight", [(1e15, 1e15), (1e-60, 1e-15)])
def test_at_the_limits(metric, size, weight):
    outcome = run("solve", "-", "--metric", metric, "--json", preexec_fn=capped(500),
                  input=f"x,y,weight\n{-size},0,{weight}\n{size},0,{weight}\n")
    assert json.loads(outcome.stdout)["value"] == pytest.approx(size * weight, rel=1e-12, abs=0)


def test_too_many_points_and_too_large_a_file():
    assert run("generate", "uniform", "-n", 200_000_001, preexec_fn=capped(500)).returncode == 2
    with open("huge.csv", "wb") as file:
        file.truncate((16 << 30) + 1)
    assert "larger" in run("solve", "huge.csv", preexec_fn=capped(500)).stderr


def test_running_out_of_memory_is_said():
    outcome = run("generate", "uniform", "-n", 200_000_000, preexec_fn=capped(500))
    assert outcome.returncode in (2, 3) and "memory" in outcome.stderr
