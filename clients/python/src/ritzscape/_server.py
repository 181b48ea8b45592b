"""The program, as a child that holds one folder. It ends when its input closes, so it cannot outlive this process."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
import weakref
from pathlib import Path
from typing import IO

from .errors import InputError, UnavailableError

STOPPING_SECONDS = 30
BAD_INPUT = 2
HOW_TO_GET_IT = (
    'With Node 20 or later, run "npm pack" in Ritzscape\'s source, and then "npm install --global" on the tarball that '
    "it makes. If the program is installed off the path, set RITZSCAPE_BIN to it."
)


def _program() -> str:
    named = os.environ.get("RITZSCAPE_BIN")
    found = shutil.which(os.path.expanduser(named or "ritzscape"))
    if found:
        return found
    missing = f"RITZSCAPE_BIN is {named}, which is no program" if named else "The ritzscape program is not on the path"
    raise UnavailableError(f"{missing}. {HOW_TO_GET_IT}")


def _stop(process: subprocess.Popen[bytes], log: IO[bytes]) -> None:
    # A fork of this process may hold the input open too.
    process.terminate()
    try:
        process.communicate(timeout=STOPPING_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.communicate()
    log.close()


class LocalServer:
    def __init__(self, folder: Path, threads: int | None) -> None:
        words = [
            _program(),
            "hold",
            "--json",
            f"--data={folder}",
            *([] if threads is None else [f"--threads={threads}"]),
        ]
        log = tempfile.TemporaryFile()
        # In a session of its own, Ctrl-C reaches only Python, which can then cancel in good order.
        process = subprocess.Popen(
            words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, start_new_session=True
        )
        self.stop = weakref.finalize(self, _stop, process, log)
        try:
            ready = self._greeting(process, log)
        except BaseException:
            self.stop()
            raise
        self.pid = process.pid
        self.address, self.token, self.dashboard = ready["grpc"], ready.get("token"), ready.get("http")

    @staticmethod
    def _greeting(process: subprocess.Popen[bytes], log: IO[bytes]) -> dict[str, str]:
        assert process.stdout is not None
        line = process.stdout.readline()
        if line.startswith(b'{"grpc"'):
            return dict(json.loads(line))
        output, status = line + process.stdout.read(), process.wait()
        log.seek(0)
        try:
            message = json.loads(output)["error"]["message"]
        except (ValueError, KeyError):
            message = (
                f"The ritzscape program did not start: {log.read().decode(errors='replace').strip()} {HOW_TO_GET_IT}"
            )
        if "unknown command" in message:
            raise UnavailableError(f"The ritzscape program is older than this package. {HOW_TO_GET_IT}")
        raise (InputError if status == BAD_INPUT else UnavailableError)(message)
