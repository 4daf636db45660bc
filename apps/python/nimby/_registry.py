"""The registry, with all that has been added to it from Python."""

from typing import Any

from . import _native

_entries: dict[str, dict[str, tuple[Any, ...]]] = {"bounds": {}, "criteria": {}, "decays": {}}
_registry = _native.Registry([], [], [])


def registry() -> _native.Registry:
    return _registry


def register(kind: str, entry: tuple[Any, ...]) -> None:
    """Adds an entry, whose first part is its name. It replaces an earlier one from Python, and an error changes nothing."""
    global _entries, _registry
    entries = _entries | {kind: _entries[kind] | {entry[0]: entry}}
    _registry = _native.Registry(*(list(entries[name].values()) for name in ("bounds", "criteria", "decays")))
    _entries = entries
