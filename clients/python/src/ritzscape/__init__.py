"""Map the steady states of a phase-field energy: `open` a catalog in a folder, or `connect` to a cluster's."""

from __future__ import annotations

import os
from pathlib import Path

from ._server import LocalServer
from ._transport import Transport
from .campaign import Campaign
from .catalog import Catalog
from .errors import AccessError, ConflictError, InputError, NotFoundError, RitzscapeError, RunError, UnavailableError
from .record import Record
from .state import Run, State

__version__ = "0.1.0"
__all__ = [
    "AccessError",
    "Campaign",
    "Catalog",
    "ConflictError",
    "InputError",
    "NotFoundError",
    "Record",
    "RitzscapeError",
    "Run",
    "RunError",
    "State",
    "UnavailableError",
    "connect",
    "open",
]


def open(folder: str | os.PathLike[str] = ".ritzscape", *, threads: int | None = None) -> Catalog:
    """The catalog in a folder, which is made if it is missing. Its server listens on loopback, and ends with it."""
    server = LocalServer(Path(folder).expanduser(), threads)
    return Catalog(Transport(server.address, server.token, server=server))


def connect(
    address: str, *, token: str | None = None, tls: bool = False, tls_ca: str | os.PathLike[str] | None = None
) -> Catalog:
    """The catalog of a running coordinator, such as "head-node:50051". The token defaults to RITZSCAPE_TOKEN."""
    roots = Path(tls_ca).read_bytes() if tls_ca else None
    transport = Transport(address, token or os.environ.get("RITZSCAPE_TOKEN"), tls or roots is not None, roots)
    try:
        transport.call("ListWorkers", {"page_size": 1})
    except BaseException:
        transport.close()
        raise
    return Catalog(transport)
