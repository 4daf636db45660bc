"""compile_alone.py BUILD_FOLDER FILE ...: checks that each C++ source compiles by itself. It generates no code.

The other builds join the sources in groups, where a file can use what only its neighbour includes. A project that
fetches nimby compiles each file by itself, and would be the first to find out.
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# Parsing these once, and not for each file, halves the time. The real build precompiles them too (cmake/targets.cmake).
COMMON_HEADERS = """algorithm atomic chrono cmath deque filesystem functional map memory numeric optional span string
    variant vector fmt/format.h nimby/lib/model/problem.hpp nimby/lib/model/result.hpp
    nimby/lib/model/run_control.hpp""".split()
# Clang takes a third less time for this than GCC does. Warnings are left to the other checks.
COMPILER = ["clang++-19", "-w", "-Wno-enum-constexpr-conversion"]


def flags_of(command: str) -> list[str]:
    """A file's flags, without those that would keep it from sharing the precompiled header with the others."""
    words = shlex.split(command)
    return [word for word in words[1:words.index("-o")] if not word.startswith(("-O", "-W", "-f", "--param"))]


def main(folder: Path, files: list[Path]) -> int:
    entries = json.loads((folder / "compile_commands.json").read_text())
    flags = {Path(entry["file"]): flags_of(entry["command"]) for entry in entries}
    header, precompiled = folder / "common.hpp", folder / "common.pch"
    header.write_text("".join(f"#include <{name}>\n" for name in COMMON_HEADERS))
    # Every file has at least the flags of the lowest layer.
    least_flags = min((flags[path] for path in files), key=len)
    subprocess.run([*COMPILER, *least_flags, "-fpch-instantiate-templates", "-x", "c++-header", header, "-o", precompiled],
                   check=True)

    def compiles(path: Path) -> bool:
        return subprocess.run([*COMPILER, *flags[path], "-fsyntax-only", "-include-pch", precompiled, path]).returncode == 0

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(compiles, files))) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), [Path(name).resolve() for name in sys.argv[2:]]))
