"""Criteria, distances and rasters through the commands, the files and Python."""

import csv
import json
import math
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import answer, run

import nimby

PRICES = np.array([[4, 9, 2, 8], [6, 1, 7, -99], [5, 3, 9, 2]], float)


def write_prices(name="prices.asc", corner=(0, 0), size=10):
    rows = "\n".join(" ".join(map(str, row)) for row in PRICES)
    Path(name).write_text(f"ncols 4\nnrows 3\nxllcorner {corner[0]}\nyllcorner {corner[1]}\ncellsize {size}\n"
                          f"NODATA_value -99\n{rows}\n")
    return name


def price_at(x, y):
    return PRICES[2 - int(y // 10), int(x // 10)]


@pytest.fixture
def towns():
    Path("towns.csv").write_text("x,y,service_weight\n3,4,1\n31,22,2\n12,27,1\n")
    return "towns.csv", "--region", "0,0,40,30", "--metric", "l2"


def verdict(words, result, *more):
    Path("result.json").write_text(json.dumps(result))
    return json.loads(run("verify", *words, "result.json", *more, "--json").stdout)


def test_a_town_downwind_counts_as_nearer():
    Path("one.csv").write_text("x,y\n0,0\n")
    for wind, site in (("270,0.5", [10, 0]), ("90,0.5", [-10, 0])):
        result = answer("solve", "one.csv", "--region", "LINESTRING (-10 0, 10 0)", "--metric", "l2", "--wind", wind)
        assert (result["value"], result["location"]) == (pytest.approx(15), pytest.approx(site))
        assert result["nearest"][0]["distance"] == pytest.approx(15)


@pytest.mark.parametrize("words,cause", [
    ("solve --metric l0.5", "at least 1"), ("solve --wind 90,1", "below 1"), ("solve --wind 90,-0.1", "at least 0"),
    ("solve --wind 90", "FROM,S"), ("solve --metric linf --wind 45,0.8", "0.7071"), ("solve --objective minsun", "minsum"),
    ("solve --mix minsum=1,nuisanse=2", "nuisance"), ("solve --mix minsum=-1", "negatively"), ("solve --mix minsum", "A=a"),
    ("solve --mix minsum=0", "above zero"), ("solve --mix minsum=1,minsum=2", "twice"),
    ("solve --require maximin=3", "A>=x"),
    ("solve --mix minsum=1 --objective maximin", "not both"), ("solve --decay gauss:1", "exponential"),
    ("solve --decay power:0", "above zero"), ("solve --objective nuisance --decay power:1 --set rate=3", "twice"),
    ("solve --set rate=3", "has none"), ("frontier --criteria minsum,minsum", "itself"),
    ("frontier --criteria minsum", "two"),
    ("frontier --represent 0", "from 1"), ("solve --wind 0,0.2 --method gbsss", "gbsss"),
    ("solve --method mehrez", "minimax"),
    ("solve --metric l1.5 --method voronoi", "l_p"), ("solve --require maximin<=9 --method mip", "--require"),
    ("frontier --criteria maximin,minimax --method cells", "cells"), ("solve --mix minsum=1 --exact", "--exact"),
    ("project --criteria maximin,minimax --reference 1,1 --method mip", "mip"), ("land --require maximin>=3", "setback"),
    ("bounds --wind 0,0.2", "wind"), ("model --metric l3", "l_p"), ("solve --raster price=absent.tif", "no such file"),
    ("solve --raster minsum=absent.tif", "taken"), ("solve --require maximin>=3km", "unit")])
def test_bad_input_names_its_cause(words, cause):
    command, *options = words.split()
    outcome = run(command, "example-4.1", *options)
    assert outcome.returncode == 2 and cause in outcome.stderr, outcome.stderr


@pytest.mark.parametrize("options,word", [("--objective minsum --wind 0,0.3", "wind"), ("--decay power:3", "decay"),
                                          ("--service-metric l2", "service metric"),
                                          ("--criteria maximin,minimax", "trade-off")])
def test_an_option_that_nothing_uses_gets_a_warning(options, word):
    result = answer("solve", "example-4.1", *options.split())
    assert result["status"] == "optimal" and word in result["warnings"][0]


def test_limits_that_leave_no_site_are_named(towns):
    limits = ["--require", "minimax<=1000", "--require", "maximin>=20", "--require", "minsum<=70"]
    for command in ("solve", "frontier", "decide"):
        result = answer(command, *towns, *limits)
        assert result["status"] == "infeasible"
        assert [limit["text"] for limit in result["clash"]] == ["maximin>=20", "minsum<=70"]
        assert verdict(towns, result)["verified"]
    result["instance"]["require"].pop()
    assert not verdict(towns, result)["verified"]


def test_a_result_records_its_problem_for_verify(towns):
    result = answer("solve", *towns[:3], "--metric", "l1.7", "--wind", "100,0.3", "--service-metric", "l1", "--top", 2,
                    "--apart", 9, "--mix", "minsum=1,nuisance=300", "--set", "decay=exponential", "--set", "rate=0.2",
                    "--require", "maximin>=7")
    assert result["value"] == pytest.approx(result["values"]["minsum"] + 300 * result["values"]["nuisance"])
    assert verdict(towns[:3], result)["verified"]
    for key, other in (("wind", [280, 0.3]), ("decay", "exponential:0.21"), ("service_metric", "l2"), ("metric", "l1.8"),
                       ("require", [f"maximin>={result['limits'][0]['value'] + 0.01}"])):
        assert not verdict(towns[:3], result | {"instance": result["instance"] | {key: other}})["verified"], key


def test_verify_finds_what_is_wrong_with_a_frontier(towns):
    frontier = answer("frontier", *towns, "--criteria", "minimax,maximin")
    segments = frontier["segments"]
    assert "L" not in segments[0]["from"] and segments[0]["from"]["values"][0] > segments[-1]["to"]["values"][0]
    assert verdict(towns, frontier)["verified"]
    middle = len(segments) // 2
    assert verdict(towns, frontier | {"segments": segments[:middle] + segments[middle + 20:]})["status"] == "not_optimal"
    segments[middle]["to"]["location"][0] -= 0.01
    assert verdict(towns, frontier)["status"] == "wrong_value"


@pytest.mark.parametrize("metric", ["l1", "linf"])
def test_the_classic_pair_stays_exact_in_either_order(metric):
    usual = answer("frontier", "jutland", "--metric", metric)
    turned = answer("frontier", "jutland", "--metric", metric, "--criteria", "minsum,maximin")
    assert (turned["status"], turned["criteria"]) == ("optimal", ["minsum", "maximin"])
    assert [run["from"]["values"][::-1] for run in reversed(turned["segments"])] == [
        [run["to"]["L"], run["to"]["W"]] for run in usual["segments"]]
    assert verdict(["jutland"], usual)["verified"] and verdict(["jutland"], turned)["verified"]


def test_project_decide_and_the_files_use_natural_signs(towns):
    words = (*towns, "--criteria", "nuisance,maxisum", "--require", "minimax<=60")
    frontier = answer("frontier", *words, "--represent", 3, "--output", "sites.csv")
    wish = frontier["representatives"][-1]["values"]
    assert answer("project", *words, "--reference", f"{wish[0]},{wish[1]}")["values"] == pytest.approx(wish, 1e-6)
    rows = [row for row in csv.DictReader(open("sites.csv")) if row["name"].startswith("representative")]
    assert [float(rows[-1][name]) for name in ("nuisance", "maxisum")] == pytest.approx(wish)
    decision = answer("decide", *words, "--simulate", "monotone", "--save", "dialogue.json")
    x, y = decision["location"]
    assert decision["values"][1] == pytest.approx(
        math.hypot(x - 3, y - 4) + 2 * math.hypot(x - 31, y - 22) + math.hypot(x - 12, y - 27), 1e-4)
    assert answer("decide", *words, "--save", "dialogue.json")["values"] == decision["values"]
    assert "other points" in run("decide", *towns, "--save", "dialogue.json").stderr
    assert "nuisance and maxisum" in run("decide", *words, input="\n" * 3).stdout


def test_a_raster_against_a_scan_of_its_cells(towns):
    words = (*towns, "--raster", f"price={write_prices()}")
    result = answer("solve", *words, "--mix", "price=2,maximin=1")
    assert "no data" in result["warnings"][0]
    assert result["values"]["price"] == price_at(*result["location"])
    x, y = np.meshgrid(np.arange(0.02, 40, 0.04), np.arange(0.02, 30, 0.04))
    prices = PRICES[2 - (y // 10).astype(int), (x // 10).astype(int)]
    least = np.min([np.hypot(x - a, y - b) for a, b in ((3, 4), (31, 22), (12, 27))], axis=0)
    assert -0.05 < result["value"] - (2 * prices - least)[prices > 0].min() <= 0
    assert verdict(words, result)["verified"]
    frontier = answer("frontier", *words, "--criteria", "price,maximin")
    for price, distance in (segment["to"]["values"] for segment in frontier["segments"]):
        assert distance == pytest.approx(least[(prices > 0) & (prices <= price)].max(), abs=0.05)
    assert verdict(words, frontier)["verified"]
    assert answer("solve", *towns, "--raster", "price=max:prices.asc", "--objective", "price")["value"] == 9
    assert "--raster" in run("verify", *towns, "result.json").stderr


def test_a_raster_in_another_system_gives_the_value_that_gdal_reads():
    write_prices(corner=(500_000, 6_100_000), size=10_000)
    subprocess.run(["gdal_translate", "-q", "-a_srs", "EPSG:25832", "prices.asc", "prices.tif"], check=True)
    Path("towns.csv").write_text("lon,lat\n9.02,55.06\n9.6,55.3\n9.1,55.29\n")
    result = answer("solve", "towns.csv", "--metric", "l2", "--raster", "price=prices.tif", "--require", "price<=1")
    read = subprocess.run(["gdallocationinfo", "-valonly", "-wgs84", "prices.tif", *map(str, result["location"])],
                          check=True, capture_output=True, text=True).stdout
    assert float(read) == result["limits"][0]["value"] == 1


def test_a_plan_an_instance_file_and_a_study_carry_the_criteria(towns):
    Path("site").mkdir()
    write_prices("site/prices.asc")
    Path("site/plan.toml").write_text(
        'input = "../towns.csv"\nregion = "0,0,40,30"\nmetric = "l1.5"\nwind = [200, 0.3]\ndecay = "power:1"\n'
        'require = ["price<=6"]\nmix = { minsum = 1, nuisance = 200 }\nraster = { price = "prices.asc" }\n')
    mix = ("--mix", "minsum=1,nuisance=200")
    expected = answer("solve", *towns[:3], "--metric", "l1.5", "--wind", "200,0.3", "--decay", "power:1", *mix,
                      "--raster", "price=site/prices.asc", "--require", "price<=6")["value"]
    assert answer("solve", "site/plan.toml", "--save-instance", "instance.json")["value"] == expected
    assert answer("solve", "instance.json", *mix)["value"] == expected
    assert answer("solve", "site/plan.toml", "--wind", "20,0.3")["value"] != expected
    Path("study.toml").write_text(f"mix = '{mix[1]}'\n[[instances]]\nfile = 'instance.json'\n[[methods]]\nname = 'sieve'\n")
    assert answer("study", "study.toml", "--out", "out")["done"] == 1
    row = next(csv.DictReader(open("out/runs.csv")))
    assert (float(row["value"]), row["verified"]) == (expected, "yes")


def test_criteria_and_decays_in_python():
    points = np.array([(0, 0), (6, 0), (0, 3), (4, 4)], float)
    nimby.register_criterion("squares", lambda distances, weights: weights @ distances**2,
                             slopes=lambda distances, weights: 2 * weights * distances)
    result = nimby.solve(points, metric="l2", objective="squares")
    assert result.location == pytest.approx(points.mean(axis=0), abs=1e-3) and nimby.verify(points, result)

    nimby.register_decay("mine", lambda distance, rate: math.exp(-rate * distance), is_convex=True)
    instance = nimby.Instance(points, metric="l3", wind=(10, 0.2))
    mix = {"minsum": 1, "nuisance": 30}
    assert nimby.solve(instance, mix=mix, decay=("mine", 0.7)).value == pytest.approx(
        nimby.solve(instance, mix=mix, decay="exponential:0.7").value, 1e-8)
    frontier = nimby.frontier(instance, criteria=("squares", "maximin"), represent=3)
    assert len(frontier.representatives) == 3 and nimby.verify(instance, frontier)
    assert math.isnan(frontier.cheapest.L) and frontier.farthest.values[0] < frontier.cheapest.values[0]
    frontier.save("page.html")

    nimby.register_criterion("difference", lambda distances, weights: distances[0] - distances[-1])
    assert nimby.audit("squares", trials=100) and nimby.audit("mine", trials=100) and not nimby.audit("difference")
    with pytest.raises(nimby.InputError, match="needs a range"):
        nimby.solve(points, objective="difference")
    nimby.register_criterion("broken", lambda distances, weights: 1 // 0)
    with pytest.raises(ZeroDivisionError):
        nimby.solve(points, objective="broken")
    with pytest.raises(nimby.InputError, match="already"):
        nimby.register_criterion("minsum", lambda distances, weights: 0)
