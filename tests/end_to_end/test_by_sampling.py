"""Paths that only large or unusual problems take, against distances that NumPy computes for itself."""

import itertools
import json
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
import pytest
from conftest import answer, run, verdict

BOX = "0,0,100,100"


def save(points, name="towns.csv"):
    np.savetxt(name, points, delimiter=",", header="x,y", comments="", fmt="%.17g")
    return name


def uniform(count, seed=1):
    return np.random.default_rng(seed).uniform(0, 100, (count, 2))


def lattice(steps):
    return np.stack(np.meshgrid(*[np.linspace(0, 100, steps)] * 2), -1).reshape(-1, 2)


def least_distances(sites, places, power=2, west_wind=0):
    """From each site to the nearest place. A west wind brings the places to the east nearer."""
    offsets = (places - site for site in np.atleast_2d(sites))
    return np.array([(np.linalg.norm(away, power, axis=1) - west_wind * away[:, 0]).min() for away in offsets])


@pytest.mark.parametrize("power,wind", [(2, 0.5), (1.5, 0), (3, 0.3), (1, 0.4)])
def test_lines_in_a_wind_or_another_norm(power, wind):
    ends = np.array([[(5, 20), (90, 35)], [(30, 95), (45, 40)], [(60, 60), (100, 90)]], float)
    lines = "MULTILINESTRING (" + ", ".join(f"({a[0]} {a[1]}, {b[0]} {b[1]})" for a, b in ends) + ")"
    along = np.concatenate([np.linspace(a, b, 2001) for a, b in ends])
    words = ("--avoid", lines, "--region", "20,20,80,80", "--metric", f"l{power}", "--wind", f"270,{wind}")
    result = answer("solve", *words)
    assert least_distances(result["location"], along, power, wind)[0] == pytest.approx(result["value"], abs=0.05)
    assert least_distances(20 + 0.6 * lattice(31), along, power, wind).max() <= result["value"] + 0.05
    assert verdict(words, result)["verified"]
    worse = answer("solve", *words, "--region", "40,30,55,50")
    assert not verdict(words, worse)["verified"]


def test_a_wind_among_many_towns():
    towns = uniform(30_000)
    result = answer("solve", save(towns), "--metric", "l2", "--wind", "270,0.6", "--region", BOX)
    assert least_distances(result["location"], towns, 2, 0.6)[0] == pytest.approx(result["value"], 1e-9)
    # With too few towns for an index, each strip takes another path. Its own towns are all that can matter there.
    strips = [answer("solve", save(towns[abs(towns[:, 0] - x - 2) < 8], "strip.csv"), "--metric", "l2", "--wind", "270,0.6",
                     "--region", f"{x},0,{x + 4},100")["value"] for x in range(0, 100, 4)]
    assert max(strips) == pytest.approx(result["value"], 1e-8)


def test_two_facilities_among_many_towns_are_no_worse_than_a_shortlist():
    towns = uniform(30_000)
    words = (save(towns), "--metric", "l2", "--region", BOX, "--apart", 5)
    pair, listed = answer("solve", *words, "--facilities", 2), answer("solve", *words, "--top", 2)["alternatives"]
    assert least_distances([site["location"] for site in pair["sites"]], towns).min() == pytest.approx(pair["value"])
    # No gap is 5 wide, so the best pair is the two best gaps.
    assert pair["value"] == pytest.approx(listed[1]["value"], 2e-6)


def test_a_method_that_finds_one_site_gives_the_same_shortlist():
    words = ("solve", save(uniform(30)), "--metric", "l2", "--top", 4, "--apart", 15)
    values = [[site["value"] for site in answer(*words, "--method", method)["alternatives"]]
              for method in ("sieve", "gbsss")]
    assert len(values[0]) == 4 and values[1] == pytest.approx(values[0], 1e-3)


def test_the_bound_of_grouped_towns_holds():
    centres = np.array([(20, 20), (80, 30), (50, 85)])
    towns = np.concatenate([centre + np.random.default_rng(k).normal(0, 4, (1000, 2)) for k, centre in enumerate(centres)])
    result = answer("solve", save(towns), "--metric", "l2", "--objective", "minsum", "--facilities", 3)
    sites = np.array([site["location"] for site in result["sites"]])
    assert least_distances(towns, sites).sum() == pytest.approx(result["value"])
    assert 0.8 * result["value"] < result["bound"] <= result["value"] <= least_distances(towns, centres).sum()


def test_a_hard_dispersion_that_is_stopped_gives_true_sites():
    spots = uniform(3000)
    outcome = run("solve", save(spots), "--metric", "l2", "--candidates", "input", "--objective", "dispersion",
                  "--facilities", 45, "--time-limit", 1.5, "--json")
    result = json.loads(outcome.stdout)
    sites = np.array([site["location"] for site in result["sites"]])
    assert len(sites) == 45 and least_distances(sites, spots).max() == 0
    assert min(np.hypot(*(a - b)) for a, b in itertools.combinations(sites, 2)) == pytest.approx(result["value"])
    assert result["bound"] is None or result["bound"] >= result["value"]


def test_features_keep_their_names_and_distances_when_far_ones_are_left_out():
    Path("towns.csv").write_text("lon,lat\n9,55\n")
    Path("rivers.csv").write_text('name,zone,wkt\nfar,1,"POINT (100 -30)"\nlong,20,"LINESTRING (10 -60, 10 80)"\n'
                                  'farther,2,"POINT (-100 30)"\nshort,3,"POINT (9.2 55.2)"\n')
    result = answer("solve", "towns.csv", "--metric", "l2", "--setback", "rivers.csv=zone", "--region", "9,55,10,55.3")
    nearest = result["layers"][1]["nearest"]
    assert (nearest["name"], nearest["index"]) == ("long", 1)
    # A degree of longitude is 63.52 km long at that latitude.
    assert result["location"] == pytest.approx([10 - 20 / 63.52, 55.3], abs=1e-3)


def test_a_setback_holds_across_the_180th_meridian():
    Path("towns.csv").write_text("lon,lat\n170,0\n")
    words = ("towns.csv", "--metric", "geodesic", "--region", "175,-1,-170,1")
    result = answer("solve", *words, "--setback", "POLYGON ((-175 -5, -165 -5, -165 5, -175 5, -175 -5))=0")
    assert result["location"][0] == pytest.approx(-175)


def test_a_row_that_lacks_a_third_coordinate_is_left_out_whole():
    Path("all.csv").write_text("name,a,b,c,weight\nA,0,0,0,1\nB,5,5,,9\nC,9,9,9,2\n")
    Path("some.csv").write_text("name,a,b,c,weight\nA,0,0,0,1\nC,9,9,9,2\n")
    results = [answer("solve", name, "--coordinates", "a,b,c", "--skip-incomplete") for name in ("all.csv", "some.csv")]
    assert results[0]["value"] == results[1]["value"] and {near["name"] for near in results[0]["nearest"]} == {"A", "C"}


def test_the_picture_draws_a_setback_at_its_true_width():
    answer("solve", "example-4.1", "--setback", "LINESTRING (0 50, 100 50)=10", "--output", "a.svg")
    zone = ElementTree.parse("a.svg").find(".//{*}g[@opacity]/{*}path")
    left, right = (float(part.split()[0]) for part in zone.get("d")[1:].split("L"))
    assert float(zone.get("stroke-width")) == pytest.approx(0.2 * (right - left), 1e-3)
