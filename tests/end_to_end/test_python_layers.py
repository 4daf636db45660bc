"""Layers, rules, shortlists and land from Python."""

import math
from pathlib import Path

import nimby
import numpy as np
import pandas as pd
import pytest
from conftest import answer

SQUARE = {"region": (0, 0, 10, 10), "metric": "l2"}


class Frame:
    """What nimby sees of a GeoDataFrame."""

    def __init__(self, *rows, crs=None):
        features = [{"type": "Feature", "geometry": {"type": kind, "coordinates": places}, "properties": properties}
                    for kind, places, properties in rows]
        self.__geo_interface__ = {"type": "FeatureCollection", "features": features}
        self.crs = crs


ROADS = Frame(("LineString", [(0, 0), (0, 10)], {"name": 'West, "old"', "zone": 1}),
              ("LineString", [(10, 0), (10, 10)], {"name": "East", "zone": 7}))
FARM = Frame(("Polygon", [[(0, 0), (2, 0), (2, 10), (0, 10), (0, 0)]], {"name": "Farm"}))


def test_objects_give_the_command_lines_answer():
    Path("roads.csv").write_text('zone,wkt\n1,"LINESTRING (0 0, 0 10)"\n7,"LINESTRING (10 0, 10 10)"\n')
    expected = answer("solve", "--avoid", "roads.csv", "--setback", "roads.csv=zone",
                      "--region", "0,0,10,10", "--metric", "l2")
    assert expected["value"] == pytest.approx(3, 1e-11)
    for layer in (ROADS, Path("roads.csv"), pd.read_csv("roads.csv")):
        result = nimby.solve(avoid=layer, setback=(layer, "zone"), **SQUARE)
        assert (result.value, list(result.location), len(result.binding)) == (expected["value"], expected["location"], 1)
    assert nimby.solve(ROADS, setback={"input": "zone"}, **SQUARE).nearest[0].name == 'West, "old"'


def test_points_as_a_layer_in_every_form():
    wells = [(0, 0), (10, 0), (0, 10), (10, 10)]
    for layer in (wells, np.array(wells), pd.DataFrame(wells, columns=["x", "y"]), Frame(("MultiPoint", wells, {}))):
        assert nimby.solve(avoid=layer, **SQUARE).location == pytest.approx((5, 5))
    assert nimby.solve(avoid=[wells, FARM, "boundary"], **SQUARE).value == pytest.approx(4)


def test_shapes_as_the_demand_with_weights():
    assert nimby.solve(ROADS, weight=[1, 4], **SQUARE).value == pytest.approx(8)
    assert nimby.solve(FARM, objective="minsum", **SQUARE).location == pytest.approx((1, 5))


def test_a_layer_in_another_system():
    road = Frame(("LineString", [(5e5, 60e5), (5e5, 62e5)], {}), crs="EPSG:25832")
    result = nimby.solve(avoid=road, within=(road, "2500m"), region=Frame(
        ("Polygon", [[(8.9, 55), (9.1, 55), (9.1, 55.1), (8.9, 55)]], {}), crs="EPSG:4326"), metric="l2")
    assert result.instance.is_map and result.value == pytest.approx(2.5)
    assert abs(result.location[0] - 9) * 111.6 * math.cos(math.radians(result.location[1])) == pytest.approx(2.5, 5e-3)


def test_a_shortlist_is_verified_compared_and_drawn():
    problem = nimby.Instance(avoid=FARM, setback=[(ROADS, 1)], **SQUARE)
    result = nimby.solve(problem, top=3, apart=4)
    assert [site.value for site in result.alternatives][:2] == pytest.approx([7, 7])
    assert nimby.verify(problem, result) and nimby.compare(problem).agree
    assert not nimby.verify(problem, {"location": (10, 5), "value": 8})
    assert len(result.plot().lines) > 2
    problem.save("problem.json")
    assert answer("solve", "problem.json")["value"] == result.value


def test_the_land():
    land = nimby.land(setback=[([(5, 5)], 3), (FARM, 0)], **SQUARE)
    assert land.area_bounds[0] <= 80 - 9 * math.pi <= land.area_bounds[1]
    assert [effect.takes for effect in land.effects] == pytest.approx([9 * math.pi, 20], abs=0.05)
    assert nimby.solve([(5, 5)], objective="minsum", region=land, metric="l2").value == pytest.approx(3, 0.01)
    assert len(land.plot().patches) == 1


def test_no_site():
    result = nimby.solve(avoid=FARM, setback=(ROADS, 2), within=(ROADS, 1), **SQUARE)
    assert (result.status, result.has_site, len(result.clash)) == ("infeasible", False, 2)
    result.plot()
    result.save("none.html")


def test_a_page_names_the_files_and_conditions_but_no_temporary_file():
    Path("towns.csv").write_text("x,y,people\n0,0,500\n9,9,700\n4,4,3\n")
    nimby.solve("towns.csv", where="people = 500", setback=(ROADS, 1), **SQUARE).save("page.html")
    page = Path("page.html").read_text()
    assert "This file was read: towns.csv." in page and "fail the condition people = 500" in page


def test_a_plan_and_its_question():
    Path("plan.toml").write_text('format = 1\ninput = "example-4.1"\ntop = 3\napart = 20\nsetback = ["input=10"]\n')
    assert nimby.solve("plan.toml").to_dict()["alternatives"] == answer("solve", "plan.toml")["alternatives"]
    assert all(math.dist(run.end.location, town) >= 10 - 1e-9
               for run in nimby.frontier("plan.toml").segments for town in nimby.Instance("example-4.1").points)


@pytest.mark.parametrize("options,cause", [
    ({"setback": (ROADS, "width")}, "width"),
    ({"setback": (ROADS, -1)}, "negative"),
    ({"setback": (ROADS, "1km")}, "unit"),
    ({"setback": [ROADS]}, "a layer and a distance"),
    ({"avoid": Frame(("Polygon", [[(0, 0), (1, 1)]], {}))}, "layer 1"),
    ({"where": "x > 1"}, "where"),
])
def test_faults_are_named_without_temporary_files(options, cause):
    with pytest.raises(nimby.InputError, match=cause) as caught:
        nimby.solve([(1, 1)], **SQUARE, **options)
    assert "layer.csv" not in str(caught.value)
