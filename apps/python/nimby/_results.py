"""Results as typed objects. Each is a view of the JSON that the command line prints."""

import base64
import html
import json
import math
import os
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from . import _native, _plots
from ._bounds import Pair
from ._instance import Instance, Path
from ._registry import registry


def _pair(numbers: list[float] | None) -> Pair:
    """Where there is no site, its coordinates are NaN."""
    return (math.nan, math.nan) if numbers is None else (float(numbers[0]), float(numbers[1]))


def _place(numbers: list[float] | None) -> tuple[float, ...]:
    """A site in any number of dimensions."""
    return _pair(None) if numbers is None else tuple(float(number) for number in numbers)


def _number(value: float | None) -> float:
    """JSON has null for a figure that is not finite."""
    return float("inf") if value is None else float(value)


@dataclass(frozen=True)
class Site:
    """A place with its least weighted distance L and its cost of service W.

    `values` has the two criteria of the trade-off. Where those are others, L and W are NaN.
    """

    location: Pair
    L: float
    W: float
    values: Pair = field(default=(math.nan, math.nan), compare=False, repr=False)
    sites: tuple[Pair, ...] = field(default=(), compare=False, repr=False)
    """With several facilities: all of them. L and W are then those of them all."""

    def __repr__(self) -> str:
        figures = f"values={self.values}" if math.isnan(self.L) else f"L={self.L}, W={self.W}"
        return f"Site(location={self.location}, {figures})"

    @staticmethod
    def of(fields: dict[str, Any]) -> "Site":
        if fields["location"] is None:
            return Site(_pair(None), math.nan, math.nan)
        values = _number(fields["values"][0]), _number(fields["values"][1])
        return Site(_pair(fields["location"]), float(fields.get("L", math.nan)), float(fields.get("W", math.nan)), values,
                    tuple(_pair(site["location"]) for site in fields.get("sites", [])))


@dataclass(frozen=True)
class Segment:
    """A straight run of efficient sites. An open end is approached, but is itself dominated."""

    start: Site
    end: Site
    start_is_open: bool
    end_is_open: bool


@dataclass(frozen=True)
class Nearest:
    index: int
    name: str
    location: tuple[float, ...]
    distance: float
    layer: str = ""

    @staticmethod
    def of(fields: dict[str, Any], layer: str = "") -> "Nearest":
        return Nearest(fields["index"], fields["name"], _place(fields["location"]), float(fields["distance"]),
                       fields.get("layer", layer))


@dataclass(frozen=True)
class Alternative:
    """A site of a shortlist. No site that keeps apart from those before it is better than `bound`."""

    location: Pair
    value: float
    bound: float


@dataclass(frozen=True)
class Facility:
    """One of several sites. Its value is its own L, its distance to the next site, or the cost of its towns."""

    location: Pair
    value: float
    candidate: int | None = None
    """Its position among the candidates, if there are any."""


@dataclass(frozen=True)
class Effect:
    """The area that a rule takes from the region, and the part of it that no other rule takes."""

    rule: str
    takes: float
    takes_only: float


class _Record:
    _shown: tuple[str, ...] = ()

    def __init__(self, text: str) -> None:
        self._text = text
        self._fields: dict[str, Any] = json.loads(text)

    def to_dict(self) -> dict[str, Any]:
        """What the command of the same name prints with --json."""
        return dict(json.loads(self._text))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in self._shown)})"


class _Pictured(_Record):
    def __init__(self, instance: Instance, answer: tuple[str, _native.Scene]) -> None:
        super().__init__(answer[0])
        self.instance = instance
        self._scene = answer[1]

    def _sites(self) -> list[list[Pair]]:
        return [[_pair(self._fields["location"])]] if self._fields.get("location") else []

    def _summary(self) -> str:
        return "".join(f"{name}: {getattr(self, name)}\n" for name in self._shown)

    def _rendered(self, name: str) -> bytes:
        instance = self.instance
        return _native.render(registry(), self._scene, name, self._summary(), [*instance.remarks, *instance.filters],
                              list(instance.sources), instance.question.title)

    def plot(self, axes: Any = None) -> Any:
        """Draws the map with Matplotlib, and returns the axes."""
        if self.instance.dimensions != 2:
            raise _native.InputError(f"a map has two dimensions, and this problem has {self.instance.dimensions}")
        return _plots.draw_map(self.instance, self._sites(), axes)

    def save(self, path: Path) -> None:
        """Writes a report (.html), or the answer as .gpkg, .geojson, .csv or .svg."""
        name = os.fspath(path)
        _native.write_file(name, self._rendered(name))

    def _repr_html_(self) -> str:
        if self.instance.dimensions != 2:
            return f"<pre>{html.escape(self._summary())}</pre>"
        picture = base64.b64encode(self._rendered("map.svg")).decode()
        return (f'<pre>{html.escape(self._summary())}</pre>'
                f'<img alt="The map" style="max-height: 30em" src="data:image/svg+xml;base64,{picture}">')


class _Run(_Pictured):
    def __init__(self, instance: Instance, answer: tuple[str, _native.Scene]) -> None:
        super().__init__(instance, answer)
        self.status: str = self._fields["status"]
        self.method: str = self._fields["method"]
        self.seconds = float(self._fields["seconds"]["solve"])
        self.counters: dict[str, float] = self._fields["counters"]
        self.clash: list[str] = [rule["text"] for rule in self._fields.get("clash", [])]
        """For the status `infeasible`: some rules that together leave no site."""


class Result(_Run):
    """The best site that a method found, and a bound that no site beats."""

    _shown = ("status", "value", "location", "method")

    def __init__(self, instance: Instance, answer: tuple[str, _native.Scene]) -> None:
        super().__init__(instance, answer)
        self.objective: str = self._fields["objective"]
        self.has_site = self._fields["location"] is not None
        """False if the rules leave no site, or the run was stopped before it had one. The site's figures are then NaN."""
        self.value = _number(self._fields["value"]) if self.has_site else math.nan
        self.bound = _number(self._fields["bound"])
        self.location = _place(self._fields["location"])
        self.nearest = [Nearest.of(point) for point in self._fields["nearest"]]
        self.alternatives = [Alternative(_pair(site["location"]), _number(site["value"]), _number(site["bound"]))
                             for site in self._fields.get("alternatives", [])]
        self.sites = [Facility(_pair(site["location"]), _number(site["value"]), site.get("candidate", {}).get("index"))
                      for site in self._fields.get("sites", [])]
        self.nearest_by_layer = {layer["name"]: Nearest.of(layer["nearest"], layer["name"])
                                 for layer in self._fields.get("layers", []) if layer["nearest"]}
        self.binding: list[str] = [rule["text"] for rule in self._fields.get("rules", []) + self._fields.get("limits", [])
                                   if rule["binds"]]
        self.values = {name: _number(value) for name, value in self._fields.get("values", {}).items()}
        """For a mix: the value of each of its criteria."""
        exact = self._fields.get("exact")
        self.exact_value = Fraction(exact["value"]) if exact else None
        self.exact_location = (Fraction(exact["location"][0]), Fraction(exact["location"][1])) if exact else None

    def _sites(self) -> list[list[Pair]]:
        places = [site.location for site in self.alternatives] or [site.location for site in self.sites]
        return [[place] for place in places] or super()._sites()


class Land(_Pictured):
    """Where the site may stand at all. Its `__geo_interface__` has the polygons, every site of which is feasible."""

    _shown = ("status", "area", "share")

    def __init__(self, instance: Instance, answer: tuple[str, _native.Scene]) -> None:
        super().__init__(instance, answer)
        self.status: str = self._fields["status"]
        self.area, self.share = (math.nan if self._fields[key] is None else float(self._fields[key])
                                 for key in ("area", "share"))
        self.area_bounds = _pair(self._fields["area_bounds"])
        self.effects = [Effect(rule["text"], float(rule["takes"]), float(rule["takes_only"]))
                        for rule in self._fields["rules"] if "takes" in rule]

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return dict(json.loads(self._rendered("land.geojson")))

    def plot(self, axes: Any = None) -> Any:
        """Draws the map with the land's polygons, and returns the axes."""
        rings = [ring for feature in self.__geo_interface__["features"] for ring in feature["geometry"]["coordinates"]]
        return _plots.draw_land(rings, super().plot(axes))


class Frontier(_Run):
    """The efficient sites, from the best in the second criterion (`cheapest`) to the best in the first (`farthest`)."""

    _shown = ("status", "cheapest", "farthest", "method")

    def __init__(self, instance: Instance, answer: tuple[str, _native.Scene]) -> None:
        super().__init__(instance, answer)
        self.gap = _number(self._fields["gap"])
        self.segments = [Segment(Site.of(run["from"]), Site.of(run["to"]), run["from"]["open"], run["to"]["open"])
                         for run in self._fields["segments"]]
        self.cheapest = self.segments[0].start if self.segments else Site.of({"location": None})
        self.farthest = self.segments[-1].end if self.segments else self.cheapest
        self.criteria: tuple[str, str] = (self._fields["criteria"][0], self._fields["criteria"][1])
        self.representatives = [Site.of(site) for site in self._fields.get("representatives", [])]
        self.knees = [Site.of(site) for site in self._fields["knees"]]
        """The sites beyond which the first criterion suddenly costs much more, from the cheapest on."""
        self.coverage_error = float(self._fields.get("coverage_error", math.nan))

    def _sites(self) -> list[list[Pair]]:
        others = [[place] for segment in self.segments for place in segment.start.sites[1:]]
        return [[segment.start.location, segment.end.location] for segment in self.segments] + others

    def plot(self, axes: Any = None) -> Any:
        """Draws the trade-off curve with Matplotlib, and returns the axes."""
        return _plots.draw_curve([[run.start.values, run.end.values] for run in self.segments], self.criteria, axes)

    def plot_map(self, axes: Any = None) -> Any:
        return super().plot(axes)


class Projection(_Run):
    """The efficient site that deviates least from a reference point."""

    _shown: tuple[str, ...] = ("status", "L", "W", "location")

    def __init__(self, instance: Instance, answer: tuple[str, _native.Scene]) -> None:
        super().__init__(instance, answer)
        site = Site.of(self._fields)
        self.location, self.L, self.W, self.values = site.location, site.L, site.W, site.values
        if "L" not in self._fields:
            self._shown = ("status", "values", "location")


class Decision(_Pictured):
    """Where a dialogue stands. `site` is None until it is finished."""

    _shown = ("status", "site")

    def __init__(self, instance: Instance, answer: tuple[str, _native.Scene]) -> None:
        super().__init__(instance, answer)
        self.status: str = self._fields["status"]
        self.site = Site.of(self._fields) if "location" in self._fields else None
        self.candidates = [Site.of(candidate) for candidate in self._fields["candidates"]]
        self.answers: list[str] = self._fields["answers"]


class Comparison(_Pictured):
    """Several methods on one instance. `faults` says what is wrong with any, and `skipped` why any did not run."""

    _shown = ("agree", "methods")

    def __init__(self, instance: Instance, answer: tuple[str, _native.Scene]) -> None:
        super().__init__(instance, answer)
        entrants = self._fields["results"]
        self.agree: bool = self._fields["agree"]
        self.results: dict[str, Result | Frontier] = {
            fields["method"]: self._entrant(fields) for fields in entrants}
        self.methods = list(self.results)
        self.faults: dict[str, str] = {fields["method"]: fields["fault"] for fields in entrants if "fault" in fields}
        self.skipped: dict[str, str] = {fields["method"]: fields["reason"] for fields in self._fields["skipped"]}

    def _entrant(self, fields: dict[str, Any]) -> Result | Frontier:
        answer = json.dumps(fields), self._scene
        return Frontier(self.instance, answer) if "segments" in fields else Result(self.instance, answer)

    def _summary(self) -> str:
        return "".join(f"{name:20}{result.status:18}{result.seconds:10.4f} s  {self.faults.get(name, 'ok')}\n"
                       for name, result in self.results.items())

    def plot(self, axes: Any = None) -> Any:
        """Draws each method's time with Matplotlib, and returns the axes."""
        return _plots.draw_times({name: result.seconds for name, result in self.results.items()}, axes)


class Verdict(_Record):
    """What `verify` found. It is true if the claim holds."""

    _shown = ("verified", "message")

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.verified: bool = self._fields["verified"]
        self.status: str = self._fields["status"]
        self.message: str = self._fields["message"]
        better = self._fields.get("better")
        self.better_location = _place(better["location"]) if better and "location" in better else None
        self.better_value = float(better["value"]) if better and "value" in better else None
        self.better_sites = [_pair(site["location"]) for site in (better or {}).get("sites", [])]
        self.is_optimality_checked = self.verified and self._fields.get("optimality") != "unchecked"
        """False where several sites are feasible, but the search for better ones could not be finished."""

    def __bool__(self) -> bool:
        return self.verified


class Audit(_Record):
    """What `audit` found. It is true if no trial showed the bound wrong."""

    _shown = ("passed", "trials", "mean_gap")

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.passed: bool = self._fields["passed"]
        self.trials: int = self._fields["trials"]
        self.mean_gap = _number(self._fields["mean_gap"])
        self.counterexample: dict[str, Any] | None = self._fields.get("counterexample")

    def __bool__(self) -> bool:
        return self.passed
