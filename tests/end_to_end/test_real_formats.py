"""Map files and archives as people really get them. GDAL's own tools write them."""

import gzip
import json
import os
import socket
import sqlite3
import struct
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path

import pytest
from conftest import BUILD, PROGRAM
from sample_map import (BOX, LAKE, LAKE_WKT, TOWNS, assert_same, clean, convert, features, refusal, ring, said, solve,
                        town_features, write)


def around_lake(area, *words):
    return solve(clean(), "--region", BOX, "--forbid", area, *words)


def zipped(name, files):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for inside, path in files.items():
            archive.write(path, inside)
    return name


def kml(inside):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{inside}</Document></kml>'


def placemark(town, data=""):
    name, x, y = town[:3]
    return f"<Placemark><name>{name}</name>{data}<Point><coordinates>{x},{y}</coordinates></Point></Placemark>"


KML_LAKE = ("<Polygon><outerBoundaryIs><LinearRing><coordinates>" + " ".join(f"{x},{y}" for x, y in LAKE["coordinates"][0])
            + "</coordinates></LinearRing></outerBoundaryIs></Polygon>")


@pytest.mark.parametrize("ending", ["csv", "geojson", "gpkg", "fgb", "gpx", "kml", "xlsx", "geojsonl"])
@pytest.mark.parametrize("packing", ["none", "gzip", "zip", "pipe"])
def test_every_format_packed_or_not(ending, packing):
    source = clean() if ending in ("csv", "xlsx") else town_features(lambda name, _: {"name": name})
    path = convert(f"made.{ending}", source)
    if packing == "pipe":
        outcome = subprocess.run([PROGRAM, "solve", "-", "--metric", "l2", "--json"], capture_output=True,
                                 input=gzip.compress(Path(path).read_bytes()))
        assert outcome.returncode == 0, outcome.stderr
        result = json.loads(outcome.stdout)
    elif packing == "zip":
        result = solve(zipped("made.zip",
                              {f"data/{path}": path, "README.txt": write("notes", "1,2"), f"__MACOSX/._{path}": "notes"}))
    else:
        result = solve(path if packing == "none" else write(path + ".gz", gzip.compress(Path(path).read_bytes())))
    assert_same(result, solve(clean()))
    assert said(result) == ""


def test_zipped_shapefiles_are_chosen_by_name():
    convert("towns.shp", town_features(), "-t_srs", "EPSG:25832")
    convert("lake.shp", features("lake.geojson", LAKE))
    zipped("both.zip", {f"gis/{path.stem}{path.suffix.upper()}": path for path in Path().glob("*.[sdp][hbr][pxfj]")})
    assert "name one after a colon" in refusal("both.zip")
    assert_same(solve("both.zip:towns", "--region", "SRID=4326;POLYGON ((9 55, 11 55, 11 56, 9 56, 9 55))", "--forbid",
                      "both.zip:lake"),
                around_lake(LAKE_WKT), 1e-7)


def test_topojson_and_esri_json():
    topology = {"type": "Topology", "arcs": LAKE["coordinates"], "objects": {"lake": {"type": "Polygon", "arcs": [[0]]}}}
    esri = {"geometryType": "esriGeometryPolygon", "spatialReference": {"wkid": 4326}, "fields": [],
            "features": [{"attributes": {}, "geometry": {"rings": LAKE["coordinates"]}}]}
    for content in (topology, esri, LAKE):
        assert_same(around_lake(write("lake.json", json.dumps(content))), around_lake(LAKE_WKT))


def test_damaged_archives_are_refused():
    packed = gzip.compress(Path(clean()).read_bytes())
    assert "cut short" in refusal(write("short.csv.gz", packed[:-9]))
    assert "damaged" in refusal(write("wrong.csv.gz", packed[:-8] + bytes(4) + packed[-4:]))
    archive = Path(zipped("towns.zip", {"towns.csv": clean()})).read_bytes()
    assert "damaged" in refusal(write("short.zip", archive[:60]))
    with zipfile.ZipFile("stored.zip", "w") as stored:
        stored.write(clean())
    assert "damaged" in refusal(write("wrong.zip", Path("stored.zip").read_bytes().replace(b"9.125", b"8.125")))


def test_an_archive_that_unpacks_past_the_limit_is_refused():
    packer = zlib.compressobj(wbits=31)
    start = packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
    megabyte = packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
    assert "limit" in refusal(write("huge.csv.gz", start + megabyte * 20_000))
    archive = bytearray(Path(zipped("towns.zip", {"towns.csv": clean()})).read_bytes())
    struct.pack_into("<I", archive, archive.index(b"PK\x01\x02") + 24, 3 << 30)
    for name in ("huge.zip", "huge.xlsx", "huge.kmz"):
        assert "limit" in refusal(write(name, bytes(archive)))


@pytest.mark.parametrize("damaged", [
    {"type": "Polgon", "coordinates": [ring(9, 55, 10, 56)]}, {"type": "MultiPolygon", "coordinates": [ring(9, 55, 10, 56)]},
    {"type": "Polygon", "coordinates": [[ring(9, 55, 10, 56)]]}, {"type": "Polygon", "coordinates": [ring(9, 55, "10", 56)]},
    {"type": "MultiPolygon", "coordinates": [[ring(9, 55, 10, 56)], [[[9, 55], [10], [9, 56]]]]}, {"type": "Polygon"},
    {"type": "GeometryCollection", "geometries": [LAKE, {"type": "Polygon", "coordinates": [ring(9, None, 10, 56)]}]}])
@pytest.mark.parametrize("option", ["--forbid", "--avoid"])
def test_a_damaged_geojson_feature_is_named(damaged, option):
    assert "lakes.geojson: feature 2" in refusal(clean(), option, features("lakes.geojson", LAKE, damaged))


def test_what_is_left_out_of_an_area_is_counted():
    line = {"type": "LineString", "coordinates": ring(9, 55, 10, 56)}
    result = around_lake(features("lakes.geojson", LAKE, None, line))
    assert_same(result, around_lake(LAKE_WKT))
    assert "1 feature without a location" in said(result) and "1 line or point, the first in feature 3" in said(result)
    assert "closed line" in said(solve(clean(), "--region", features("border.geojson", line)))


@pytest.mark.parametrize("ending", ["gpkg", "shp"])
def test_a_tin_is_an_area(ending):
    write("tin.csv", 'id,WKT\n1,"TIN Z (((9.7 55.3 0, 10.3 55.3 0, 10.3 55.8 0, 9.7 55.3 0)), '
                     '((9.7 55.3 0, 10.3 55.8 0, 9.7 55.8 0, 9.7 55.3 0)))"\n')
    assert_same(around_lake(convert(f"tin.{ending}", "tin.csv", "-a_srs", "EPSG:4326")), around_lake(LAKE_WKT))


def test_a_shapefile_s_short_names_encoding_and_missing_parts():
    convert("towns.shp",
            town_features(lambda name, people: {"name": name + "ğ", "service_weight": people, "inhabitants": people}),
            "-lco", "ENCODING=CP1254")
    os.remove("towns.cpg")
    assert_same(solve("towns.shp", "--objective", "minsum"),
                solve(clean(), "--objective", "minsum", "--service-weight", "people"))
    assert_same(solve("towns.shp", "--protect", "inhabitants"), solve(clean(), "--protect", "people"))
    assert solve("towns.shp", "--encoding", "CP1254")["nearest"][0]["name"].endswith("ğ")
    assert "--encoding" in said(solve("towns.shp")) and "unknown" in refusal("towns.shp", "--encoding", "CP9")
    for part in (".dbf", ".prj"):
        os.remove("towns" + part)
        assert part in said(solve("towns.shp")) and part in said(solve(clean(), "--avoid", "towns.shp"))
    assert ".prj" not in said(solve("towns.shp", "--crs", "EPSG:4326"))


@pytest.mark.parametrize("linked", [[".shp"], [".shp", ".shx", ".dbf", ".prj"]])
def test_sidecars_are_found_beside_a_link_or_its_target(linked):
    os.mkdir("store")
    convert("store/data.shp", town_features())
    for number, ending in enumerate(linked):
        target = f"store/data{ending}" if len(linked) == 1 else f"store/{number}"
        os.rename(f"store/data{ending}", target)
        os.symlink(target, f"towns{ending}")
    result = solve("towns.shp", "--protect", "people")
    assert_same(result, solve(clean(), "--protect", "people"))


def test_a_kmz_keeps_its_own_placemarks_and_those_that_it_links_to():
    links = "".join(f"<NetworkLink><Link><href>{link}</href></Link></NetworkLink>"
                    for link in ("files/more.kml", "gone.kml"))
    back = "<NetworkLink><Link><href>../doc.kml</href></Link></NetworkLink>"
    result = solve(zipped("towns.kmz", {"doc.kml": write("a", kml("".join(map(placemark, TOWNS[:3])) + links)),
                                        "files/more.kml": write("b", kml(placemark(TOWNS[3]) + back))}))
    assert_same(result, solve(clean()))
    assert said(result) == "towns.kmz: its link to 'gone.kml' was not followed"


def test_kml_folders_labels_and_overlays():
    data = "<ExtendedData><Data name='{}'><value>1</value></Data></ExtendedData>"
    folders = "".join(f"<Folder><name>{name}</name>{''.join(placemark(town, data.format(name)) for town in towns)}</Folder>"
                      for name, towns in (("weight", TOWNS[:2]), ("height", TOWNS[2:])))
    result = solve(write("towns.kml", kml(folders)))
    assert_same(result, solve(clean()))
    assert "'height' has no field 'weight'" in said(result)
    overlay = ("<GroundOverlay><Icon><href>a.png</href></Icon><LatLonBox><north>57</north><south>54</south><east>12</east>"
               "<west>8</west></LatLonBox></GroundOverlay>")
    point = "<Point><coordinates>10,55.5</coordinates></Point>"
    label = f"<Placemark><MultiGeometry>{point}{KML_LAKE}</MultiGeometry></Placemark>"
    result = around_lake(write("lake.kml", kml(overlay + label)))
    assert_same(result, around_lake(LAKE_WKT))
    assert "1 ground overlay left out" in said(result)


@pytest.mark.parametrize("encoding", ["UTF-16", "windows-1251"])
def test_xml_in_its_declared_encoding(encoding):
    towns = [("Ясень", x, y) for _, x, y, _ in TOWNS]
    gpx = '<gpx version="1.1">' + "".join(f'<wpt lon="{x}" lat="{y}"><name>{name}</name></wpt>' for name, x, y in towns)
    for name, xml in (("towns.kml", kml("".join(map(placemark, towns)))), ("towns.gpx", gpx + "</gpx>")):
        result = solve(write(name, f"<?xml version='1.0' encoding='{encoding}'?>{xml}".encode(encoding)))
        assert result["nearest"][0]["name"] == "Ясень"


def add_view(path, geometry):
    with sqlite3.connect(path) as database:
        database.execute(f"CREATE VIEW extra AS SELECT fid, geom, {geometry} AS name FROM towns")
        database.execute("INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('extra', 'features', 4326)")
        database.execute("INSERT INTO gpkg_geometry_columns VALUES ('extra', 'geom', 'POINT', 4326, 0, 0)")


def test_a_broken_layer_does_not_spoil_the_others():
    add_view(convert("towns.gpkg", town_features()), "no_such_function(1)")
    assert_same(solve("towns.gpkg:towns"), solve(clean()))
    result = solve("towns.gpkg")
    assert_same(result, solve(clean()))
    assert "'extra' cannot be read" in said(result) and "no_such_function" in refusal("towns.gpkg:extra")


def test_no_view_or_link_makes_it_open_a_connection():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/a"
        add_view(convert("towns.gpkg", town_features()), f"XB_Create(CAST('<a/>' AS BLOB), 0, '{address}.xsd')")
        write("linked.kml", kml(f"{placemark(TOWNS[0])}<NetworkLink><Link><href>{address}.kml</href></Link></NetworkLink>"))
        for name in ("towns.gpkg:extra", "towns.gpkg", "linked.kml"):
            assert subprocess.run([PROGRAM, "solve", name], capture_output=True, timeout=60).returncode in (0, 2)
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_the_map_libraries_keep_their_symbols_to_themselves():
    script = (f"import ctypes, nimby; nimby.solve({town_features()!r}, metric='l2'); process = ctypes.CDLL(None); "
              "print(hasattr(process, 'proj_create'), hasattr(process, 'GDALOpenEx'), hasattr(process, 'malloc'))")
    printed = subprocess.check_output([sys.executable, "-c", script], text=True,
                                      env=os.environ | {"PYTHONPATH": str(BUILD / "python")})
    assert printed.split() == ["False", "False", "True"]
