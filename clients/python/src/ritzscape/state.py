"""States, and the runs that reach them."""

from __future__ import annotations

import base64
import html
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._fields import AXES, Field
from ._plot import plot
from ._transport import Transport
from .errors import UnavailableError
from .record import Entry, Record

if TYPE_CHECKING:
    import xarray
    from matplotlib.axes import Axes

COLUMNS = ["id", "name", "energy", "energy_density", "stability", "morse_index", "morphology", "hits", "problem_id"]


class Run(Entry):
    """One attempt to reach a state."""

    def __init__(self, transport: Transport, record: Record) -> None:
        super().__init__(record)
        self._transport = transport

    def to_numpy(self, stage: Literal["initial", "trained", "refined"] = "refined") -> NDArray[np.float64]:
        """An import's initial field is the one that was given. The refined one lies as that does, unlike its state."""
        answers = self._transport.stream("StreamRunField", {"id": self.id, "stage": stage})
        return Field.from_chunks(answers, []).to_numpy()

    def __repr__(self) -> str:
        return f"<Run {self.id}: {self.status}, {self.state_id or self.reason}>"


class State(Entry):
    """A steady state. Every field of the API's State is an attribute, such as `energy`, `stability` or `eigenvalues`."""

    def __init__(self, transport: Transport, record: Record, run: Run | None = None) -> None:
        super().__init__(record)
        self._transport = transport
        #: The run that imported it, if it has just been imported.
        self.run = run

    @classmethod
    def fetched(cls, transport: Transport, state_id: str, run: Run | None = None) -> State:
        return cls(transport, transport.call("GetState", {"id": state_id}).state, run)

    def to_numpy(self, field: str | None = None, shape: Sequence[int] | None = None) -> NDArray[np.float64]:
        """Axis i is coordinate i. Several fields get a first axis that counts them, in the order of their names."""
        return self._field(field, shape).to_numpy()

    def to_xarray(
        self, field: str | None = None, shape: Sequence[int] | None = None
    ) -> xarray.DataArray | xarray.Dataset:
        """With its coordinates. Several fields give a Dataset."""
        facts = {"state": self.id, "state_name": self.name, "energy": self.energy, "stability": self.stability}
        return self._field(field, shape).to_xarray(facts)

    def plot(self, field: str | None = None, ax: Axes | None = None, **style: Any) -> Axes:
        """Curves, a heat map or a central section, of the first field unless another is named. `style` is Matplotlib's."""
        name = field or (next(iter(self.fields)) if self.problem.dim > 1 else None)
        return plot(self._field(name), self.name, ax, style)

    def picture(self, format: Literal["png", "svg"] = "png", field: str | None = None) -> bytes:
        """As the dashboard draws it, with isosurfaces in 3D. The SVG has its axes and its colour bar."""
        return bytes(self._transport.call("GetFigure", {"id": self.id, "format": format, "field": field}).contents)

    def row(self) -> dict[str, Any]:
        """Its main figures, and then the numbers of its problem. One of those that has a figure's name gets a prefix."""
        problem = self.problem
        means = problem.fields or ({} if problem.is_mass_free else {"mass": problem.mass})
        sides = {f"L{axis}": length for axis, length in zip(AXES, problem.lengths)}
        angles = {
            f"contactAngle.{face}": wall["contactAngle"]
            for face, wall in (problem.walls or {}).items()
            if "contactAngle" in wall
        }
        numbers = {**sides, **angles, **(problem.wall_parameters or {}), **(problem.parameters or {}), **means}
        row = {name: self.record[name] for name in COLUMNS}
        return {**row, **{f"problem.{name}" if name in row else name: value for name, value in numbers.items()}}

    def _field(self, name: str | None, shape: Sequence[int] | None = None) -> Field:
        answers = self._transport.stream("StreamField", {"state_id": self.id, "shape": shape, "name": name})
        return Field.from_chunks(answers, [name] if name else list(self.fields))

    def _summary(self) -> str:
        verdict = f"saddle of index {self.morse_index}" if self.stability == "saddle" else self.stability
        return f"{self.id}: {self.name}, energy {self.energy:.8g}, {verdict}"

    def __repr__(self) -> str:
        return f"<State {self._summary()}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        try:
            png = base64.b64encode(self.picture()).decode()
        except UnavailableError:
            return {"text/plain": repr(self)}
        figure = f'<img src="data:image/png;base64,{png}" width="280" alt=""><br>{html.escape(self._summary())}'
        return {"text/html": figure, "image/png": png, "text/plain": repr(self)}
