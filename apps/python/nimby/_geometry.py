"""Objects with `__geo_interface__`, turned into what the library reads."""

import json
import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from ._native import InputError

_DEPTHS = {"Point": 1, "LineString": 1, "MultiPoint": 1, "Polygon": 2, "MultiLineString": 2, "MultiPolygon": 3}


def is_geojson(data: Any) -> bool:
    return isinstance(data, Mapping) and isinstance(data.get("type"), str)


def crs_of(data: Any) -> str:
    """The coordinate system of a GeoPandas object; empty for one that names none."""
    crs = getattr(data, "crs", None)
    return "" if crs is None else str(crs)


def features_of(node: Mapping[str, Any]) -> Iterator[tuple[Mapping[str, Any] | None, Mapping[str, Any]]]:
    if node["type"] == "FeatureCollection":
        for feature in node["features"]:
            yield from features_of(feature)
    elif node["type"] == "Feature":
        yield node["geometry"], node.get("properties") or {}
    else:
        yield node, {}


def has_shapes(node: Mapping[str, Any]) -> bool:
    return any(geometry and geometry["type"] not in ("Point", "MultiPoint") for geometry, _ in features_of(node))


def columns_of(node: Mapping[str, Any], keeps_incomplete: bool) -> dict[str, list[Any]]:
    """One row for each point, with its feature's properties. With `keeps_incomplete`, a feature without one is at NaN."""
    rows = []
    for number, (geometry, properties) in enumerate(features_of(node), 1):
        places = [] if geometry is None else geometry["coordinates"]
        if geometry is None or geometry["type"] != "MultiPoint":
            places = [places]
        if not places or any(len(place) < 2 for place in places):
            if not keeps_incomplete:
                raise InputError(f"feature {number} has no location; skip_incomplete=True leaves such features out")
            places = [(np.nan, np.nan)]
        rows += [{**properties, "geometry x": place[0], "geometry y": place[1]} for place in places]
    names = dict.fromkeys(["geometry x", "geometry y", *(name for row in rows for name in row)])
    return {name: [row.get(name) for row in rows] for name in names}


def _nested(coordinates: Any, depth: int) -> str:
    if depth == 0:
        return f"{float(coordinates[0])!r} {float(coordinates[1])!r}"
    return "(" + ", ".join(_nested(part, depth - 1) for part in coordinates) + ")"


def wkt_of(geometry: Mapping[str, Any]) -> str:
    kind = geometry["type"]
    if kind == "GeometryCollection":
        return f"GEOMETRYCOLLECTION ({', '.join(map(wkt_of, geometry['geometries']))})"
    if len(geometry["coordinates"]) == 0:
        return f"{kind.upper()} EMPTY"
    coordinates = [geometry["coordinates"]] if kind == "Point" else geometry["coordinates"]
    return f"{kind.upper()} {_nested(coordinates, _DEPTHS[kind])}"


def area_text(area: Any, cleanup: ExitStack) -> str:
    """An area as the command line takes it. One with a coordinate system goes through a temporary file."""
    if isinstance(area, (str, os.PathLike)):
        return os.fsdecode(area)
    node = getattr(area, "__geo_interface__", area)
    if not is_geojson(node):
        numbers = np.asarray(area, dtype=float)
        if numbers.ndim == 2 and numbers.shape[1] == 2 and len(numbers) >= 3:
            return wkt_of({"type": "Polygon", "coordinates": [[*numbers, numbers[0]]]})
        return ",".join(repr(float(number)) for number in numbers.flat)
    geometries = [geometry for geometry, _ in features_of(node)]
    if not crs_of(area) and None not in geometries:
        return wkt_of({"type": "GeometryCollection", "geometries": geometries})
    path = Path(cleanup.enter_context(tempfile.TemporaryDirectory())) / "area.geojson"
    features = [{"type": "Feature", "properties": {}, "geometry": geometry} for geometry in geometries]
    system = {"crs": {"type": "name", "properties": {"name": crs_of(area)}}} if crs_of(area) else {}
    path.write_text(json.dumps({"type": "FeatureCollection", **system, "features": features}))
    return str(path)
