"""What release 0.1.0 offered. tests/released was recorded from it, and is only ever added to."""

import json
import math
import shlex
from fractions import Fraction

import pytest
from conftest import ROOT, answer, run

import nimby

RELEASED = ROOT / "tests/released"
RECORDS = [json.loads(line) for line in (RELEASED / "commands.jsonl").read_text().splitlines()]


def ground_of(boxes):
    """The area of boxes that do not overlap, and their bounds."""
    west, south, east, north = zip(*boxes)
    return [sum((x1 - x0) * (y1 - y0) for x0, y0, x1, y1 in boxes), min(west), min(south), max(east), max(north)]


def assert_holds(recorded, found, path):
    """Fields may be added. A recorded null stands for a field whose value may change, such as a time."""
    if path.endswith(".near_optimal"):  # The same ground may come in fewer boxes.
        assert ground_of(found) == pytest.approx(ground_of(recorded), rel=1e-9), path
    elif isinstance(recorded, dict):
        for key, value in recorded.items():
            assert key in found, f"{path}.{key} is gone"
            assert_holds(value, found[key], f"{path}.{key}")
    elif isinstance(recorded, list):
        assert len(found) == len(recorded), path
        for k, (value, other) in enumerate(zip(recorded, found)):
            assert_holds(value, other, f"{path}.{k}")
    elif recorded is not None:
        assert found == pytest.approx(recorded, rel=1e-9, abs=1e-9), path


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record["command"])
def test_a_command_keeps_its_answer(record):
    words = shlex.split(record["command"])
    # That release drew random samples where the thesis has a lattice. They are now an option.
    sampling = ["--set", "sampling=random"] if "ibsss" in words else []
    assert_holds(record["answer"], answer(*words, *sampling), "answer")


def test_every_option_is_still_there():
    for command, options in json.loads((RELEASED / "options.json").read_text()).items():
        assert set(options) <= set(run(command, "--help").stdout.split()), command


def test_a_python_program():
    instance = nimby.Instance({"x": [0, 10], "y": [0, 0], "people": [1, 1]}, metric="l1", region=(0, 0, 10, 4),
                              forbid=["POINT (5 -9)"], buffer=1, protect="people", crs="none", exact=True)
    assert (len(instance), instance.metric, instance.is_map, instance.points.shape) == (2, "l1", False, (2, 2))
    assert instance.rings[0].shape == (4, 2)
    result = nimby.solve(instance, objective="maximin", method="sieve", options={}, exact=True, time_limit=math.inf,
                         threads=1, seed=1)
    assert (result.status, result.value, result.bound, result.location) == ("optimal", 9, 9, (5, 4))
    assert (result.exact_value, result.nearest[0]) == (Fraction(9), nimby.Nearest(0, "point 1", (0, 0), 9))
    assert nimby.verify(instance, result, tolerance=1e-9).verified
    assert nimby.verify(instance, {"location": (5, 0), "value": 5}).better_value > 5
    assert nimby.compare(instance, methods=["sieve", "mip"]).results["mip"].value == pytest.approx(9)
    instance.save("instance.json")
    assert nimby.solve("instance.json").to_dict()["value"] == 9

    frontier = nimby.frontier("example-4.1")
    assert (frontier.cheapest.W, frontier.farthest.L, frontier.segments[-1].start_is_open) == (382, 49, True)
    assert nimby.project("example-4.1", (39.87, 388.73), importance=(0.8, 0.2), scale=(46, 407)).W == \
        pytest.approx(388.74, abs=0.01)
    dialogue = nimby.Dialogue("example-4.1", save="dialogue.json")
    while not dialogue.finished:
        dialogue.answer(dialogue.prompt.default)
    assert nimby.Dialogue("example-4.1", save="dialogue.json").result.site == dialogue.result.site

    nimby.register_bound("corner", lambda query: max(query.distances(corner)[0] for corner in query.corners), ["l2"])
    assert nimby.audit("corner", trials=20).passed
    with pytest.raises(nimby.InputError):
        nimby.solve([(0, 0)], region="0,0,1,1", forbid="-1,-1,2,2")
