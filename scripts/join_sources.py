"""join_sources.py RECORD FILE ...: prints, as a CMake list, the name of a group for each C++ source, or "alone".

The files of a group are compiled as one. That instantiates their common templates once, which is half the time of
compiling them. No two files of a group declare the same private name, and none uses the name of a constant or a type that
is private to an earlier one.

RECORD keeps the groups from one run to the next. A file that is new or has been edited since then leaves its group,
so that further edits compile that file alone. When many have changed, all are grouped afresh.
"""

import hashlib
import json
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path

from tidy import private_names

MOST_FILES = 36
MOST_SHARE_CHANGED = 0.2


@dataclass
class Group:
    """The names that some files declare for themselves, and the constants and types among those.

    For one file, it also has all the words of its code.
    """

    private: set[str] = field(default_factory=set)
    visible: set[str] = field(default_factory=set)
    words: set[str] = field(default_factory=set)
    aliases: set[str] = field(default_factory=set)
    size: int = 0

    @staticmethod
    def of(text: str) -> "Group":
        code = re.sub(r'"(?:\\.|[^"\\\n])*"|//.*', "", text)
        constants = re.findall(r"^(?:constexpr|const) [^=({\n]*?\b(\w+) ?[={]", code, re.M)
        types = re.findall(r"^(?:class|struct|enum class) (\w+)", code, re.M)
        aliases = set(re.findall(r"^using \w+ = .*;", code, re.M))
        # A macro would reach the files after it, so a file that defines one fills its group.
        size = MOST_FILES if re.search(r"^#define", code, re.M) else 1
        return Group(private_names(text), {*constants, *types}, set(re.findall(r"\w+", code)), aliases, size)

    def admits(self, later: "Group") -> bool:
        # Two files may both declare an alias, if it is the same in both.
        clashes = (self.private & later.private) - {alias.split()[1] for alias in self.aliases & later.aliases}
        return self.size + later.size <= MOST_FILES and not (clashes or self.visible & later.words)

    def add(self, later: "Group") -> None:
        self.private |= later.private
        self.visible |= later.visible
        self.aliases |= later.aliases
        self.size += later.size


def groups_of(texts: list[str]) -> list[str]:
    groups: list[Group] = []
    names = []
    for file in map(Group.of, texts):
        number = next((k for k, group in enumerate(groups) if group.admits(file)), len(groups))
        if number == len(groups):
            groups.append(Group())
        groups[number].add(file)
        names.append(f"group_{number}")
    return [name if names.count(name) > 1 else "alone" for name in names]


def main(record: Path, files: list[str]) -> None:
    texts = [Path(name).read_text() for name in files]
    keys = [hashlib.sha1((name + text).encode()).hexdigest() for name, text in zip(files, texts)]
    known: dict[str, str] = json.loads(record.read_text()) if record.exists() else {}
    if sum(key not in known for key in keys) > MOST_SHARE_CHANGED * len(keys):
        known = dict(zip(keys, groups_of(texts)))
        record.write_text(json.dumps(known))
    print(";".join(known.get(key, "alone") for key in keys), end="")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
