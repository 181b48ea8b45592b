"""From keywords to the keys of a campaign file, and a refusal's words back again."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

CONFINEMENT = ("walls", "shape", "radius", "inside")
#: Sections whose keys are ours. In the others, such as `parameters`, they are the user's own names.
SETTINGS = ("refine", "training", "network", "features")
LISTS = ("axes", "ghost_layers", "origin", "grid")
FLAGS_OF_WALLS = ("wall", "contact_angle", "wall_value")


def _camel_case(keys: Any) -> Any:
    if isinstance(keys, list):
        return [_camel_case(each) for each in keys]
    if not isinstance(keys, Mapping):
        return keys
    return {re.sub(r"_(.)", lambda found: found[1].upper(), key): value for key, value in keys.items()}


def campaign_keys(keys: Mapping[str, Any]) -> dict[str, Any]:
    own = {key: _camel_case(value) if key in SETTINGS else value for key, value in keys.items()}
    if isinstance(own.get("walls"), Mapping):
        own["walls"] = {face: _camel_case(condition) for face, condition in own["walls"].items()}
    return dict(_camel_case(own))


def _listed(value: Any) -> Any:
    return value.split(",") if isinstance(value, str) else [value] if isinstance(value, int | float) else value


def import_keys(keys: Mapping[str, Any]) -> dict[str, Any]:
    own = campaign_keys({key: _listed(value) if key in LISTS else value for key, value in keys.items()})
    confinement = {key: own.pop(key) for key in CONFINEMENT if key in own}
    frame = own.get("frame")
    return {**own, "confinement": confinement or None, "frame": -1 if frame == "last" else frame}


def in_python_terms(message: str) -> str:
    """The coordinator words its remedies for the command line."""
    message = re.sub(
        r'(?<=Did you mean ")\w+', lambda found: re.sub(r"(?<=[a-z])([A-Z])", r"_\1", found[0]).lower(), message
    )
    if any(f'"{flag}"' in message for flag in _camel_case(dict.fromkeys(FLAGS_OF_WALLS))):
        return f'{message}\nWalls are given as in walls={{"y-": {{"contact_angle": 60}}}}.'
    if " --" in message:
        return f'{message}\nIn Python, flags are keywords, as in as_is=True, axes="y,x" or fields={{"v": 0.2}}.'
    return message
