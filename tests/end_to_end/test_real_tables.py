"""Tables as people really write them: none is misread in silence, and none is a dead end."""

import json
import zipfile

import pytest
from conftest import answer, run
from sample_map import BOX, TOWNS, assert_same, clean, refusal, said, solve, table, town_features, write


def sexagesimal(degrees, form):
    seconds = round(degrees * 3600)
    return form.format(seconds // 3600, seconds // 60 % 60, seconds % 60)


@pytest.mark.parametrize("names", ["LONGITUD,LATITUD", "Längengrad,Breitengrad", "LÄNGE,BREITE", "Boylam,Enlem",
                                   "longitudine,latitudine", "INTPTLONG,INTPTLAT", "INTPTLON20,INTPTLAT20",
                                   "Długość geograficzna,Szerokość geograficzna", "lengtegraad,breedtegraad",
                                   "X (longitude),Y (latitude)", "x_wgs84,y_wgs84", "Долгота,Широта"])
def test_the_usual_names_of_degrees_make_a_map(names):
    assert_same(solve(table(f"name,{names}", "{},{},{}")), solve(clean()))


def test_degrees_named_as_x_and_y_are_a_map_unless_the_user_says_no():
    result = solve(clean(), "--x", "lon", "--y", "lat")
    assert_same(result, solve(clean()))
    assert "--crs none" in said(result) and "--lat and --lon" in said(solve(clean(), "--x", "lat", "--y", "lon"))
    assert_same(solve(clean(), "--x", "lon", "--y", "lat", "--crs", "none"), solve(table("x,y", "{1},{2}")))


def test_x_and_y_beside_degrees():
    assert_same(solve(table("X,Y,lon,lat", "{1},{2},{1},{2}")), solve(clean()))
    metres = solve(table("X,Y,lon,lat", lambda _, x, y, __: f"{x * 6e4},{y * 1e5},{x},{y}"))
    assert "unit" not in metres["instance"] and "--lon" in said(metres)


def test_values_that_look_like_degrees_get_a_warning_and_others_none():
    assert "--crs EPSG:4326" in said(solve(table("x,y", "{1},{2}")))
    assert said(solve(table("x,y", "{1},{2}"), "--crs", "none")) == ""
    assert said(solve(write("unit.csv", "x,y\n0.12,0.34\n0.91,0.55\n0.4,0.77\n"))) == ""


@pytest.mark.parametrize("form", ["{}°{:02}′{:02}″H", "{}°{:02}'{:02}\"H", "H {} {} {}", "{}d{}m{}s H", "-{}:{:02}:{:02}",
                                  "{}-{:02}-{:02}H", "{}º {}' {}'' H", "-{} {} {}"])
def test_minutes_seconds_and_hemispheres(form):
    expected = solve(table("lon,lat", "-{1},-{2}"))
    path = table("name;lat;lon", lambda name, x, y, _: ";".join([name, sexagesimal(y, form).replace("H", "S"),
                                                                 sexagesimal(x, form).replace("H", "W")]))
    assert solve(path)["location"] == pytest.approx(expected["location"])


@pytest.mark.parametrize("header,row", [
    ("Longitude (W),Latitude (S)", "{1},{2}"), ("Longitude (W),Latitude (S)", "-{1},-{2}"),
    ("Longitud Oeste,Latitud Sur", "{1},{2}"), ("lon [°W],lat [°S]", "{1},{2}"),
    ("Longitude (E/W),Latitude (N/S)", "-{1},-{2}"),
    ("lon,lat\ndegrees_west,degrees_south", "{1},{2}"), ("longitud,latitud", "{1} O,{2} S"), ("x,y", "{2}S,{1}W"),
    ("lon,lat", lambda _, x, y, __: sexagesimal(x, "{:03}{:02}{:02}W,") + sexagesimal(y, "{:02}{:02}{:02}S"))])
def test_south_and_west(header, row):
    assert solve(table(header, row))["location"] == pytest.approx(solve(table("lon,lat", "-{1},-{2}"))["location"])


@pytest.mark.parametrize("cells,cause",
                         [("9°O,55°N", "east in German"), ("55°N,9°E", "is a latitude"), ("9°61',55°", "not a number")])
def test_an_angle_that_cannot_be_trusted_is_refused(cells, cause):
    assert cause in refusal(write("bad.csv", f"lon,lat\n9,55\n{cells}\n"))


@pytest.mark.parametrize("header,row,options", [
    ("name,location", '{0},"{2}, {1}"', []), ("name;geo_point_2d", "{0};{2},{1}", []), ("name\tlon lat", "{0}\t{1} {2}", []),
    ("name,where", '{0},"({2}, {1})"', []), ("name,coordinates", '{0},"[{1}, {2}]"', []), ("name,at", "{0},{1}°E {2}°N", []),
    ("name,location", '{0},"{1}, {2}"', ["--lon", "location"]), ("GPS", '"{2}, {1}"', [])])
def test_both_coordinates_in_one_cell(header, row, options):
    assert solve(table(header, row), *options)["location"] == pytest.approx(solve(clean())["location"])


@pytest.mark.parametrize("header,row", [("name,lon,lat\n,deg,deg", "{},{},{}"), ("name;lon;lat\n-;[°];[°]", "{};{};{}"),
                                        ("name,wkt,height\n,,m", "{},POINT ({} {}),4")])
def test_a_row_of_units(header, row):
    result = solve(table(header, row))
    assert_same(result, solve(clean()))
    assert "row 2 was taken as units" in said(result)


@pytest.mark.parametrize("delimiter", ["\t", ";"])
@pytest.mark.parametrize("opens,closes", [(0, 2), (1, 2), (1, 3), (0, 3)])
def test_stray_quotes_swallow_no_rows(delimiter, opens, closes):
    notes = {TOWNS[opens][0]: '"a', TOWNS[closes][0]: 'b"'}
    result = solve(table("name|note|lon|lat".replace("|", delimiter),
                         lambda name, x, y, _: delimiter.join([name, notes.get(name, "c"), str(x), str(y)])))
    assert_same(result, solve(clean()))
    assert "lone quote" in said(result)


def test_a_quoted_cell_may_still_hold_a_line_end():
    result = solve(table("a\tlon\tlat\tname\tb\tc\td", '1\t{1}\t{2}\t"{0}\nwood"\t4\t5\t6'))
    assert_same(result, solve(clean()))
    assert said(result) == ""


@pytest.mark.parametrize("row", ["Nil,,,5", "Nil,NA,NA,5", "Nil,10,55.5,", "Nil,10,55.5,n/a", "Source: the office"])
def test_incomplete_rows_are_refused_or_counted(row):
    path = write("gaps.csv", open(clean()).read() + row + "\n")
    assert "row 6" in refusal(path, "--protect", "people") and "--skip-incomplete" in refusal(path, "--protect", "people")
    result = solve(path, "--protect", "people", "--skip-incomplete")
    assert_same(result, solve(clean(), "--protect", "people"))
    assert "1 row left out" in said(result)


def test_a_misprint_is_not_skipped_as_incomplete():
    assert "not a number" in refusal(write("bad.csv", "x,y\n1,2\n3,4o\n5,6\n"), "--skip-incomplete")


@pytest.mark.parametrize("header", ["city,state_name", "county_name,place_name", "admin_name,nombre"])
def test_the_name_is_the_town_s_own(header):
    row = "{0},North,{1},{2}" if header.startswith("city") else "North,{0},{1},{2}"
    assert solve(table(header + ",lon,lat", row))["nearest"][0]["name"] != "North"


@pytest.mark.parametrize("text", [
    json.dumps, lambda rows: json.dumps({"result": {"fields": [{"id": "name"}], "records": rows}}),
    lambda rows: "\n".join(map(json.dumps, rows)),
    lambda rows: json.dumps([{"name": row["name"], "at": {"lat": str(row["lat"]), "lng": row["lon"]}} for row in rows]),
    lambda rows: json.dumps([["lon", "lat"]] + [[row["lon"], row["lat"]] for row in rows])])
def test_json_records(text):
    assert_same(solve(write("towns.json", text([{"name": name, "lon": x, "lat": y} for name, x, y, _ in TOWNS]))),
                solve(clean()))


def test_a_faulty_record_is_named():
    assert "record 2: column 'y' is empty" in refusal(write("towns.json", '[{"x": 1, "y": 2}, {"x": 3}]'))


def workbook(rows):
    def cell(column, row, value):
        inside = f' t="inlineStr"><is><t>{value}</t></is>' if isinstance(value, str) else f"><v>{value}</v>"
        return f'<c r="{"ABCD"[column]}{row}"{inside}</c>'
    space = "http://schemas.openxmlformats.org"
    with zipfile.ZipFile("towns.xlsx", "w") as book:
        book.writestr("[Content_Types].xml", f'<Types xmlns="{space}/package/2006/content-types"><Override PartName="/xl/'
                      'worksheets/sheet1.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.'
                      'worksheet+xml"/></Types>')
        book.writestr("xl/workbook.xml", f'<workbook xmlns:r="{space}/officeDocument/2006/relationships"><sheets>'
                      '<sheet name="a" sheetId="1" r:id="rId1"/></sheets></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", '<Relationships><Relationship Id="rId1" Type="/worksheet" '
                      'Target="worksheets/sheet1.xml"/></Relationships>')
        book.writestr("xl/worksheets/sheet1.xml", "<worksheet><sheetData>" + "".join(
            f'<row r="{r}">' + "".join(cell(c, r, value) for c, value in enumerate(row)) + "</row>"
            for r, row in enumerate(rows, 1)) + "</sheetData></worksheet>")
    return "towns.xlsx"


@pytest.mark.parametrize("options", [[], ["--decimal", "comma"]])
def test_a_workbook_s_numbers_are_numbers_and_its_text_is_text(options):
    path = workbook([("x", "y", "weight"), (1.125, "2,5", 1.375), (9.875, "7,5", "2,5"), (3.625, "1.500", 1)])
    expected = solve(write("same.csv", "x,y,weight\n1.125,2.5,1.375\n9.875,7.5,2.5\n3.625,1500,1\n"))
    assert_same(solve(path, *options), expected)


def test_a_map_s_column_has_one_decimal_mark():
    expected = solve(clean(), "--protect", "people")
    dotted = town_features(lambda _, people: {"people": f"{people:,}".replace(",", ".")})
    assert_same(solve(dotted, "--protect", "people", "--decimal", "comma"), expected)
    assert "--decimal comma" in said(solve(dotted, "--protect", "people"))
    assert "--decimal" in refusal(town_features(lambda _, people: {"people": f"{people:,}"}), "--protect", "people")
    assert_same(solve(town_features(lambda _, people: {"people": f"{people * 1000:,}".replace(",", ".")}), "--protect",
                      "people"),
                expected)
    assert_same(solve(town_features(lambda _, people: {"people": people / 1000}), "--protect", "people", "--decimal",
                      "comma"),
                expected)


def test_dotted_thousands_in_a_table_get_a_warning():
    path = table("lon,lat,people", lambda _, x, y, people: f"{x},{y}," + f"{people:,}".replace(",", "."))
    assert "thousands" in said(solve(path, "--protect", "people"))


@pytest.mark.parametrize("words,warning", [
    (["--name", "lon", "--name", "name"], "--name was given 2 times"),
    (["--objective", "minsum", "--weight", "people"], "--service-weight"),
    (["--objective", "nuisance", "--protect", "people"], "--service-weight"), (["--service-weight", "people"], "--protect"),
    (["--objective", "minsum", "--weight", "people", "--service-weight", "people"], "L only"),
    (["--set", "tolerance=1", "--set", "tolerance=0.1", "--method", "gbsss"], "given again")])
def test_no_option_is_dropped_in_silence(words, warning):
    assert warning in said(solve(clean(), *words))


def test_the_default_metric_on_a_map_gets_a_warning_where_it_matters():
    assert "--metric l2" in said(answer("solve", clean()))
    assert said(answer("solve", clean(), "--metric", "l1")) == said(answer("land", clean(), "--setback", "input=1")) == ""


def test_a_site_in_a_village_gets_a_warning_that_a_setback_cures():
    path = table("name,lon,lat,people", "{},{},{},{}",
                 towns=[("City", 9, 55, 3e6), ("Town", 10, 55, 900), ("Farm", 9.5, 56, 9)])
    assert "'Farm'" in said(solve(path, "--protect", "people", "--region", "hull"))
    assert said(solve(path, "--protect", "people", "--region", "hull", "--setback", "input=500m")) == ""


def test_distortion_is_that_of_the_distances_that_decide():
    path = table("name,lon,lat", "{},{},{}", towns=[*TOWNS, ("Isle", 166, -22, 1)])
    result = solve(path, "--region", BOX)
    assert said(result) == "" and 0 < result["instance"]["projection"]["distortion_at_site"] < 1e-4
    assert "distorts" in said(solve(path, "--region", BOX, "--objective", "minsum"))
    assert "distorts W" in run("frontier", path, "--region", BOX).stderr


MODEL = """NAME
{}ROWS
 N  COST
 G  R1
 G  R2
COLUMNS
    X         COST                 1
              R1                   1
    Y         COST                 1   R2                   1
RHS
    RHS       R1                   3
{}R2                   4
BOUNDS
 UP BND       X                    9
 LO           Y                    5
ENDATA
"""


def test_blank_names_in_mps_repeat_the_one_before_and_nothing_is_dropped_in_silence():
    assert answer("lp", write("blank.mps", MODEL.format("", " " * 14)))["value"] == 8
    assert "'OTHER' was left out" in said(answer("lp", write("two.mps", MODEL.format("", "    OTHER     "))))
    for name in ("PROFIT", "R1"):
        assert "OBJNAME" in run("lp", write("bad.mps", MODEL.format(f"OBJNAME\n    {name}\n", " " * 14))).stderr
