"""Several facilities and candidates through the commands, the files and Python."""

import csv
import itertools
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, answer, run, verdict

import nimby

TOWNS = np.array([[50, 20], [18, 80], [2, 16], [75, 68], [90, 100], [85, 10]], float)
SPOTS = np.random.default_rng(4).uniform(0, 100, (14, 2)).round(1)
AMONG = ("example-4.1", "--metric", "l2", "--candidates", "spots.csv")
FOUR = ("dks-100", "--facilities", 4, "--apart", 0.5)


@pytest.fixture(autouse=True)
def spots(in_empty_folder):
    Path("spots.csv").write_text("name,x,y\n" + "".join(f"lot {k},{x},{y}\n" for k, (x, y) in enumerate(SPOTS)))


def distances(sites):
    return np.linalg.norm(np.array(sites)[:, None] - TOWNS, axis=2)


def places(owner):
    return [site["location"] for site in owner["sites"]]


@pytest.mark.parametrize("words, cause", [
    ("solve --facilities 0", "from 1 to 1000"), ("solve --facilities 1001", "from 1 to 1000"),
    ("solve --facilities 2.5", "whole number"), ("solve --facilities 2", "--apart"),
    ("solve --facilities 2 --apart -1", "--apart"), ("solve --facilities 2 --apart 1e-20", "rounding"),
    ("solve --facilities 15 --apart 1 --candidates spots.csv", "only 14 candidates"),
    ("solve --objective dispersion", "2 or more"), ("solve --facilities 2 --mix dispersion=1", "only be the objective"),
    ("solve --facilities 2 --objective dispersoin", "dispersion"), ("solve --facilities 2 --objective nuisance", "nuisance"),
    ("solve --facilities 2 --apart 9 --require minsum<=900", "minsum<=900"),
    ("solve --facilities 2 --apart 9 --top 2", "--top"),
    ("solve --facilities 2 --apart 9 --exact", "--exact"), ("solve --facilities 2 --apart 9 --method gbsss", "one facility"),
    ("solve --candidates spots.csv --method gbsss", "--candidates"), ("solve --candidates 0,0,5,5", "single points"),
    ("solve --facilities 2 --apart 9 --method candidate-mip", "--candidates"), ("solve --candidates lost.csv", "lost.csv"),
    ("solve --facilities 2 --apart 9 --set rate=3", "nuisance"), ("frontier --apart 3", "--facilities"),
    ("frontier --facilities 2 --criteria maximin,minimax", "maximin against minsum"), ("frontier --set levels=4", "levels"),
    ("frontier --facilities 2 --method ibsss", "one facility"), ("project --facilities 2 --reference 1,1", "one facility"),
    ("decide --candidates spots.csv", "--candidates"), ("land --facilities 2", "one facility"),
    ("bounds --facilities 2", "one facility"), ("model --facilities 2 --apart 9", "--candidates"),
    ("compare --facilities 2 --objective minimax", "minimax")])
def test_bad_input_names_its_cause(words, cause):
    command, *options = words.split()
    outcome = run(command, "example-4.1", *options, input="")
    assert outcome.returncode == 2 and cause in outcome.stderr, outcome.stderr


def test_the_sites_have_their_own_values_and_names():
    result = answer("solve", *AMONG, "--facilities", 3, "--objective", "minsum", "--require", "maximin>=15")
    allowed = [spot for spot in SPOTS if distances([spot]).min() >= 15]
    assert result["value"] == pytest.approx(min(distances(some).min(0).sum() for some in itertools.combinations(allowed, 3)))
    assert result["location"] == places(result)[0]
    assert sum(site["value"] for site in result["sites"]) == pytest.approx(result["value"])
    for site in result["sites"]:
        index = site["candidate"]["index"]
        assert site["location"] == list(SPOTS[index]) and site["candidate"]["name"] == f"lot {index}"
    assert f"{len(allowed)} of the 14" in run("solve", *AMONG, "--facilities", 3, "--objective", "minsum",
                                              "--require", "maximin>=15").stdout


def test_one_facility_among_candidates_takes_any_goal_and_a_shortlist():
    nuisance = (distances(SPOTS) ** -2.0).sum(1)
    result = answer("solve", *AMONG, "--objective", "nuisance", "--top", 3, "--apart", 0.01)
    assert [site["value"] for site in result["alternatives"]] == pytest.approx(sorted(nuisance)[:3])
    assert verdict(AMONG, result)["verified"]
    frontier = answer("frontier", *AMONG, "--criteria", "nuisance,minsum")
    outcomes = list(zip(nuisance, distances(SPOTS).sum(1)))
    efficient = [one for one in outcomes if not any(other[0] < one[0] and other[1] < one[1] for other in outcomes)]
    assert np.allclose(sorted(segment["from"]["values"] for segment in frontier["segments"]), sorted(efficient))
    assert verdict(AMONG, frontier)["verified"]
    assert places(answer("solve", "jutland", "--facilities", 1, "--apart", 5)) == [answer("solve", "jutland")["location"]]


def test_the_region_holds_the_candidates_unless_it_is_given():
    Path("towns.csv").write_text("x,y\n0,0\n1,1\n")
    words = ("solve", "towns.csv", "--candidates", "MULTIPOINT (0 1, 9 9)")
    assert answer(*words)["location"] == [9, 9]
    assert answer(*words, "--region", "bbox")["location"] == [0, 1]
    nowhere = answer(*words, "--region", "3,3,4,4", "--facilities", 2, "--apart", 1)
    assert nowhere["status"] == "infeasible" and nowhere["clash"][0]["kind"] == "candidates"


def test_sites_that_do_not_fit_are_proven_infeasible():
    words = ("dks-100", "--facilities", 5, "--apart", 0.71)
    result = answer("solve", *words)
    assert (result["status"], result["sites"]) == ("infeasible", [])
    assert "no 5 feasible sites that are 0.71 apart" in run("solve", *words).stdout
    assert verdict(words[:1], result)["optimality"] == "proven"
    assert verdict(words[:1], answer("solve", *words, "--metric", "l3"))["optimality"] == "proven"
    assert verdict((*words[:-1], 0.6), result)["status"] == "not_optimal"


def test_verify_says_why_it_cannot_check_an_infinite_value():
    words = ("example-4.1", "--candidates", "input")
    Path("infinite.json").write_text(json.dumps(answer("solve", *words, "--objective", "nuisance")))
    assert "stands for infinity" in run("verify", words[0], "infinite.json", *words[1:]).stderr


def test_verify_finds_each_kind_of_fault():
    result = answer("solve", *FOUR)
    assert verdict(FOUR[:1], result)["optimality"] == "proven"
    assert verdict(FOUR, {"sites": [{"location": place} for place in places(result)], "value": result["value"]})["verified"]
    assert verdict(FOUR, result | {"value": result["value"] * 1.001})["status"] == "wrong_value"
    assert verdict(FOUR, result | {"sites": result["sites"][:3]})["status"] == "breaks_rule"
    assert verdict(FOUR[:1], result | {"sites": result["sites"][:3]})["status"] == "breaks_rule"
    assert "apart" in verdict((*FOUR[:-1], 0.6), result)["message"]
    assert verdict((*FOUR, "--region", "0,0,0.5,1"), result)["status"] == "outside_region"
    better = verdict((*FOUR[:-1], 0.4), result)
    assert better["status"] == "not_optimal" and len(better["better"]["sites"]) == 4
    assert verdict(FOUR, result | {"bound": 0.01})["status"] == "wrong_value"
    rough = answer("solve", *FOUR, "--set", "tolerance=0.3")
    assert verdict((*FOUR, "--tolerance", 0.3), rough)["optimality"] == "proven"
    guess = answer("solve", *FOUR, "--method", "drezner-kalczynski-salhi")
    assert run("verify", *FOUR, "-", input=json.dumps(guess)).stdout.startswith("Feasible")
    chosen = answer("solve", *AMONG, "--facilities", 2, "--apart", 30)
    assert "--candidates" in run("verify", "example-4.1", "-", input=json.dumps(chosen)).stderr


@pytest.mark.parametrize("question", [("--apart", 30), ("--objective", "dispersion"),
                                      ("--objective", "minsum", "--apart", 50)])
def test_the_model_and_compare_agree_with_the_search(question):
    words = (*AMONG, "--facilities", 3, *question)
    model = run("model", *words, "--keep-sense").stdout
    assert answer("lp", "-", input=model)["value"] == pytest.approx(answer("solve", *words)["value"])
    comparison = answer("compare", *words)
    assert comparison["agree"] and [result["method"] for result in comparison["results"]] == ["sieve", "candidate-mip"]


@pytest.mark.parametrize("words", [(*AMONG, "--criteria", "minsum,maximin"), ("example-4.1", "--set", "levels=5")])
def test_a_frontier_lists_the_sites_of_each_outcome(words):
    frontier = answer("frontier", *words, "--metric", "l2", "--facilities", 2, "--represent", 2, "--output", "curve.csv")
    ends = [segment["from"] for segment in frontier["segments"]]
    assert len(ends) > 2
    for end in ends + frontier["representatives"]:
        away = distances(places(end))
        assert dict(zip(frontier["criteria"], end["values"])) == pytest.approx(
            {"maximin": away.min(), "minsum": away.min(0).sum()})
    assert verdict(words[:-2], frontier)["verified"]
    rows = [row for row in csv.DictReader(open("curve.csv")) if row["role"] == "efficient"]
    assert [[float(row["x"]), float(row["y"])] for row in rows] == [place for end in ends for place in places(end)]


def test_sites_on_a_map_keep_their_distance_in_every_file():
    Path("towns.csv").write_text("name,lon,lat\nAby,9.0,55.0\nBode,10.0,55.1\nCole,9.6,55.7\n")
    words = ("towns.csv", "--metric", "l2", "--facilities", 3, "--apart", "30000m")
    result = answer("solve", *words, "--output", "sites.geojson", "--save-instance", "all.json")
    written = json.loads(Path("sites.geojson").read_text())["features"]
    features = [one for one in written if one["properties"]["role"] == "site"]
    assert np.allclose([one["geometry"]["coordinates"] for one in features], places(result))
    assert [one["properties"]["facility"] for one in features] == [1, 2, 3]
    for (west, south), (east, north) in itertools.combinations(places(result), 2):
        assert 111.3 * math.hypot((east - west) * math.cos(math.radians((south + north) / 2)), north - south) > 29.8
    assert verdict(words, result)["optimality"] == "proven"
    assert answer("solve", "all.json")["value"] == pytest.approx(result["value"], rel=1e-6)
    assert run("solve", *words, "--output", "sites.svg").returncode == 0
    assert Path("sites.svg").read_text().count('r="7') == 3


def test_plans_and_studies_take_the_same_keys():
    Path("plan.toml").write_text('input = "example-4.1"\ncandidates = "spots.csv"\nfacilities = 3\napart = 30\n')
    result = answer("solve", "plan.toml")
    assert result["value"] == answer("solve", *AMONG, "--facilities", 3, "--apart", 30)["value"]
    assert len(answer("solve", "plan.toml", "--facilities", 2)["sites"]) == 2
    assert answer("solve", "plan.toml", "--apart", 45)["instance"]["apart"] == 45
    assert "warnings" not in answer("frontier", "plan.toml")
    Path("study.toml").write_text('apart = 0.3\n[[instances]]\nfile = "plan.toml"\napart = 30\nfacilities = 3\n'
                                  '[[instances]]\ndataset = "dks-100"\nfacilities = 5\n'
                                  + "".join(f'[[methods]]\nname = "{name}"\n'
                                            for name in ("sieve", "candidate-mip", "drezner-kalczynski-salhi")))
    assert answer("study", "study.toml", "--out", "results")["done"] == 4
    runs = list(csv.DictReader(open("results/runs.csv")))
    assert {one["verified"] for one in runs} == {"yes"}
    assert [float(one["value"]) for one in runs[:2]] == pytest.approx([result["value"]] * 2)


def test_python_takes_arrays_and_gives_the_sites():
    result = nimby.solve(TOWNS, metric="l2", region=(0, 0, 100, 100), candidates=SPOTS, facilities=3, apart=30)
    assert result.value == answer("solve", *AMONG, "--facilities", 3, "--apart", 30)["value"]
    assert [site.location for site in result.sites] == [tuple(SPOTS[site.candidate]) for site in result.sites]
    instance = nimby.Instance(TOWNS, metric="l2", region=(0, 0, 100, 100), candidates=SPOTS)
    assert nimby.verify(instance, result).is_optimality_checked
    held_back = nimby.solve(instance, facilities=3, apart=70)
    assert len(nimby.verify(instance, held_back, facilities=3, apart=1).better_sites) == 3
    assert nimby.compare(instance, facilities=3, apart=30).agree
    assert len(nimby.frontier(instance, facilities=2, apart=30).cheapest.sites) == 2
    spread = nimby.solve(metric="l2", region=(0, 0, 1, 1), objective="dispersion", facilities=5)
    assert spread.value == pytest.approx(math.sqrt(0.5)) and spread.plot()
    for name in ("spread.html", "spread.csv"):
        spread.save(name)
    with pytest.raises(nimby.InputError, match="their number"):
        nimby.frontier(instance, apart=30)
    with pytest.raises(nimby.InputError, match="whole number"):
        nimby.solve(TOWNS, facilities=0)


def test_the_published_and_the_stored_optima_hold():
    verdicts = [check["verdict"] for check in answer("reproduce", "kuznetsov-sahinidis2025")["checks"]]
    assert (verdicts.count("match"), verdicts.count("differs"), len(verdicts)) == (25, 7, 32)
    rows = list(csv.DictReader(open(ROOT / "papers/kuznetsov-sahinidis2025/optima.csv")))
    assert len(rows) == 76
    for row in rows:
        instance = nimby.Instance(row["dataset"], facilities=int(row["facilities"]), apart=row["apart"])
        sites = np.array(re.findall(r"[-\d.e]+", row["sites"]), float).reshape(-1, 2)
        least = np.linalg.norm(sites[:, None] - instance.points, axis=2).min()
        assert least == pytest.approx(float(row["value"]), rel=1e-12)
        assert min(math.dist(*pair) for pair in itertools.combinations(sites, 2)) >= float(row["apart"]) - 1e-11
        assert nimby.solve(instance).value == pytest.approx(float(row["value"]), rel=1e-6)


def test_each_town_gets_a_site_on_its_own_circle():
    Path("two.csv").write_text("x,y\n2,3\n7,6\n")
    result = answer("solve", "two.csv", "--region", "0,0,10,10", "--metric", "l2", "--facilities", 2,
                    "--objective", "minsum", "--require", "maximin>=1")
    assert result["bound"] <= 2 and (result["bound"], result["value"]) == pytest.approx((2, 2), rel=1e-4)
