"""Plans, rules, rasters and land on small maps whose answers follow by hand."""

import json
import math
import random
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM, answer, run

# Metres of UTM zone 32 at its central meridian, where the ground is longer than the grid by 1 / 0.9996.
EAST, NORTH, SCALE = 495_000, 5_600_000, 1 / 0.9996
UTM = "EPSG:25832"
SQUARE = ("--region", "0,0,10,10", "--metric", "l2")

PLAN = """format = 1
region = "district.gpkg"

[[layers]]
name = "village"
file = "cover.tif"
values = [1]
role = "avoid"
setback = "1km"

[[layers]]
name = "main roads"
file = "roads.gpkg"
where = "kind = 'main'"
setback = "500m"
"""


def places(*kilometres):
    return ", ".join(f"{EAST + 1000 * x} {NORTH + 1000 * y}" for x, y in kilometres)


def write_map(name, header, *rows):
    Path("rows.csv").write_text("\n".join([header, *rows]))
    subprocess.run(["ogr2ogr", "-a_srs", UTM, "-oo", "AUTODETECT_TYPE=YES", "-oo", "KEEP_GEOM_COLUMNS=NO", name,
                    "rows.csv"], check=True)


def write_raster(name, cell):
    """Ten by ten cells of a kilometre. cell(x, y) counts from the south-west."""
    rows = [" ".join(str(cell(x, y)) for x in range(10)) for y in reversed(range(10))]
    header = f"ncols 10\nnrows 10\nxllcorner {EAST}\nyllcorner {NORTH}\ncellsize 1000\nNODATA_value -9"
    Path("grid.asc").write_text("\n".join([header, *rows, ""]))
    subprocess.run(["gdal_translate", "-q", "-a_srs", UTM, "grid.asc", name], check=True)


@pytest.fixture(scope="module")
def district(tmp_path_factory):
    """A square of 10 km, with a village in its western 2 km, a main road on its eastern edge and a track at 9 km."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("district"))
        write_map("district.gpkg", "id,WKT", f'1,"POLYGON (({places((0, 0), (10, 0), (10, 10), (0, 10), (0, 0))}))"')
        write_map("roads.gpkg", "name,kind,zone,WKT", f'A1,main,1500m,"LINESTRING ({places((10, -1), (10, 11))})"',
                  f'Lane,track,0.1,"LINESTRING ({places((9, -1), (9, 11))})"')
        write_raster("cover.tif", lambda x, y: 1 if x < 2 else 2 if (x, y) == (5, 5) else 3)
        write_raster("people.tif", lambda x, y: {(1, 1): 500, (8, 5): 20, (0, 0): -9}.get((x, y), 0))
        Path("plan.toml").write_text(PLAN)
        return Path.cwd()


@pytest.fixture(autouse=True)
def files(in_empty_folder, district):
    shutil.copytree(district, "maps")


def kilometres(value):
    return pytest.approx(value * SCALE, abs=5e-4)


def test_a_plan_names_what_binds():
    result = answer("solve", "maps/plan.toml")
    assert (result["status"], result["value"], result["instance"]["metric"]) == ("optimal", kilometres(7.5), "l2")
    assert [(rule["layer"], rule["binds"]) for rule in result["rules"]] == [("village", False), ("main roads", True)]
    road = result["layers"][1]["nearest"]
    assert (road["name"], road["distance"]) == ("A1", pytest.approx(0.5, 1e-9))


@pytest.mark.parametrize("length,expected", [("2km", 2), ("2", 2), ("1500 m", 1.5), ("1mi", 1.609344), ("3000ft", 0.9144)])
def test_an_option_overrides_the_plan_in_any_unit(length, expected):
    result = answer("solve", "maps/plan.toml", "--setback", f"main roads={length}")
    assert result["value"] == kilometres(8 - expected / SCALE)


def test_each_feature_has_its_own_zone():
    result = answer("solve", "--avoid", "maps/cover.tif:1", "--region", "maps/district.gpkg", "--metric", "l2",
                    "--setback", "maps/roads.gpkg=zone")
    assert result["value"] == kilometres(8 - 1.5 / SCALE)


def test_a_plan_as_one_instance_file():
    words = ("--top", 3, "--apart", "4km")
    result = answer("solve", "maps/plan.toml", *words, "--save-instance", "all.json")
    shutil.rmtree("maps")
    assert answer("solve", "all.json", *words)["alternatives"] == result["alternatives"]
    assert run("verify", "all.json", "-", input=json.dumps(result)).returncode == 0


def test_the_land_and_what_each_rule_takes():
    land = answer("land", "maps/plan.toml", "--setback", "maps/cover.tif:2=0", "--output", "land.geojson")
    side = 10 * SCALE
    takes = [(2 * SCALE + 1) * side, 0.5 * side, SCALE ** 2]
    assert [rule["takes"] for rule in land["rules"]] == pytest.approx(takes, abs=0.06)
    low, high = land["area_bounds"]
    assert low - 2e-3 <= side ** 2 - sum(takes) <= high + 2e-3 and high - low <= 1e-3 * low
    query = "SELECT SUM(ST_Area(ST_Transform(geometry, 3035))), MIN(ST_IsValid(geometry)) FROM land"
    listing = subprocess.check_output(["ogr2ogr", "-f", "CSV", "-dialect", "sqlite", "-sql", query,
                                       "/vsistdout/", "land.geojson"], text=True)
    area, is_valid = listing.splitlines()[1].replace('"', "").split(",")
    assert (float(area) / 1e6, is_valid) == (pytest.approx(low, 1e-4), "1")


def test_a_population_raster_is_weighted_demand():
    words = ("solve", "maps/people.tif", "--region", "maps/district.gpkg", "--metric", "l2")
    assert answer(*words, "--objective", "minsum")["value"] == pytest.approx(20 * math.hypot(7, 4) * SCALE, 1e-4)
    assert answer(*words)["instance"]["points"] == 2


def test_rules_that_clash_are_named_and_no_others():
    result = answer("solve", "maps/plan.toml", "--within", "village=900m", "--output", "none.geojson")
    assert (result["status"], result["location"]) == ("infeasible", None)
    assert [(rule["kind"], rule["layer"]) for rule in result["clash"]] == [("setback", "village"), ("within", "village")]
    assert answer("land", "maps/plan.toml", "--within", "village=900m")["area"] == 0


def test_land_says_how_it_took_a_buffer_that_leaves_nothing():
    land = answer("land", "--region", "maps/district.gpkg", "--forbid", "maps/roads.gpkg", "--buffer", 500)
    assert land["area"] == 0 and "taken as 500 kilometres" in land["warnings"][0]


def test_the_pole_of_inaccessibility_of_a_triangle_is_its_incentre():
    result = answer("solve", "--avoid", "boundary", "--region", "POLYGON ((0 0, 4 0, 0 3, 0 0))", "--metric", "l2")
    assert [result["value"], *result["location"]] == pytest.approx([1, 1, 1], 1e-11)


@pytest.mark.parametrize("edit,cause", [
    (('"500m"', '"500 yd"'), "yd"),
    (('"500m"', '"-5m"'), "negative"),
    (('"500m"', '"width"'), "width"),
    (("kind = 'main'", "sort = 'main'"), "sort"),
    (("kind = 'main'", "kind = = 1"), "where"),
    (("kind = 'main'", "kind = 'motorway'"), "leaves no"),
    (("roads.gpkg", "roads.gpkg:rails"), "rails"),
    (("values = [1]", "values = [77]"), "77"),
    (('role = "avoid"', 'role = "avod"'), "avoid"),
    (('setback = "1km"', 'setbak = "1km"'), "setback"),
    (("format = 1", "format = 2"), "newer"),
])
def test_a_fault_in_a_plan_is_named(edit, cause):
    Path("maps/plan.toml").write_text(PLAN.replace(*edit))
    outcome = run("solve", "maps/plan.toml")
    assert outcome.returncode == 2 and cause in outcome.stderr and "maps/" in outcome.stderr


@pytest.mark.parametrize("words,cause", [
    (("solve", "example-4.1", "--setback", "input=5km"), "unit"),
    (("solve", "example-4.1", "--top", 3), "--apart"),
    (("solve", "example-4.1", "--setback", "input=5", "--method", "voronoi"), "rules"),
    (("solve", "example-4.1", "--setback", "input=5", "--exact"), "exact"),
    (("model", "example-4.1", "--setback", "input=5"), "rules"),
    (("frontier", "maps/plan.toml"), "serve"),
    (("solve", "maps/people.tif", "--forbid", "maps/roads.gpkg", "--buffer", 500), "taken as 500 kilometres"),
    (("solve", "maps/plan.toml", "--save-instance", "maps/roads.gpkg"), "overwritten"),
])
def test_what_cannot_be_done_is_refused_by_name(words, cause):
    outcome = run(*words)
    assert outcome.returncode == 2 and cause in outcome.stderr


def test_a_bad_zone_is_named_with_its_row():
    Path("wells.csv").write_text("x,y,zone\n1,1,2\n3,3,-1\n")
    outcome = run("solve", "example-4.1", "--setback", "wells.csv=zone")
    assert outcome.returncode == 2 and all(part in outcome.stderr for part in ("wells.csv", "zone", "negative"))


def write_houses(count):
    draw = random.Random(1)
    corners = [(draw.uniform(0, 100), draw.uniform(0, 100)) for _ in range(count)]
    Path("houses.csv").write_text("WKT\n" + "".join(
        f'"POLYGON (({x} {y}, {x + 0.2} {y}, {x + 0.2} {y + 0.1}, {x} {y + 0.1}, {x} {y}))"\n' for x, y in corners))
    return lambda site: min(math.hypot(max(x - site[0], 0, site[0] - x - 0.2), max(y - site[1], 0, site[1] - y - 0.1))
                            for x, y in corners)


def test_many_buffers_work_with_every_command():
    distance_to_houses = write_houses(300)
    words = ("example-4.1", "--forbid", "houses.csv", "--buffer", 5)
    ruled = answer("solve", *words)
    assert distance_to_houses(ruled["location"]) >= 5 - 1e-9
    assert ruled["value"] == answer("solve", "example-4.1", "--setback", "houses.csv=5")["value"]
    for more in (["--method", "mip"], ["--method", "dw-cells"], ["--exact"]):
        traced = answer("solve", *words, *more)
        assert distance_to_houses(traced["location"]) >= 5 - 1e-9
        assert answer("solve", *words[:-1], 5 * 1.0013)["value"] <= traced["value"] <= ruled["value"] + 1e-9
        assert run("verify", *words, "-", input=json.dumps(traced)).returncode == 0
    assert answer("compare", *words, "--methods", "sieve,gbsss,cut-and-prune")["agree"]
    for command, *more in (["project", "--reference", "40,384"], ["decide", "--simulate", "quadratic"]):
        assert distance_to_houses(answer(command, *words, *more)["location"]) >= 5 - 1e-9


def test_the_dialogue_and_projections_obey_the_rules():
    distance_to_houses = write_houses(30)
    words = ("example-4.1", "--setback", "houses.csv=9", "--within", "houses.csv=11")
    assert 9 - 1e-9 <= distance_to_houses(answer("project", *words, "--reference", "40,384")["location"]) <= 11 + 1e-9
    assert run("decide", *words, "--save", "talk.json", input="\n" * 60).returncode == 0
    assert 9 - 1e-9 <= distance_to_houses(answer("decide", *words, "--save", "talk.json")["location"]) <= 11 + 1e-9
    assert run("decide", *words[:3], "--save", "talk.json").returncode == 2


@pytest.mark.parametrize("stop,status", [(None, "time_limit"), (signal.SIGINT, "interrupted"),
                                         (signal.SIGTERM, "interrupted")])
def test_a_run_that_waits_for_its_layer_can_be_stopped(stop, status):
    limit = [] if stop else ["--time-limit", "0.1"]
    with subprocess.Popen([PROGRAM, "solve", "-", "--avoid", "boundary", *SQUARE, "--json", *limit],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        if stop:
            # More than a pipe holds, so the program is reading when this returns.
            process.stdin.write(b"x,y\n" + b"1,1\n" * 500_000)
            process.send_signal(stop)
        assert process.wait(60) == 3
        assert json.loads(process.stdout.read())["status"] == status


def test_land_that_is_stopped_keeps_true_bounds():
    outcome = run("land", "--setback", "POINT (5 5)=3", *SQUARE, "--tolerance", 1e-8, "--time-limit", 0.2, "--json")
    low, high = json.loads(outcome.stdout)["area_bounds"]
    assert low <= 100 - 9 * math.pi <= high


def test_a_study_of_a_plan():
    Path("study.toml").write_text("""top = 2
        apart = 4
        [[instances]]
        file = "maps/plan.toml"
        [[instances]]
        dataset = "example-4.1"
        label = "zones"
        setback = ["input=20"]
        [[methods]]
        name = "sieve"
        [[methods]]
        name = "gbsss"
        """)
    assert answer("study", "study.toml", "--out", "out")["done"] == 4
    records = [json.loads(line) for line in Path("out/runs.jsonl").read_text().splitlines()]
    assert len(records) == 4 and all(record["verified"] and len(record["alternatives"]) == 2 for record in records)
    Path("maps/plan.toml").write_text(PLAN.replace("500m", "600m"))
    assert answer("study", "study.toml", "--out", "out")["performed"] == 2
