"""Phase 3 of IBSSS, one answer at a time."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Unpack

from . import _native
from ._instance import InputOptions, Path, instance_for
from ._registry import registry
from ._results import Decision
from ._solving import Options, settings_of


@dataclass(frozen=True)
class Prompt:
    """A question in plain words. `news` is what the last answer led to."""

    step: str
    news: list[str]
    context: list[str]
    question: str
    default: str
    help: str

    def __str__(self) -> str:
        asked = [] if self.step == "done" else [f"{self.question} [{self.default}]"]
        return "\n".join(self.news + self.context + asked)


class Dialogue:
    """Read `prompt`, call `answer`, and repeat until `finished`.

    With `save`, it is written after every answer, and resumed from that file if it exists. `nimby decide --save` uses
    the same files.
    """

    def __init__(self, data: Any, *, options: Options = None, save: Path | None = None, threads: int = 0, seed: int = 1,
                 **inputs: Unpack[InputOptions]) -> None:
        self.instance = instance_for("frontier", data, inputs)
        self._path = None if save is None else os.fspath(save)
        stored = ""
        if self._path is not None and os.path.exists(self._path):
            with open(self._path, encoding="utf-8-sig") as file:
                stored = file.read()
        self._native = _native.Dialogue(registry(), self.instance.native, settings_of(options), stored,
                                        _native.RunSettings(math.inf, threads, seed))
        self._save()

    def _save(self) -> None:
        if self._path is not None:
            _native.write_file(self._path, self._native.stored())

    @property
    def prompt(self) -> Prompt:
        return Prompt(*self._native.prompt())

    @property
    def finished(self) -> bool:
        return self.prompt.step == "done"

    @property
    def result(self) -> Decision:
        return Decision(self.instance, self._native.result())

    def answer(self, answer: str | float | Sequence[float] = "") -> Prompt:
        """Takes an answer, or the default, and returns the next question. A ValueError changes nothing."""
        is_list = isinstance(answer, Sequence) and not isinstance(answer, str)
        self._native.answer(", ".join(map(str, answer)) if is_list else str(answer))  # type: ignore[arg-type]
        self._save()
        return self.prompt

    def undo(self) -> Prompt:
        return self.answer("undo")

    def __repr__(self) -> str:
        return str(self.prompt)
