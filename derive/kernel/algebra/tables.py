"""Tables keyed by polynomials.

FLINT's polynomials have no hash, and python-flint leaks memory each time one is printed, so
their text is no key. They compare in a few nanoseconds, though: a list does as well.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Generic, TypeVar

Entry = TypeVar("Entry")
Default = TypeVar("Default")


class PolyTable(Generic[Entry]):
    __slots__ = ("entries", "polys")

    def __init__(self, polys: Iterable[Any] = (), entries: Iterable[Entry] = ()) -> None:
        self.polys, self.entries = list(polys), list(entries)

    def get(self, poly: Any, default: Default) -> Entry | Default:
        # Where `index` fails, it prints the polynomial for its message.
        return self.entries[self.polys.index(poly)] if poly in self.polys else default

    def __setitem__(self, poly: Any, entry: Entry) -> None:
        if poly in self.polys:
            self.entries[self.polys.index(poly)] = entry
        else:
            self.polys.append(poly)
            self.entries.append(entry)

    def copy(self) -> PolyTable[Entry]:
        return PolyTable(self.polys, self.entries)


def distinct(polys: Iterable[Any]) -> list[Any]:
    """The polynomials in their order, each once."""
    found = []
    for poly in polys:
        if poly not in found:
            found.append(poly)
    return found
