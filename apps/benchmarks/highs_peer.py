"""Solves a model written by `nimby model` with the HiGHS inside SciPy, and prints the value and the seconds.

SciPy has no MPS reader, so this reads the few kinds of line that nimby writes. That is not part of the time.
"""
import json
import sys
import time
from pathlib import Path

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import dok_array


def sections_of(path: Path) -> dict[str, list[list[str]]]:
    sections: dict[str, list[list[str]]] = {}
    current: list[list[str]] = []
    for line in path.read_text().splitlines():
        if line.startswith(" "):
            current.append(line.split())
        else:
            current = sections.setdefault(line.split()[0], [])
    return sections


def main() -> None:
    sections = sections_of(Path(sys.argv[1]))
    rows = {name: i for i, (_, name) in enumerate(sections["ROWS"])}
    names = dict.fromkeys(fields[0] for fields in sections["COLUMNS"] if fields[0] != "MARKER")
    columns = {name: j for j, name in enumerate(names)}
    matrix = dok_array((len(rows), len(columns)))
    integrality = np.zeros(len(columns))
    is_integer = False
    for column, row, value in sections["COLUMNS"]:
        if column == "MARKER":
            is_integer = value == "'INTORG'"
        else:
            matrix[rows[row], columns[column]] = float(value)
            integrality[columns[column]] = is_integer
    sides = np.zeros(len(rows))
    for _, row, value in sections["RHS"]:
        sides[rows[row]] = float(value)
    kinds = np.array([kind for kind, _ in sections["ROWS"]])
    lower, upper = np.zeros(len(columns)), np.full(len(columns), np.inf)
    for kind, _, column, *number in sections["BOUNDS"]:
        (upper if kind == "UP" else lower)[columns[column]] = float(number[0]) if number else -np.inf

    by_row = matrix.tocsr()
    constraints = LinearConstraint(by_row[1:], np.where(kinds == "L", -np.inf, sides)[1:],
                                   np.where(kinds == "G", np.inf, sides)[1:])
    start = time.perf_counter()
    result = milp(by_row[[0]].toarray()[0], constraints=constraints, integrality=integrality,
                  bounds=Bounds(lower, upper))
    print(json.dumps({"value": result.fun, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
