"""The answer as a person reads it in the terminal, and as a GIS opens it."""

import json
import re
import sqlite3
from pathlib import Path

import nimby
import pytest
from conftest import answer, run
from sample_map import TOWNS, clean, convert, refusal

SERVED = ("--metric", "l2", "--service-weight", "people")


def test_the_mean_haul_is_the_cost_for_each_person():
    result = answer("solve", clean(), *SERVED, "--objective", "minsum", "--require", "maximin>=20")
    haul = result["value"] / sum(town[3] for town in TOWNS)
    lead = run("solve", clean(), *SERVED, "--objective", "minsum", "--require", "maximin>=20").stdout.splitlines()[0]
    assert lead == f"The site is 20 km from Yew, the nearest town, and the mean haul is {haul:.1f} km."


def test_each_step_of_the_frontier_says_what_it_buys():
    frontier = answer("frontier", "example-4.1")
    ends = [{**segment[end], "open": False} for segment in frontier["segments"] for end in ("from", "to")
            if not segment[end]["open"]]
    assert frontier["knees"] and all({**knee, "open": False} in ends for knee in frontier["knees"])
    assert [knee.L for knee in nimby.frontier("example-4.1").knees] == [knee["L"] for knee in frontier["knees"]]
    cheapest, knee = frontier["segments"][0]["from"], frontier["knees"][0]
    row = next(line for line in run("frontier", "example-4.1").stdout.splitlines() if line.startswith("B  knee"))
    assert float(re.search(r"for ([\d.]+)% more cost", row)[1]) == pytest.approx(100 * (knee["W"] / cheapest["W"] - 1), 0.05)


def test_decide_offers_only_efficient_sites_and_heeds_the_importance():
    least = answer("frontier", "jutland")["segments"][0]["from"]["L"]
    starts = re.findall(r"^  [IVX]+ +distance ([\d.]+) to", run("decide", "jutland", input="\n").stdout, re.M)
    assert min(map(float, starts)) == pytest.approx(least, 1e-6)
    levels = [answer("decide", "jutland", input=f"\n\n\n{importance}\n" + "\n" * 9)["projections"][0]["L"]
              for importance in ("0.05, 0.95", "0.95, 0.05")]
    assert levels[0] < levels[1]


def test_decide_takes_a_mean_haul_and_doubts_a_cost_that_looks_like_one():
    def reference(wish):
        return answer("decide", clean(), *SERVED, input=f"\n\n{wish}\n" + "\n" * 9)["projections"][0]["reference"]
    assert reference("40, haul 50") == reference("40000 m, 50km") == reference(f"40, {50 * 25550}")
    assert "40, haul 50" in run("decide", clean(), *SERVED, input="\n\n40, 50\n").stdout
    for wish in ("haul 50, 40", "50 haul, 40"):
        assert "the distance comes first" in run("decide", clean(), *SERVED, input=f"\n\n{wish}\n").stdout


def test_the_nearest_town_is_the_nearest_whatever_the_weights():
    Path("t.csv").write_text("name,x,y,w,p\nNear,0,0,100,0\nFar,10,0,1,1\n")
    along = run("solve", "t.csv", "--network", "LINESTRING (0 0, 10 0)", "--metric", "network", "--weight", "w").stdout
    assert along.startswith("The site is 0.099 from Near, the nearest town")
    assert run("solve", "t.csv", "--protect", "p").stdout.startswith("The site is 10 from Far, the nearest protected town")


def test_towns_that_tie_are_all_named():
    assert run("solve", "example-4.1").stdout.startswith("The site is 49 from point 4 and point 6, the nearest towns.")


def layer(package, name):
    converted = convert(f"{name}.json", package, "-f", "GeoJSON", "-sql", f"SELECT * FROM {name}")
    return json.loads(Path(converted).read_text())["features"]


def test_a_geopackage_has_what_the_geojson_has_in_a_layer_for_each_kind():
    for name in ("a.gpkg", "a.geojson"):
        answer("solve", clean(), *SERVED, "--top", 3, "--apart", 20, "--output", name)
    expected = json.loads(Path("a.geojson").read_text())["features"]
    stored = layer("a.gpkg", "sites") + layer("a.gpkg", "nearest")
    assert len(stored) == len(expected) == 6
    for feature, other in zip(stored, expected):
        assert feature["properties"] == pytest.approx(other["properties"], 1e-14)
        assert feature["geometry"]["coordinates"] == pytest.approx(other["geometry"]["coordinates"], 1e-14)
    first = stored[0]["properties"]
    assert (first["nearest_distance"], first["mean_haul"]) == pytest.approx((first["L"], first["W"] / 25550))
    assert set(sqlite3.connect("a.gpkg").execute("SELECT srs_id FROM gpkg_contents")) == {(4326,)}


def test_the_land_in_a_geopackage_serves_as_a_region():
    words = ("example-4.1", "--setback", "input=15")
    area = answer("land", *words, "--output", "land.gpkg")["area_bounds"][0]
    assert list(sqlite3.connect("land.gpkg").execute("SELECT table_name, srs_id FROM gpkg_contents")) == [("land", -1)]
    assert answer("land", "example-4.1", "--region", "land.gpkg")["area"] == pytest.approx(area, 1e-9)


def test_python_writes_a_geopackage_and_an_empty_answer_opens_too():
    nimby.frontier("example-4.1").save("curve.gpkg")
    assert "B: knee, balanced" in {feature["properties"]["name"] for feature in layer("curve.gpkg", "sites")}
    assert layer("curve.gpkg", "efficient_segments")[0]["geometry"]["type"] == "MultiLineString"
    assert answer("solve", "example-4.1", "--setback", "input=900", "--output", "none.gpkg")["status"] == "infeasible"
    Path("sites.json").unlink()
    assert layer("none.gpkg", "sites") == []
    assert ".gpkg" in refusal("jutland", "--output", "a.shp")
