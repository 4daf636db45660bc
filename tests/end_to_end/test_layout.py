"""Includes point one way. Each layer's CMakeLists.txt lists its folders from the lowest to the highest."""

import re

import pytest
from conftest import ROOT


@pytest.mark.parametrize("layer", ["lib", "solvers", "algorithms", "apps"])
def test_a_folder_includes_only_those_below_it(layer):
    folders = re.search(r"nimby_layer\((.*?)\)", (ROOT / layer / "CMakeLists.txt").read_text(), re.S)[1].split()[1:]
    for rank, folder in enumerate(folders):
        sources = list((ROOT / layer / folder).rglob("*.?pp"))
        assert sources, folder
        for source in sources:
            included = set(re.findall(rf'#include "nimby/{layer}/(\w+)/', source.read_text()))
            assert included <= set(folders[:rank + 1]), source


def test_every_tolerance_has_a_name():
    """A small number stands only in the definition of a constant, in a comment or in a message."""
    for path in (path for layer in ("lib", "solvers", "algorithms", "apps") for path in (ROOT / layer).rglob("*.[ch]pp")):
        code = re.sub(r'"(?:\\.|[^"\\\n])*"|//.*|\bconstexpr [^;(]*[={][^;]*;', "", path.read_text())
        assert "benchmarks" in path.parts or not re.findall(r".*\de-\d.*", code), path
