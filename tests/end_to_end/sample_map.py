"""A small map that the tests of real files write in many ways. Each way must give the answer of the clean one."""

import json
import subprocess
from pathlib import Path

import pytest
from conftest import answer, run

TOWNS = [("Ash", 9.0, 55.0, 1200), ("Elm", 9.125, 56.0, 850), ("Oak", 11.0, 55.125, 3500), ("Yew", 10.875, 56.125, 20000)]
BOX = "9,55,11,56"


def ring(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


LAKE = {"type": "Polygon", "coordinates": [ring(9.7, 55.3, 10.3, 55.8)]}
LAKE_WKT = "POLYGON ((9.7 55.3, 10.3 55.3, 10.3 55.8, 9.7 55.8, 9.7 55.3))"


def write(name, text):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def table(header, row, name="towns.csv", towns=TOWNS):
    return write(name, "\n".join([header, *(row(*town) if callable(row) else row.format(*town) for town in towns)]) + "\n")


def clean():
    return table("name,lon,lat,people", "{},{},{},{}", "clean.csv")


def features(name, *geometries, properties=None):
    listed = [{"type": "Feature", "properties": properties[k] if properties else {}, "geometry": geometry}
              for k, geometry in enumerate(geometries)]
    return write(name, json.dumps({"type": "FeatureCollection", "features": listed}))


def town_features(properties=lambda name, people: {"name": name, "people": people}):
    return features("towns.geojson", *({"type": "Point", "coordinates": [x, y]} for _, x, y, _ in TOWNS),
                    properties=[properties(name, people) for name, _, _, people in TOWNS])


def convert(target, source, *options):
    subprocess.run(["ogr2ogr", *options, target, source], check=True, capture_output=True)
    return target


def solve(*words):
    return answer("solve", *words, "--metric", "l2")


def said(result):
    return " ".join(result.get("warnings", []))


def refusal(*words):
    outcome = run("solve", *words, "--metric", "l2")
    assert outcome.returncode == 2, outcome.stdout
    return outcome.stderr


def assert_same(result, expected, tolerance=1e-9):
    assert result["value"] == pytest.approx(expected["value"], tolerance)
    assert result["instance"]["points"] == expected["instance"]["points"]
