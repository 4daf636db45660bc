"""Matplotlib drawings. Matplotlib is imported only when one is asked for."""

import math
from typing import Any

import numpy as np

from ._bounds import Pair
from ._instance import Instance

# From Okabe and Ito's colours, which colour-blind readers can tell apart.
_BLUE = "#0072b2"
_VERMILION = "#d55e00"
_GREEN = "#009e73"


def _axes(given: Any) -> Any:
    if given is not None:
        return given
    from matplotlib import pyplot
    return pyplot.subplots(layout="constrained")[1]


def _draw_runs(axes: Any, runs: list[list[Pair]], size: float) -> None:
    if runs:
        path = np.array([place for run in runs for place in [*run, (math.nan, math.nan)]])
        axes.plot(path[:, 0], path[:, 1], "o-", color=_VERMILION, markersize=size)


def draw_map(instance: Instance, sites: list[list[Pair]], given: Any) -> Any:
    axes = _axes(given)
    for ring in instance.rings:
        axes.plot(*np.vstack([ring, ring[:1]]).T, color="0.5", linewidth=0.8)
    for name, paths in instance.layers.items():
        if name != "boundary" and paths:
            gap = np.full((1, 2), math.nan)
            joined = np.vstack([part for path in paths for part in (path, path[-1:], gap)])
            axes.plot(*joined.T, linewidth=0.6, marker="." if len(joined) == 3 * len(paths) else "", label=name)
    points = instance.points
    axes.plot(*points.T, "." if len(points) < 20_000 else ",", color=_BLUE, rasterized=len(points) > 5000)
    _draw_runs(axes, sites, 8 if len(sites) == 1 else 3)
    axes.set_aspect(1 / math.cos(math.radians(min(abs(instance.rings[0][:, 1].mean()), 85))) if instance.is_map else 1)
    axes.set(xlabel="longitude" if instance.is_map else "x", ylabel="latitude" if instance.is_map else "y")
    return axes


def draw_land(rings: list[list[Pair]], axes: Any) -> Any:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path
    if rings:
        outline = Path.make_compound_path(*(Path(ring, closed=True) for ring in rings))
        axes.add_patch(PathPatch(outline, color=_GREEN, alpha=0.5, linewidth=0))
    return axes


def draw_curve(runs: list[list[Pair]], criteria: tuple[str, str], given: Any) -> Any:
    axes = _axes(given)
    _draw_runs(axes, runs, 2)
    labels = {"maximin": "distance L (more is better)", "minsum": "cost W (less is better)"}
    axes.set(xlabel=labels.get(criteria[0], criteria[0]), ylabel=labels.get(criteria[1], criteria[1]))
    return axes


def draw_times(seconds: dict[str, float], given: Any) -> Any:
    axes = _axes(given)
    axes.plot(list(seconds.values()), list(seconds), "o", color=_BLUE)
    axes.set(xscale="log", xlabel="seconds")
    axes.invert_yaxis()
    return axes
