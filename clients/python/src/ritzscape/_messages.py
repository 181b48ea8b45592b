"""Between plain Python values and the API's messages, whose classes are made from the descriptors beside this file."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import resources
from typing import Any

import numpy as np
from google.protobuf import descriptor_pb2, descriptor_pool, json_format, message_factory
from google.protobuf.message import Message

from .errors import InputError
from .record import Record

SERVICE = "ritzscape.v1.RitzscapeService"
STRUCT = "google.protobuf.Struct"


@cache
def _pool() -> Any:
    pool = descriptor_pool.DescriptorPool()
    descriptors = resources.files("ritzscape").joinpath("descriptors.binpb").read_bytes()
    for file in descriptor_pb2.FileDescriptorSet.FromString(descriptors).file:
        pool.AddSerializedFile(file.SerializeToString())
    return pool


@cache
def classes_of(method: str) -> tuple[Any, Any]:
    """Of its request and of its response."""
    found = _pool().FindServiceByName(SERVICE).methods_by_name[method]
    factory: Any = message_factory
    # Before protobuf 4.22, only a factory makes classes.
    make = getattr(factory, "GetMessageClass", None) or factory.MessageFactory(_pool()).GetPrototype
    return make(found.input_type), make(found.output_type)


def plain(value: Any, name: str = "") -> Any:
    """As JSON would hold it, so that arrays, ranges and NumPy's numbers can be given. A None is left out."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{name} is {value}. Give a finite number.")
    if isinstance(value, str | bytes | int | float):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): plain(each, str(key)) for key, each in value.items() if each is not None}
    if isinstance(value, Iterable):
        return [plain(each, name) for each in value]
    raise InputError(f"{name} is a {type(value).__name__}. Give a number, a text, a list or a dict.")


def _fill(message: Any, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if name not in message.DESCRIPTOR.fields_by_name:
            raise InputError(f"{name} is no option here. Choose from: {', '.join(message.DESCRIPTOR.fields_by_name)}.")
        try:
            if isinstance(value, dict) and getattr(message, name).DESCRIPTOR.full_name == STRUCT:
                json_format.ParseDict(value, getattr(message, name))
            elif isinstance(value, dict):
                _fill(getattr(message, name), value)
            elif isinstance(value, list):
                getattr(message, name).extend(value)
            else:
                setattr(message, name, value)
        except (TypeError, ValueError, AttributeError, json_format.ParseError) as error:
            raise InputError(f"{name} cannot be {value!r:.80}: {error}") from None


def encoded(method: str, values: Mapping[str, Any]) -> bytes:
    message = classes_of(method)[0]()
    _fill(message, plain(values))
    # The order of a sweep's parameters decides its runs' seeds.
    return bytes(message.SerializeToString(deterministic=True))


def _is_absent(message: Message, name: str) -> bool:
    try:
        return not message.HasField(name)
    except ValueError:
        return False


def decoded(value: Any) -> Any:
    if isinstance(value, Message):
        if value.DESCRIPTOR.full_name == STRUCT:
            return json_format.MessageToDict(value)
        names = [field.name for field in value.DESCRIPTOR.fields]
        return Record({name: None if _is_absent(value, name) else decoded(getattr(value, name)) for name in names})
    if isinstance(value, str | bytes | int | float):
        return value
    if hasattr(value, "items"):
        return {key: decoded(each) for key, each in sorted(value.items())}
    return [decoded(each) for each in value]
