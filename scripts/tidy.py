"""tidy.py BUILD_FOLDER FILE ...: runs clang-tidy on C++ sources, several at a time.

Nearly all of clang-tidy's time on a small file goes into the standard headers. So files with the same flags and no
private name in common are joined and checked as one. If that finds anything, each of them is checked alone, and only
those findings count.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

MOST_FILES = 14
# The last two warnings come from Boost 1.74 and from GCC 12's std::stable_sort.
CLANG_FLAGS = ["-Wno-unknown-warning-option", "-fno-caret-diagnostics", "-Wno-enum-constexpr-conversion",
               "-Wno-deprecated-declarations"]


@dataclass
class Batch:
    flags: list[str]
    files: list[Path] = field(default_factory=list)
    includes: set[str] = field(default_factory=set)
    names: set[str] = field(default_factory=set)


def private_names(text: str) -> set[str]:
    """Roughly: what the file declares in its unnamed namespaces, and main."""
    parts = "".join(re.findall(r"^namespace \{$.*?^\}  // namespace$", text, re.M | re.S))
    types = re.findall(r"^(?:class|struct|enum class) (\w+)", parts, re.M)
    others = re.findall(r"^(?!template)\w[^=({\n]*?\b(\w+) ?[=({]", parts, re.M)
    return {*types, *others, *re.findall(r"^int (main)\(", text, re.M)}


def batches_of(folder: Path, files: list[Path]) -> list[Batch]:
    entries = json.loads((folder / "compile_commands.json").read_text())
    commands = {Path(entry["file"]): shlex.split(entry["command"]) for entry in entries}
    batches: list[Batch] = []
    for path in files:
        words = commands[path][1:commands[path].index("-o")]
        words = [word for word in words if not word.startswith("--param")]  # These tune GCC's optimiser.
        flags = [word for word in words if not word.startswith("-I")]
        if "<CGAL/convex_hull_3.h>" in path.read_text():
            # CGAL 5.5 has members there that are never instantiated and would not compile.
            flags += ["-fdelayed-template-parsing", "-Wno-delayed-template-parsing-in-cxx20"]
        names = private_names(path.read_text())
        fitting = [batch for batch in batches
                   if batch.flags == flags and len(batch.files) < MOST_FILES and not batch.names & names]
        if not fitting:
            batches.append(Batch(flags))
        batch = fitting[0] if fitting else batches[-1]
        batch.files.append(path)
        batch.includes |= set(words) - set(flags)
        batch.names |= names
    return sorted(batches, key=lambda batch: -len(batch.files))


def findings(path: Path, batch: Batch, *more: str) -> str:
    outcome = subprocess.run(["clang-tidy-19", "--quiet", "--config-file=.clang-tidy", path, "--", *batch.flags,
                              *sorted(batch.includes), *CLANG_FLAGS, *more], capture_output=True, text=True)
    return "" if outcome.returncode == 0 else f"{outcome.stdout}{outcome.stderr}{path} failed\n"


def check(batch: Batch, joined: Path) -> bool:
    if len(batch.files) > 1:
        joined.write_text("".join(path.read_text() for path in batch.files))
        # One file's private names would shadow another's. GCC checks each file for shadowing.
        together = findings(joined, batch, "-Wno-shadow")
        if not together:
            return True
        joined.with_suffix(".txt").write_text(together)
    found = "".join(findings(path, batch) for path in batch.files)
    print(found, end="", flush=True)
    return not found


def main() -> int:
    folder = Path(sys.argv[1])
    batches = batches_of(folder, [Path(name).resolve() for name in sys.argv[2:]])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        passed = list(pool.map(check, batches, [folder / f"batch-{k}.cpp" for k in range(len(batches))]))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
