"""Areas keep their shape on the way to the plane and back, and only what matters is judged."""

import json
import math
import subprocess
from pathlib import Path

import nimby
import pytest
from conftest import answer, run
from sample_map import (BOX, LAKE, LAKE_WKT, TOWNS, assert_same, clean, convert, features, refusal, ring, said, solve, table,
                        write)

BOWTIE = [[9.5, 55.2], [10.5, 55.8], [10.5, 55.2], [9.5, 55.8], [9.5, 55.2]]
USES = [["--forbid", "{}"], ["--setback", "{}=0"], ["--forbid", "{}", "--buffer", "2"], ["--avoid", "{}"]]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def using(use, area):
    return [clean(), "--region", BOX, *(word.format(area) for word in use)]


@pytest.mark.parametrize("use", USES[:2])
@pytest.mark.parametrize("system,west,east", [("EPSG:3857", 0, 20), ("EPSG:3857", -170, 170), ("EPSG:3857+5773", 0, 20),
                                              ("EPSG:4326", -100, 100), ("EPSG:4326", -179, 179), ("EPSG:9707", 0, 20),
                                              ("+proj=longlat +ellps=WGS84 +towgs84=0,0,0.001", 0, 20)])
def test_a_long_edge_is_followed_in_its_own_system(use, system, west, east):
    band = convert("band.gpkg", features("band.geojson", polygon(ring(west, 55.3, east, 57))), "-t_srs", system)
    assert solve(*using(use, band))["location"][1] == pytest.approx(55.3, abs=3e-5)


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("system", ["EPSG:4326", "EPSG:3857"])
def test_a_worldwide_ocean_with_a_far_flaw_does_no_harm(use, system):
    island = ring(8, 54, 9.8, 57)
    far_knot = [[-180, -80], [180, -80], [180, 80], [-100, 80], [-90, 70], [-90, 84], [-110, 70], [-180, 80], [-180, -80]]
    ocean = convert("ocean.gpkg", features("ocean.geojson", polygon(far_knot, island)), "-t_srs", system)
    assert_same(solve(*using(use, ocean)), solve(*using(use, features("sea.geojson", polygon(ring(7, 53, 13, 58), island)))),
                1e-4)


@pytest.mark.parametrize("use", [*USES, ["--region", "{}"]])
def test_a_bad_ring_is_named_and_mended(use):
    bad = features("bad.geojson", polygon(ring(9, 55, 9.1, 55.1)), polygon(BOWTIE),
                   properties=[{"name": "A"}, {"name": "Knot"}])
    assert "bad.geojson: feature 2 ('Knot'): it crosses itself at (10, 55.5); --repair" in refusal(*using(use, bad))
    halves = [polygon([[x, 55.2], [10, 55.5], [x, 55.8], [x, 55.2]]) for x in (9.5, 10.5)]
    result = solve(*using(use, bad), "--repair")
    assert_same(result, solve(*using(use, features("good.geojson", polygon(ring(9, 55, 9.1, 55.1)), *halves))), 1e-4)
    assert "1 area mended" in said(result)


def test_a_bad_ring_is_named_in_its_own_coordinates_and_on_a_plain_plane():
    knot = "POLYGON ((550000 6140000, 570000 6160000, 570000 6140000, 550000 6160000, 550000 6140000))"
    assert "at (560000, 6150000)" in refusal(clean(), "--forbid", "SRID=25832;" + knot)
    plain = ["example-3.1", "--region", "POLYGON ((0 0, 30 30, 30 0, 0 30, 0 0))"]
    assert "at (15, 15); --repair" in refusal(*plain)
    assert_same(solve(*plain, "--repair"),
                solve(*plain[:2], "MULTIPOLYGON (((0 0, 15 15, 0 30, 0 0)), ((30 0, 30 30, 15 15, 30 0)))"))


def test_a_thin_spur_stays_valid():
    spur = "POLYGON ((9 55, 11 55, 11 56, 9.74 56, 9.76 56.0000001, 9.72 56.0000001, 9.7 56.01, 9 56, 9 55))"
    result = solve(clean(), "--region", spur)
    assert_same(result, solve(clean(), "--region", BOX), 1e-4)
    assert said(result) == ""


def test_an_area_that_misses_the_region_gets_a_warning():
    for area in ("55.3,9.7,55.8,10.3", "-175,-60,-165,-50",
                 "POLYGON ((8 54, 12 54, 12 54.5, 8.5 54.5, 8.5 57, 8 57, 8 54))"):
        assert "forbids nothing" in said(solve(clean(), "--region", BOX, "--forbid=" + area))
    assert said(solve(clean(), "--region", BOX, "--forbid", LAKE_WKT)) == ""


def test_what_no_plane_holds_is_refused():
    world = table("lon,lat", "{},{}", towns=[(x, y) for x in range(-150, 180, 60) for y in (-40, 10, 60)])
    assert "geodesic" in refusal(world) and "geodesic" in refusal(clean(), "--region=-180,-90,180,90")
    assert solve(world, "--region", "20,0,40,20")["status"] == "optimal"


def test_each_buffer_is_for_the_areas_since_the_last():
    river, well = "LINESTRING (10 54, 10 57)", "POINT (9.8 55.55)"
    expected = solve(clean(), "--setback", river + "=10", "--setback", well + "=3")
    result = solve(clean(), "--forbid", river, "--buffer", 10, "--forbid", well, "--buffer", "3000m")
    assert result["value"] == pytest.approx(expected["value"], 1e-3)
    plan = write("plan.toml", f'input = "clean.csv"\nforbid = ["{river}", "{well}"]\nbuffer = [10, "3km"]\n')
    assert solve(plan)["value"] == result["value"] == nimby.solve(clean(), metric="l2", forbid=[river, well],
                                                                  buffer=[10, 3]).value
    assert "must follow" in refusal(clean(), "--buffer", 10, "--forbid", river, "--buffer", 3, "--forbid", well)


@pytest.mark.parametrize("regions,common", [
    (["0,0,20,30", "10,5,40,40"], "10,5,20,30"),
    (["0,0,30,30", "x>=0; y>=0; x+y<=20", "5,0,40,40"], "POLYGON ((5 0, 20 0, 5 15, 5 0))"),
    (["0,0,10,10", "LINESTRING (-5 5, 25 5)"], "LINESTRING (0 5, 10 5)"), (["bbox", "-900,-900,900,900"], "bbox"),
    (["POLYGON ((0 0, 30 0, 30 30, 0 30, 0 0), (10 10, 20 10, 20 20, 10 20, 10 10))", "12,0,18,30"],
     "MULTIPOLYGON (((12 0, 18 0, 18 10, 12 10, 12 0)), ((12 20, 18 20, 18 30, 12 30, 12 20)))")])
def test_the_site_lies_in_every_region(regions, common):
    for order in (regions, regions[::-1]):
        for more in ([], ["--avoid", "boundary"]):
            assert_same(solve("example-3.1", *more, *("--region=" + region for region in order)),
                        solve("example-3.1", *more, "--region", common))
    assert nimby.solve("example-3.1", metric="l2",
                       region=regions).value == pytest.approx(solve("example-3.1", "--region", common)["value"])


def test_regions_on_a_map():
    world = features("world.geojson", polygon(ring(-180, -80, 180, 80), LAKE["coordinates"][0]))
    assert_same(solve(clean(), "--region", world, "--region", BOX), solve(clean(), "--region", BOX, "--forbid", LAKE_WKT))
    assert "in common" in refusal(clean(), "--region", "9,55,10,56", "--region", "10.1,55,11,56")


@pytest.mark.parametrize("text", [
    "POLYGONZ((0 0 1,30 0 1,30 30 1,0 30 1,0 0 1))", "POLYGON ZM ((0 0 1 2,30 0 1 2,30 30 1 NaN,0 30 1 2,0 0 1 2))",
    "POLYGON((0 0 1 2,30 0 1 2,30 30 1 2,0 30 1 2,0 0 1 2))",
    "MultiSurfaceM(CurvePolygonM((0 0 1,30 0 1,30 30 1,0 30 1,0 0 1)))",
    "CURVEPOLYGON(COMPOUNDCURVE((0 0,30 0,30 30),CIRCULARSTRING(30 30,15 30,0 30),(0 30,0 0)))",
    "TIN(((0 0,30 0,30 30,0 0)),((0 0,30 30,0 30,0 0)))"])
def test_wkt_in_any_spelling(text):
    assert_same(solve("example-3.1", "--region", text), solve("example-3.1", "--region", "0,0,30,30"))


@pytest.mark.parametrize("arcs,share",
                         [("CIRCULARSTRING (0 0, 2 0, 0 0)", 1), ("CIRCULARSTRING (0 0, 1 -1, 2 0, 1 1, 0 0)", 1),
                          ("COMPOUNDCURVE (CIRCULARSTRING (0 0, 2 0, 1 -1), (1 -1, 1 0, 0 0))", 0.75),
                          ("COMPOUNDCURVE (CIRCULARSTRING (1 -1, 2 0, 0 0), (0 0, 1 0, 1 -1))", 0.75)])
def test_arcs_enclose_their_area(arcs, share):
    land = answer("land", "example-3.1", "--region", f"CURVEPOLYGON ({arcs})")
    assert land["area"] == pytest.approx(share * math.pi, 1e-4)


def test_the_site_is_also_given_in_the_input_s_system():
    convert("towns.gpkg", features("towns.geojson", *({"type": "Point", "coordinates": town[1:3]} for town in TOWNS)),
            "-t_srs", "EPSG:25832")
    result = solve("towns.gpkg")
    printed = subprocess.check_output(["gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", "EPSG:25832", "-output_xy"],
                                      text=True,
                                      input="{} {}".format(*result["location"]))
    assert result["as_given"]["location"] == pytest.approx([float(word) for word in printed.split()], abs=1e-3)
    assert "in EPSG:25832" in run("solve", "towns.gpkg").stdout and "as_given" not in solve(clean())


def test_areas_across_the_180th_meridian_are_read_and_written_cut():
    def moved(x):
        return (x + 350) % 360 - 180
    towns = table("name,lon,lat", lambda name, x, y, _: f"{name},{moved(x)},{y}")
    expected = solve(clean(), "--region", BOX, "--forbid", LAKE_WKT)
    for areas in ([polygon(ring(179.7, 55.3, -179.7, 55.8))], [polygon(ring(179.7, 55.3, 180.3, 55.8))],
                  [polygon(ring(179.7, 55.3, 180, 55.8)), polygon(ring(-180, 55.3, -179.7, 55.8))]):
        assert_same(solve(towns, "--region", "179,55,-179,56", "--forbid", features("lake.geojson", *areas)), expected, 1e-4)
    land = answer("land", towns, "--region", "179,55,-179,56", "--forbid", "lake.geojson", "--output", "land.geojson")
    [geometry] = [feature["geometry"] for feature in json.loads(Path("land.geojson").read_text())["features"]]
    assert geometry["type"] == "MultiPolygon" and len(geometry["coordinates"]) == 2
    for [shell] in geometry["coordinates"]:
        assert max(abs(x) for x, _ in shell) == 180 and max(abs(a[0] - b[0]) for a, b in zip(shell, shell[1:])) < 0.05
    assert answer("land", towns, "--region", "land.geojson")["area"] == pytest.approx(land["area"], 1e-3)


def test_long_efficient_segments_are_followed():
    answer("frontier", clean(), "--metric", "linf", "--service-weight", "people", "--output", "curve.geojson")
    lines = [feature["geometry"]["coordinates"] for feature in json.loads(Path("curve.geojson").read_text())["features"]
             if feature["geometry"]["type"] == "LineString"]
    assert max(map(len, lines)) > 2 and all(math.dist(a, b) < 0.03 for line in lines for a, b in zip(line, line[1:]))


def test_python_and_plans_skip_and_repair():
    bad = features("bad.geojson", polygon(BOWTIE))
    expected = solve(clean(), "--forbid", bad, "--repair")["value"]
    columns = {"Boylam": [town[1] for town in TOWNS] + [None], "Enlem": [town[2] for town in TOWNS] + [55]}
    with pytest.warns(nimby.InputWarning, match="1 row left out"):
        assert nimby.solve(columns, metric="l2", forbid=bad, repair=True, skip_incomplete=True).value == expected
    write("gaps.csv", Path(clean()).read_text() + "Nil,,,\n")
    plan = write("plan.toml", 'input = "gaps.csv"\nforbid = "bad.geojson"\nrepair = true\nskip_incomplete = true\n'
                              'region = ["bbox", "0,50,20,60"]')
    assert solve(plan)["value"] == pytest.approx(expected, 1e-4)
