"""Instances from files, arrays, data frames and geometries."""

import copy
import json
import os
import warnings
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from numbers import Number
from typing import Any, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _geometry, _native
from ._layers import Layers
from ._native import InputError
from ._registry import registry

Path = str | os.PathLike[str]
Column = str | ArrayLike


class InputWarning(UserWarning):
    """A remark on input that was accepted."""


class InputOptions(TypedDict, total=False):
    """The command line's input options. A column is its name, or its values."""

    metric: str
    region: Any
    """Text or a file as for --region, four numbers, a polygon's vertices, or an object with `__geo_interface__`.

    With a list of them, the site lies in all.
    """
    forbid: Any
    """One such area, or a list of them."""
    buffer: float | str | Sequence[float | str]
    """One length for all that is forbidden, or a list with one for each."""
    avoid: Any
    """A layer or a list of them: a file, WKT, "boundary", rows of x and y, a table, or `__geo_interface__`."""
    setback: Any
    """A dictionary from layers to distances, a pair of a layer and a distance, or a list of pairs."""
    within: Any
    where: str
    crs: str
    x: str
    y: str
    lon: str
    lat: str
    name: Column
    weight: Column
    protect: Column
    service_weight: Column
    decimal: str
    encoding: str
    skip_incomplete: bool
    repair: bool
    service_metric: str
    wind: str | tuple[float, float]
    """The degrees clockwise from north that it comes from, and its strength."""
    decay: str | tuple[str, float]
    require: str | Sequence[str]
    """Limits such as "maximin>=5"."""
    raster: Any
    """A dictionary from the names of criteria to files. "max:" in front of a file makes it one that is maximised."""
    criteria: str | Sequence[str]
    facilities: int
    candidates: Any
    """A layer of points to choose the sites from, or "input"."""
    network: Any
    """A layer of lines that the site lies on."""
    network_cost: str
    """Its column of costs, such as minutes."""
    coordinates: str | Sequence[str]
    """The columns of a space of that many dimensions. Those of an N x m array are x1 to xm, unless this names them."""


_ATTRIBUTES = ("name", "weight", "protect", "service_weight")
# These may also be given with an Instance.
_MEASURES = {"service_metric", "wind", "decay", "require", "raster", "criteria", "facilities"}


def _numbers(name: str, column: Any) -> NDArray[np.float64]:
    try:
        if np.ma.is_masked(column):  # type: ignore[no-untyped-call]
            column = column.astype(float).filled(np.nan)
        return np.require(column, np.float64, "A")
    except (TypeError, ValueError):
        for row, cell in enumerate(column, 1):
            try:
                float(cell)
            except (TypeError, ValueError):
                raise InputError(f"point {row}, column {name}: {cell!r} is not a number") from None
        raise


def _columns(data: Any, coordinates: list[str]) -> list[tuple[str, Any]]:
    """For an array of other than two columns, it fills in `coordinates` if that is empty."""
    if getattr(getattr(data, "dtype", None), "names", None):
        return [(name, data[name]) for name in data.dtype.names]
    if isinstance(data, Mapping) or hasattr(data, "columns"):
        named = list(data.keys() if isinstance(data, Mapping) else data.columns)
        if named != list(range(len(named))):
            return [(str(name), data[name]) for name in named]
    rows = np.asanyarray(data)
    if rows.size == 0:
        raise InputError("there are no points")
    if rows.ndim != 2 or rows.shape[1] > _native.most_dimensions:
        raise InputError(f"expected one row of x and y for each point, or of up to {_native.most_dimensions} dimensions, "
                         f"not an array of shape {rows.shape}")
    if not coordinates and rows.shape[1] != 2:
        coordinates += [f"x{axis + 1}" for axis in range(rows.shape[1])]
    if coordinates and len(coordinates) != rows.shape[1]:
        raise InputError(f"coordinates: there are {len(coordinates)} names for an array of {rows.shape[1]} columns")
    return list(zip(coordinates or "xy", rows.T))


def _is_pair(item: Any) -> bool:
    return isinstance(item, (list, tuple, np.ndarray)) and len(item) == 2 and np.ndim(item[0]) == 0


def _areas(forbid: Any) -> list[Any]:
    if not isinstance(forbid, (list, tuple)):
        return [forbid]
    is_box = bool(forbid) and all(isinstance(item, Number) for item in forbid)
    is_box |= len(forbid) == 2 and all(_is_pair(corner) for corner in forbid)
    is_ring = len(forbid) >= 3 and all(_is_pair(item) for item in forbid)
    return [forbid] if is_box or is_ring else list(forbid)


def _polytope_texts(region: Any) -> list[str]:
    """In other than two dimensions a region is text, a file, the numbers or the two corners of a box, or a list of those."""
    if isinstance(region, (str, os.PathLike)):
        return [os.fsdecode(region)]
    if not isinstance(region, (list, tuple, np.ndarray)):
        raise InputError("region: in other than two dimensions, give a box or inequalities")
    if any(isinstance(part, (str, os.PathLike)) for part in region):
        return [text for part in region for text in _polytope_texts(part)]
    return [",".join(repr(float(number)) for number in np.ravel(region))] if len(region) else []


def _take_measures(options: dict[str, Any]) -> tuple[dict[str, str], dict[str, list[str]]]:
    """Takes them out of the options, in the words of the command line."""
    given = {key: options.pop(key) for key in _MEASURES if key in options}
    rasters = given.pop("raster", [])
    if isinstance(rasters, Mapping):
        rasters = [f"{name}={os.fsdecode(path)}" for name, path in rasters.items()]
    lists = {key: [texts] if isinstance(texts, str) else [str(text) for text in texts]
             for key, texts in (("require", given.pop("require", [])), ("raster", rasters))}
    words = {key: (":" if key == "decay" else ",").join(map(str, value)) if np.ndim(value) == 1 else str(value)
             for key, value in given.items()}
    return words, lists


def _load(data: Any, options: dict[str, Any], layers: Layers,
          cleanup: ExitStack) -> tuple[_native.Instance, list[str], _native.Question, list[str], list[str]]:
    measures, lists = _take_measures(options)
    names = options.pop("coordinates", [])
    coordinates = [name.strip() for name in names.split(",")] if isinstance(names, str) else [str(name) for name in names]
    areas = {key: options.pop(key, []) for key in ("region", "forbid")}
    buffers = options.pop("buffer", [])
    lists["buffer"] = [str(length) for length in (buffers if isinstance(buffers, (list, tuple, np.ndarray)) else [buffers])]
    given = {key: options[key] for key in _ATTRIBUTES if not isinstance(options.get(key, ""), str)}
    words = {key: f"given {key}" if key in given else str(value) for key, value in options.items()} | measures

    def load_options() -> _native.LoadOptions:
        if len(coordinates) not in (0, 2):
            texts = {key: _polytope_texts(area) for key, area in areas.items()}
        else:
            texts = {key: [_geometry.area_text(part, cleanup) for part in _areas(area)] for key, area in areas.items()}
        return _native.LoadOptions(registry(), words, lists | texts | {"coordinates": coordinates}, layers.specs)

    if data is None or isinstance(data, (str, os.PathLike)) or _geometry.is_geojson(data):
        if given:
            raise InputError(f"{next(iter(given))}: for a file, give the name of a column")
        if _geometry.is_geojson(data):
            return _native.from_text(json.dumps(data), load_options())
        return _native.from_file(os.fsdecode(data or ""), load_options())

    if hasattr(data, "__geo_interface__"):
        node = data.__geo_interface__
        words = {"crs": _geometry.crs_of(data)} | words
        if _geometry.has_shapes(node):
            layers.add_demand(data, [words[key] for key in _ATTRIBUTES if key in words],
                              {words[key]: values for key, values in given.items()})
            return _native.from_file("", load_options())
        words |= {"x": "geometry x", "y": "geometry y"}
        data = _geometry.columns_of(node, "skip_incomplete" in words)
    columns = _columns(data, coordinates) + [(words[key], values) for key, values in given.items()]

    def fetch(index: int, is_text: bool) -> Any:
        name, column = columns[index]
        if np.ndim(column) != 1 or len(column) != len(columns[0][1]):
            raise InputError(f"{name}: expected one value for each of the {len(columns[0][1])} points")
        return ["" if cell is None else str(cell) for cell in column] if is_text else _numbers(name, column)

    return _native.from_columns([name for name, _ in columns], fetch, load_options())


class Instance:
    """The demand with its weights, a metric, a region, and any layers and rules. Make one to use it in several calls.

    `data` is a file, a plan, a built-in dataset, an array with a row per point, a data frame, a dictionary of columns, a
    GeoJSON dictionary, or an object with `__geo_interface__`. With layers to avoid it may be left out. With `exact`, a
    file's numbers keep all their digits. With `true_buffers`, even a few forbidden areas are kept as a rule, and not as
    polygons. `apart` is the least distance between two of the `facilities`.
    """

    remarks: tuple[str, ...] = ()
    """The warnings of loading, which a report repeats."""
    sources: tuple[str, ...] = ()
    """The names of the files that were read."""
    filters: tuple[str, ...] = ()
    """A sentence for each condition that chose among their rows."""

    def __init__(self, data: Any = None, *, exact: bool = False, true_buffers: bool = False,
                 apart: float | str | None = None, **options: Unpack[InputOptions]) -> None:
        for key in options.keys() - InputOptions.__annotations__.keys():
            raise TypeError(f"there is no option {key!r}; a method's own options go into options={{...}}")
        chosen = {key: value for key, value in options.items() if value is not None and value is not False}
        chosen |= {flag: "on" for flag, is_set in (("exact", exact), ("as_rules", true_buffers)) if is_set}
        with ExitStack() as cleanup:
            layers = Layers(data, chosen, cleanup)
            try:
                self.native, remarks, self.question, files, filters = _load(data, chosen, layers, cleanup)
            except InputError as error:
                raise InputError(layers.reworded(str(error))) from None
        # A temporary file that stood for an object is gone by now.
        self.sources = tuple(dict.fromkeys(os.path.basename(file) for file in files if os.path.exists(file)))
        self.filters = tuple(filters)
        self.native = kept_apart(self, apart).native
        self.remarks = tuple(layers.reworded(remark) for remark in remarks)
        for remark in self.remarks:
            warnings.warn(remark, InputWarning, stacklevel=2)

    def __len__(self) -> int:
        return len(self.native)

    def __repr__(self) -> str:
        return f"Instance({len(self)} points, metric={self.metric!r})"

    @property
    def metric(self) -> str:
        return self.native.metric()

    @property
    def dimensions(self) -> int:
        return self.native.dimensions()

    @property
    def is_map(self) -> bool:
        """Whether places are longitude and latitude, and distances kilometres."""
        return self.native.is_map()

    @property
    def points(self) -> NDArray[np.float64]:
        return np.frombuffer(self.native.points()).reshape(-1, self.dimensions)

    @property
    def rings(self) -> list[NDArray[np.float64]]:
        """The boundary of the region."""
        return [np.frombuffer(ring).reshape(-1, 2) for ring in self.native.rings()]

    @property
    def layers(self) -> dict[str, list[NDArray[np.float64]]]:
        """The rings, lines and points of each layer, by its name."""
        return {name: [np.frombuffer(path).reshape(-1, 2) for path in paths] for name, paths in self.native.layers().items()}

    def save(self, path: Path) -> None:
        """Writes an instance file, which the command line reads too."""
        _native.write_file(os.fspath(path), self.native.to_json())


def kept_apart(instance: Instance, apart: float | str | None) -> Instance:
    """The instance with this distance between its facilities, if one is given."""
    if apart is None:
        return instance
    changed = copy.copy(instance)
    changed.native, _ = instance.native.with_measures(_native.LoadOptions(registry(), {"apart": str(apart)}, {}, []))
    return changed


def with_remarks(instance: Instance, remarks: list[str], stacklevel: int) -> Instance:
    """Warns of each remark, and returns an instance whose report repeats them."""
    if not remarks:
        return instance
    for remark in remarks:
        warnings.warn(remark, InputWarning, stacklevel=stacklevel + 1)
    changed = copy.copy(instance)
    changed.remarks = (*instance.remarks, *remarks)
    return changed


def instance_of(data: Any, options: InputOptions, exact: bool = False, true_buffers: bool = False) -> Instance:
    if not isinstance(data, Instance):
        return Instance(data, exact=exact, true_buffers=true_buffers, **options)
    if others := [key for key in options if key not in _MEASURES]:
        raise TypeError(f"{', '.join(others)}: an Instance has its options already")
    if not options:
        return data
    changed = copy.copy(data)
    words, lists = _take_measures({key: value for key, value in options.items() if value is not None})
    changed.native, remarks = data.native.with_measures(_native.LoadOptions(registry(), words, lists, []))
    return with_remarks(changed, remarks, stacklevel=3)


def instance_for(objective: str, data: Any, options: InputOptions, mix: str = "") -> Instance:
    """The instance, with any warnings about what this objective, or `frontier`, makes of it."""
    instance = instance_of(data, options)
    return with_remarks(instance, _native.remarks_on_objective(registry(), instance.native, objective, mix), stacklevel=3)
