"""Criteria and decays written in Python."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._registry import register

Numbers = NDArray[np.float64]


def _on_arrays(function: Callable[..., Any] | None, convert: Callable[[Any], Any]) -> Callable[..., Any] | None:
    if function is None:
        return None
    given = function
    return lambda *buffers: convert(given(*map(np.frombuffer, buffers)))


def register_criterion(name: str, value: Callable[[Numbers, Numbers], float], *, maximise: bool = False,
                       is_service: bool = False,
                       range: Callable[[Numbers, Numbers, Numbers], tuple[float, float]] | None = None,
                       slopes: Callable[[Numbers, Numbers], ArrayLike] | None = None) -> None:
    """Makes `value(distances, weights)` a criterion, for `objective`, `mix`, `require` and `criteria`.

    The distances are to the served points, and with `is_service` in the service metric. If the value neither rises with
    every distance nor falls with every one, `range(least, greatest, weights)` must bound it for distances between those
    two. If it is convex in the distances, or concave where it is maximised, `slopes(distances, weights)` may give its
    gradient, which makes the search much quicker. `nimby.audit(name)` tries all that.
    """
    register("criteria", (name, inspect.getdoc(value) or "A criterion from Python.", maximise, is_service,
                          _on_arrays(value, float), _on_arrays(range, lambda ends: (float(ends[0]), float(ends[1]))),
                          _on_arrays(slopes, lambda rates: np.asarray(rates, float).tolist())))


def register_decay(name: str, function: Callable[[float, float], float], *, is_convex: bool = False,
                   rate: float = 1) -> None:
    """Makes `function(distance, rate)` a decay, for `decay="name:rate"`. It must not rise with the distance.

    The search is much quicker for a convex one. `rate` holds where none is given. `nimby.audit(name)` tries it.
    """
    register("decays", (name, inspect.getdoc(function) or "A decay from Python.",
                        lambda distance, chosen: float(function(distance, chosen)), is_convex, rate))
