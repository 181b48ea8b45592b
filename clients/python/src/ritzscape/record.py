"""Answers as plain data."""

from __future__ import annotations

import importlib
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas


class Record(dict[str, Any]):
    """A message of the API, with its keys in snake case. They are attributes too, and an absent one is None."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"There is no {name!r}. This has: {', '.join(self)}.") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Entry:
    """Something of the catalog, whose record's keys are its attributes."""

    def __init__(self, record: Record) -> None:
        self.record = record

    @property
    def id(self) -> str:
        return str(self.record["id"])

    def __getattr__(self, name: str) -> Any:
        # Copying and pickling ask for attributes before there is a record.
        if name == "record":
            raise AttributeError(name)
        return self.record[name] if name in self.record else getattr(self.record, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.record]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entry) and other.id == self.id

    def __hash__(self) -> int:
        return hash(self.id)


def id_of(entry: Entry | str) -> str:
    return entry.id if isinstance(entry, Entry) else entry


def optional(module: str) -> Any:
    """One of the packages that only some methods need."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.split(".")[0]
        raise ImportError(f'This needs {package}. Install it, as with "pip install {package}".') from error


def table(rows: Iterable[Mapping[str, Any]]) -> pandas.DataFrame:
    return optional("pandas").DataFrame(list(rows))
