"""python_call.py PACKAGE_FOLDER POINTS.csv: prints the median time of nimby.solve on the points as one array."""

import statistics
import sys
import timeit

import numpy as np


def main() -> None:
    sys.path.insert(0, sys.argv[1])
    import nimby
    points = np.loadtxt(sys.argv[2], delimiter=",", skiprows=1)
    print(statistics.median(timeit.repeat(lambda: nimby.solve(points, metric="l2", threads=1), number=1, repeat=15)))


if __name__ == "__main__":
    main()
