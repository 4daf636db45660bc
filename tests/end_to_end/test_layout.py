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
