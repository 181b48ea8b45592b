"""A field in Matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._fields import Field
from .errors import InputError
from .record import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The dashboard's, from the low phase to the high one.
COLOURS = ["#2156a5", "#5490d0", "#a8cde8", "#f6f4f0", "#face96", "#ee9242", "#c45414"]


def plot(field: Field, title: str, ax: Axes | None, style: dict[str, Any]) -> Axes:
    """Curves in 1D, and a heat map in 2D. Beyond that, the central plane of the two axes that it varies most along."""
    places = field.coordinates()
    names, values = list(places), field.values
    if len(names) > 1 and len(values) > 1:
        raise InputError(
            f"A heat map shows one field. Choose one of {', '.join(field.names)}, as in plot({field.names[0]!r})."
        )
    axes: Axes = ax if ax is not None else optional("matplotlib.pyplot").subplots()[1]
    if len(names) == 1:
        for name, curve in zip(field.names, values):
            axes.plot(places["x"], curve, label=name, **style)
        axes.set(title=title, xlabel="x", ylabel=", ".join(field.names))
        if len(values) > 1:
            axes.legend()
        return axes
    changes = [round(float(values[0].std(axis).mean()), 9) for axis in range(len(names))]
    across, up = sorted(sorted(range(len(names)), key=lambda axis: -changes[axis])[:2])
    cut = tuple(slice(None) if axis in (across, up) else side // 2 for axis, side in enumerate(values.shape[1:]))
    held = [f"{name} = {places[name][at]:.4g}" for name, at in zip(names, cut) if isinstance(at, int)]
    ramp = optional("matplotlib.colors").LinearSegmentedColormap.from_list("ritzscape", COLOURS)
    options: dict[str, Any] = {"cmap": ramp, "rasterized": True, **style}
    mesh = axes.pcolormesh(places[names[across]], places[names[up]], values[0][cut].T, **options)
    axes.set(title=", ".join([title, *held]), xlabel=names[across], ylabel=names[up], aspect="equal")
    axes.figure.colorbar(mesh, ax=axes, label=field.names[0])
    return axes
