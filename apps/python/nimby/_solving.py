"""The commands. Each takes what `Instance` takes, releases the GIL, and raises ValueError for bad input."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from . import _native
from ._bounds import Pair, registry
from ._instance import InputOptions, Instance, instance_of
from ._results import Audit, Comparison, Frontier, Projection, Result, Verdict

Options = Mapping[str, str | float | bool] | None


def settings_of(options: Options) -> dict[str, str]:
    """A method's options, as for --set. An underscore in a name stands for a hyphen."""
    return {key.replace("_", "-"): str(value).lower() if isinstance(value, bool) else str(value)
            for key, value in (options or {}).items()}


def solve(data: Any, *, objective: str = "maximin", method: str = "", options: Options = None, exact: bool = False,
          time_limit: float = math.inf, threads: int = 0, seed: int = 1, **inputs: Unpack[InputOptions]) -> Result:
    """Finds the best site. With `exact`, also as fractions. `threads=0` uses all cores."""
    instance = instance_of(data, inputs, exact)
    return Result(instance, _native.solve(registry(), instance.native, objective, method, settings_of(options), exact,
                                          _native.RunSettings(time_limit, threads, seed)))


def frontier(data: Any, *, method: str = "sieve", options: Options = None, time_limit: float = math.inf,
             threads: int = 0, seed: int = 1, **inputs: Unpack[InputOptions]) -> Frontier:
    """Finds the trade-off between the distance L and the cost of service W."""
    instance = instance_of(data, inputs)
    return Frontier(instance, _native.frontier(registry(), instance.native, method, settings_of(options),
                                               _native.RunSettings(time_limit, threads, seed)))


def project(data: Any, reference: Pair, *, importance: Pair = (0.5, 0.5), scale: Pair | None = None,
            rho: float | None = None, method: str = "sieve", options: Options = None, time_limit: float = math.inf,
            threads: int = 0, seed: int = 1, **inputs: Unpack[InputOptions]) -> Projection:
    """Finds the efficient site closest to the L and W of `reference`."""
    instance = instance_of(data, inputs)
    return Projection(instance, _native.project(registry(), instance.native, reference, importance, scale, rho, method,
                                                settings_of(options), _native.RunSettings(time_limit, threads, seed)))


def verify(data: Any, claim: Result | Mapping[str, Any], *, tolerance: float = 1e-9, time_limit: float = math.inf,
           **inputs: Unpack[InputOptions]) -> Verdict:
    """Checks a claimed maximin optimum: a Result, or a mapping with `location` and `value`."""
    fields = claim.to_dict() if isinstance(claim, Result) else claim
    if fields.get("objective", "maximin") != "maximin" or not {"location", "value"} <= fields.keys():
        raise _native.InputError("only a maximin claim with a location and a value can be verified")
    if "metric" in fields.get("instance", {}) and not isinstance(data, Instance):
        inputs.setdefault("metric", fields["instance"]["metric"])
    return Verdict(_native.verify(instance_of(data, inputs).native, fields["location"], fields["value"], tolerance,
                                  _native.RunSettings(time_limit, 0, 1)))


def compare(data: Any, *, methods: Sequence[str] = (), objective: str = "maximin", options: Options = None,
            time_limit: float = 10, threads: int = 0, seed: int = 1, **inputs: Unpack[InputOptions]) -> Comparison:
    """Runs the methods, by default all that apply, each with the time limit. `objective` may also be `frontier`."""
    instance = instance_of(data, inputs)
    names = methods.split(",") if isinstance(methods, str) else list(methods)
    return Comparison(instance, _native.compare(registry(), instance.native, objective, names, settings_of(options),
                                                _native.RunSettings(time_limit, threads, seed)))


def audit(bound: str, *, trials: int = 3000, time_limit: float = math.inf, seed: int = 1) -> Audit:
    """Tries a registered bound on seeded random and degenerate boxes."""
    return Audit(_native.audit(registry(), bound, trials, _native.RunSettings(time_limit, 1, seed)))
