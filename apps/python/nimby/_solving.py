"""The commands. Each takes what `Instance` takes, releases the GIL, and raises ValueError for bad input."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from . import _native
from ._bounds import Pair
from ._instance import InputOptions, Instance, instance_for, instance_of, kept_apart, with_remarks
from ._registry import registry
from ._results import Audit, Comparison, Frontier, Land, Projection, Result, Verdict

Options = Mapping[str, str | float | bool] | None

Mix = str | Mapping[str, float] | None

_CLAIM_KEYS = ("status", "objective", "mix", "location", "value", "bound", "alternatives", "top", "apart", "outline",
               "instance", "segments", "criteria", "pair", "gap", "sites")


def _mix_text(mix: Mix) -> str:
    if mix is not None and not mix:
        raise _native.InputError("mix: it is empty")
    return ",".join(f"{name}={weight}" for name, weight in mix.items()) if isinstance(mix, Mapping) else mix or ""


def settings_of(options: Options) -> dict[str, str]:
    """A method's options, as for --set. An underscore in a name stands for a hyphen."""
    return {key.replace("_", "-"): str(value).lower() if isinstance(value, bool) else str(value)
            for key, value in (options or {}).items()}


def solve(data: Any = None, *, objective: str | None = None, method: str = "", options: Options = None, exact: bool = False,
          top: int | None = None, apart: float | str | None = None, mix: Mix = None, time_limit: float = math.inf,
          threads: int = 0, seed: int = 1, **inputs: Unpack[InputOptions]) -> Result:
    """Finds the best site. With `exact`, also as fractions. `threads=0` uses all cores.

    With `top` and `apart`, it also finds the next best sites that keep that distance from those before. The objective is
    maximin unless a plan names another. In its place, `mix={"minsum": 1, "nuisance": 500}` minimises a weighted sum.
    With `facilities` it places so many together, `apart` from each other.
    """
    instance = instance_of(data, inputs, exact)
    answer, remarks = _native.solve(registry(), instance.native, instance.question, objective or "", _mix_text(mix), method,
                                    settings_of(options), exact, top, None if apart is None else str(apart),
                                    _native.RunSettings(time_limit, threads, seed))
    return Result(with_remarks(instance, remarks, stacklevel=2), answer)


def land(data: Any = None, *, tolerance: float = 1e-3, time_limit: float = math.inf, **inputs: Unpack[InputOptions]) -> Land:
    """Finds where the site may stand at all, and what each rule takes away."""
    instance = instance_of(data, inputs, true_buffers=True)
    return Land(instance, _native.land(instance.native, tolerance, _native.RunSettings(time_limit, 0, 1)))


def frontier(data: Any, *, method: str = "sieve", options: Options = None, represent: int | None = None,
             apart: float | str | None = None, time_limit: float = math.inf, threads: int = 0, seed: int = 1,
             **inputs: Unpack[InputOptions]) -> Frontier:
    """Finds the trade-off between the distance L and the cost of service W, or between the two `criteria`.

    With `represent`, it also chooses so many efficient sites that stand for all.
    """
    instance = kept_apart(instance_for("frontier", data, inputs), apart)
    return Frontier(instance, _native.frontier(registry(), instance.native, method, settings_of(options), represent,
                                               _native.RunSettings(time_limit, threads, seed)))


def project(data: Any, reference: Pair, *, importance: Pair = (0.5, 0.5), scale: Pair | None = None,
            rho: float | None = None, method: str = "sieve", options: Options = None, time_limit: float = math.inf,
            threads: int = 0, seed: int = 1, **inputs: Unpack[InputOptions]) -> Projection:
    """Finds the efficient site closest to the L and W of `reference`, or to its values of the two `criteria`."""
    instance = instance_for("frontier", data, inputs)
    return Projection(instance, _native.project(registry(), instance.native, reference, importance, scale, rho, method,
                                                settings_of(options), _native.RunSettings(time_limit, threads, seed)))


def verify(data: Any, claim: Result | Frontier | Mapping[str, Any], *, tolerance: float | None = None,
           apart: float | str | None = None, time_limit: float = math.inf, **inputs: Unpack[InputOptions]) -> Verdict:
    """Checks a Result or a Frontier, or a mapping with `location`, `value` and any `objective` but maximin.

    The tolerance is by default 1e-9 for a plain maximin, and otherwise 1e-6 or the gap that the claim states.
    """
    fields = claim.to_dict() if isinstance(claim, (Result, Frontier)) else claim
    if fields.get("status") != "infeasible" and "segments" not in fields and not (
            "value" in fields and fields.keys() & {"location", "sites"}):
        raise _native.InputError("only a claim with a location and a value, with sites, or with segments, can be verified")
    if apart is not None and not isinstance(data, Instance) and "sites" in fields:
        inputs.setdefault("facilities", len(fields["sites"]))
    if "metric" in fields.get("instance", {}) and not isinstance(data, Instance):
        inputs.setdefault("metric", fields["instance"]["metric"])
    claimed = {key: fields[key] for key in _CLAIM_KEYS if key in fields}
    text = json.dumps(claimed, default=lambda other: list(other) if hasattr(other, "__len__") else float(other))
    return Verdict(_native.verify(registry(), kept_apart(instance_of(data, inputs), apart).native, text, tolerance,
                                  _native.RunSettings(time_limit, 0, 1)))


def compare(data: Any = None, *, methods: Sequence[str] = (), objective: str = "", mix: Mix = None, options: Options = None,
            apart: float | str | None = None, time_limit: float = 10, threads: int = 0, seed: int = 1,
            **inputs: Unpack[InputOptions]) -> Comparison:
    """Runs the methods, by default all that apply, each with the time limit.

    The objective is by default maximin. It may also be `frontier`, which is the default with `criteria`.
    """
    if not objective and mix is None and inputs.get("criteria"):
        objective = "frontier"
    instance = kept_apart(instance_for(objective, data, inputs, _mix_text(mix)), apart)
    names = methods.split(",") if isinstance(methods, str) else list(methods)
    return Comparison(instance, _native.compare(registry(), instance.native, objective, _mix_text(mix), names,
                                                settings_of(options), _native.RunSettings(time_limit, threads, seed)))


def audit(bound: str, *, trials: int = 3000, time_limit: float = math.inf, seed: int = 1, decay: str = "") -> Audit:
    """Tries a registered bound, criterion or decay on seeded random and degenerate boxes."""
    return Audit(_native.audit(registry(), bound, decay, trials, _native.RunSettings(time_limit, 1, seed)))
