"""Map input. GDAL's own tools convert the files, and great circles give the distances."""

import json
import math
import socket
import subprocess
from pathlib import Path

import pytest
from conftest import answer, run

TOWNS = {"Ærø": (9.0, 55.0), "North": (9.1, 56.0), "East": (11.0, 55.1), "Far": (10.9, 56.1)}
LAND = [[9, 55], [9, 56], [11, 56], [11, 55], [9, 55]]
LAKE = [[9.7, 55.3], [10.3, 55.3], [10.3, 55.8], [9.7, 55.8], [9.7, 55.3]]


def kilometres(a, b):
    (lon1, lat1), (lon2, lat2) = (map(math.radians, place) for place in (a, b))
    chord = math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * 6371 * math.asin(math.sqrt(chord))


def write_features(path, shapes):
    features = [{"type": "Feature", "properties": {"name": name}, "geometry": {"type": kind, "coordinates": places}}
                for name, kind, places in shapes]
    Path(path).write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def write_towns(towns, header="name,longitude,latitude"):
    Path("towns.csv").write_text("\n".join([header] + [f"{name},{x},{y}" for name, (x, y) in towns.items()]))


def solve(*words):
    return answer("solve", *words, "--metric", "l2")


@pytest.fixture(autouse=True)
def files(in_empty_folder):
    write_towns(TOWNS)
    write_features("towns.geojson", [(name, "Point", place) for name, place in TOWNS.items()])
    write_features("land.geojson", [("land", "Polygon", [LAND])])


def test_the_value_is_the_greatest_distance_on_the_globe():
    result = solve("towns.csv", "--region", "land.geojson")
    grid = [(9 + i / 100, 55 + j / 200) for i in range(201) for j in range(201)]
    assert result["value"] == pytest.approx(max(min(kilometres(p, q) for q in TOWNS.values()) for p in grid), 6e-3)
    assert result["value"] == pytest.approx(min(kilometres(result["location"], q) for q in TOWNS.values()), 5e-3)
    assert result["instance"]["projection"]["distortion"] < 1e-3
    assert run("verify", "towns.csv", "-", "--region", "land.geojson", input=json.dumps(result)).returncode == 0


@pytest.mark.parametrize("ending,system", [("gpkg", "EPSG:25832"), ("shp", "EPSG:32633"), ("kml", "EPSG:4326")])
def test_every_format_and_system_gives_the_same_answer(ending, system):
    for name in ("towns", "land"):
        subprocess.run(["ogr2ogr", "-t_srs", system, f"{name}.{ending}", f"{name}.geojson"], check=True)
    expected = solve("towns.geojson", "--region", "land.geojson")
    for towns in ("towns.csv", f"towns.{ending}"):
        result = solve(towns, "--region", f"land.{ending}")
        assert result["value"] == pytest.approx(expected["value"], 1e-4)
        assert {town["name"] for town in result["nearest"]} == {town["name"] for town in expected["nearest"]}


def test_a_spreadsheet_and_a_wkt_column():
    subprocess.run(["ogr2ogr", "-oo", "AUTODETECT_TYPE=YES", "towns.xlsx", "towns.csv"], check=True)
    subprocess.run(["ogr2ogr", "-lco", "GEOMETRY=AS_WKT", "wkt.csv", "towns.geojson"], check=True)
    values = [solve(name)["value"] for name in ("towns.csv", "towns.xlsx", "wkt.csv")]
    assert values == pytest.approx([values[0]] * 3, 1e-12)


@pytest.mark.parametrize("direction", [1, -1])
def test_no_site_falls_in_a_hole(direction):
    def is_in_lake(site):
        return 9.7 + 1e-3 < site[0] < 10.3 - 1e-3 and 55.3 + 1e-3 < site[1] < 55.8 - 1e-3

    write_features("holed.geojson", [("land", "Polygon", [LAND[::direction], LAKE[::direction]])])
    assert is_in_lake(solve("towns.csv", "--region", "land.geojson")["location"])
    assert not is_in_lake(solve("towns.csv", "--region", "holed.geojson")["location"])


def test_a_buffer_keeps_its_distance_from_a_line():
    write_features("river.geojson", [("river", "LineString", [[10, 54], [10, 57]])])
    site = solve("towns.csv", "--region", "land.geojson", "--forbid", "river.geojson", "--buffer", 10)["location"]
    assert kilometres(site, (10, site[1])) == pytest.approx(10, 0.01)


def test_the_180th_meridian_changes_nothing():
    expected = solve("towns.csv")
    write_towns({name: ((x + 350) % 360 - 180, y) for name, (x, y) in TOWNS.items()})
    assert solve("towns.csv")["value"] == pytest.approx(expected["value"], expected["instance"]["projection"]["distortion"])


def test_swapped_columns_are_named():
    write_towns(TOWNS, "name,latitude,longitude")
    assert "swapped" in run("solve", "towns.csv", "--region", "land.geojson").stderr


def test_a_misspelt_feature_does_not_lose_its_weights_in_silence():
    path = Path("towns.geojson")
    path.write_text(path.read_text().replace('"Feature"', '"Featur"', 1))
    assert "feature 1: its type" in run("solve", path).stderr


def test_geojson_output_is_read_by_gdal():
    result = solve("towns.csv", "--output", "site.geojson")
    listing = subprocess.check_output(["ogr2ogr", "-f", "CSV", "-lco", "GEOMETRY=AS_XY", "/vsistdout/", "site.geojson"])
    assert [float(cell) for cell in listing.splitlines()[1].split(b",")[:2]] == pytest.approx(result["location"])


def test_no_file_makes_it_open_a_connection():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/towns.geojson"
        linked = json.loads(Path("towns.geojson").read_text()) | {"crs": {"type": "link", "properties": {"href": address}}}
        Path("linked.geojson").write_text(json.dumps(linked))
        Path("virtual.geojson").write_text(f"<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>{address}"
                                           "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
        for name in (address, f"/vsicurl/{address}", "linked.geojson", "virtual.geojson"):
            assert run("solve", name).returncode in (0, 2)
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
