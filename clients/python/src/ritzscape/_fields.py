"""Fields as arrays, and as the chunks that they travel in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .record import Record, optional

if TYPE_CHECKING:
    import xarray

AXES = ["x", "y", "z", "w", "x5", "x6", "x7", "x8"]
CHUNK_BYTES = 2**20


@dataclass
class Field:
    """The first axis of `values` counts the fields, and axis i + 1 is coordinate i."""

    values: NDArray[np.float64]
    names: list[str]
    lengths: list[float]
    walls: list[bool]

    @classmethod
    def from_chunks(cls, answers: Iterable[Record], names: list[str]) -> Field:
        chunks = [answer.chunk for answer in answers]
        first, data = chunks[0], bytearray().join(chunk["values"] for chunk in chunks)
        values = np.frombuffer(data, "<f8").reshape(-1, *first.shape)
        return cls(values, first.names or names, first.lengths, first.walls or [False] * len(first.shape))

    @classmethod
    def stored(cls, data: Any, lengths: float | Sequence[float] | None = None) -> tuple[Field, dict[str, Any]]:
        """From an array, or a mapping of names to arrays. With it comes what an xarray says of its axes."""
        named = dict(data.items()) if isinstance(data, Mapping) else {"": data}
        arrays = [_in_order(array) for array in named.values()]
        if not arrays or len({np.shape(array) for array in arrays}) > 1 or np.ndim(arrays[0]) == 0:
            raise InputError("Give an array, or for several fields, a dict of arrays of one shape.")
        if any(np.asarray(array).dtype.kind not in "biuf" or np.ma.is_masked(array) for array in arrays):
            raise InputError("A field must hold real numbers. Fill any mask, and give complex parts as two fields.")
        values = np.stack(arrays).astype("<f8", copy=False)
        sides = [] if lengths is None else np.atleast_1d(lengths).tolist()
        walls = [each == "no-flux" for each in getattr(arrays[0], "attrs", {}).get("boundary", [])]
        names = [str(name) for name in named] if len(named) > 1 else []
        return cls(values, names, sides, walls), _axes_of(arrays[0])

    @classmethod
    def start(cls, data: Any) -> Field:
        """An xarray's coordinates give its box, so that the server can say when it stretches one."""
        field, axes = cls.stored(data)
        places = axes.get("coordinates", [])
        if places and all(len(each) > 1 for each in places):
            field.lengths = [abs(float(each[-1] - each[0])) * len(each) / (len(each) - 1) for each in places]
        return field

    def chunks(self) -> Iterator[dict[str, Any]]:
        data = self.values.tobytes()
        head = {"shape": self.values.shape[1:], "lengths": self.lengths, "names": self.names}
        for start in range(0, max(1, len(data)), CHUNK_BYTES):
            yield {**(head if start == 0 else {}), "values": data[start : start + CHUNK_BYTES]}

    def coordinates(self) -> dict[str, NDArray[np.float64]]:
        axes = zip(AXES, self.values.shape[1:], self.lengths, self.walls)
        return {name: (np.arange(side) + has_walls / 2) * (length / side) for name, side, length, has_walls in axes}

    def to_numpy(self) -> NDArray[np.float64]:
        return self.values if len(self.values) > 1 else self.values.reshape(self.values.shape[1:])

    def to_xarray(self, attrs: Mapping[str, Any]) -> xarray.DataArray | xarray.Dataset:
        module, places = optional("xarray"), self.coordinates()
        box = {"lengths": self.lengths, "boundary": ["no-flux" if each else "periodic" for each in self.walls]}
        arrays = {
            name: module.DataArray(values, places, list(places), name, {**attrs, **box})
            for name, values in zip(self.names, self.values)
        }
        labelled: xarray.DataArray | xarray.Dataset
        labelled = module.Dataset(arrays, attrs=dict(attrs)) if len(arrays) > 1 else arrays[self.names[0]]
        return labelled


def _in_order(array: Any) -> Any:
    """An xarray whose axes are x, y and z in any order gets them in that one, since a start is sent without their names."""
    dims = [dim for dim in AXES if dim in getattr(array, "dims", ())]
    return array.transpose(*dims) if dims and len(dims) == array.ndim else array


def _axes_of(array: Any) -> dict[str, Any]:
    if not hasattr(array, "dims"):
        return {}
    places = [array.coords[dim].values if dim in array.coords else np.empty(0) for dim in array.dims]
    return {
        "axisNames": [str(dim) for dim in array.dims],
        "coordinates": [each if each.dtype.kind in "iuf" else [] for each in places],
    }
