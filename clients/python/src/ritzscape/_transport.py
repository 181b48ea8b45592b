"""The gRPC channel, and its failures as this package's errors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import grpc

from ._keys import in_python_terms
from ._messages import SERVICE, classes_of, decoded, encoded
from ._server import LocalServer
from .errors import AccessError, ConflictError, InputError, NotFoundError, RitzscapeError, UnavailableError
from .record import Record

Values = Mapping[str, Any]

ERRORS: dict[str, type[RitzscapeError]] = {
    "INVALID_ARGUMENT": InputError,
    "NOT_FOUND": NotFoundError,
    "FAILED_PRECONDITION": ConflictError,
    "UNAUTHENTICATED": AccessError,
    "UNAVAILABLE": UnavailableError,
}
# A proxy from the environment would be asked even for loopback, and a large picture passes the usual limit.
OPTIONS = [("grpc.enable_http_proxy", 0), ("grpc.max_receive_message_length", 2**26)]
PAGE_SIZE = 200


class Transport:
    def __init__(
        self,
        address: str,
        token: str | None,
        tls: bool = False,
        roots: bytes | None = None,
        server: LocalServer | None = None,
    ) -> None:
        """It keeps a local server alive, since a state or a campaign may be kept longer than its catalog is."""
        self.address, self.server = address, server
        self._metadata = [("authorization", f"Bearer {token}")] if token else []
        self._channel = (
            grpc.secure_channel(address, grpc.ssl_channel_credentials(roots), OPTIONS)
            if tls
            else grpc.insecure_channel(address, OPTIONS)
        )
        self._is_closed = False

    def call(self, method: str, values: Values) -> Record:
        with self._explained():
            return Record(decoded(self._stub("unary_unary", method)(encoded(method, values), metadata=self._metadata)))

    def start(self, method: str, requests: Iterable[Values], is_upload: bool) -> Record:
        """Starts or resumes a campaign, and gives it. One that an interrupt would orphan is cancelled."""
        # gRPC would hide an error that is raised while it reads the requests.
        messages = [encoded(method, each) for each in requests]
        stub = self._stub("stream_unary" if is_upload else "unary_unary", method)
        with self._explained():
            answer = stub.future(iter(messages) if is_upload else messages[0], metadata=self._metadata)
            try:
                return Record(decoded(answer.result().campaign))
            except KeyboardInterrupt:
                if answer.exception() is None:
                    self.call("CancelCampaign", {"id": answer.result().campaign.id})
                raise

    def stream(self, method: str, values: Values) -> Iterator[Record]:
        answers = self._stub("unary_stream", method)(encoded(method, values), metadata=self._metadata)
        try:
            with self._explained():
                yield from map(decoded, answers)
        finally:
            answers.cancel()

    def listing(self, method: str, key: str, values: Values) -> Iterator[Record]:
        token = ""
        while True:
            page = self.call(method, {**values, "page_size": PAGE_SIZE, "page_token": token})
            yield from page[key]
            if not (token := page.next_page_token):
                return

    def close(self) -> None:
        self._is_closed = True
        self._channel.close()
        if self.server:
            self.server.stop()

    def _stub(self, kind: str, method: str) -> Any:
        if self._is_closed:
            raise UnavailableError(
                'The catalog is closed. Read what you need inside its "with" block, or open it again.'
            )
        return getattr(self._channel, kind)(
            f"/{SERVICE}/{method}", response_deserializer=classes_of(method)[1].FromString
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except grpc.RpcError as error:
            code, details = error.code().name, error.details()
            if any(key == "ritzscape-error" for key, _ in error.trailing_metadata() or ()):
                raise ERRORS.get(code, RitzscapeError)(in_python_terms(details)) from None
            if code == "UNIMPLEMENTED":
                raise UnavailableError(
                    f"The coordinator at {self.address} is older than this package. Upgrade it."
                ) from None
            if code in ("UNAVAILABLE", "CANCELLED"):
                raise UnavailableError(
                    f"Cannot reach a coordinator at {self.address} ({details}). "
                    "Check that it runs there, and that both sides or neither use TLS."
                ) from None
            raise ERRORS.get(code, RitzscapeError)(details) from None
