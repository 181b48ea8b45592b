import os
import signal
import subprocess
import sys
import threading
import time

import pytest

import ritzscape


def is_running(pid):
    try:
        with open(f"/proc/{pid}/stat") as status:
            return status.read().rsplit(")")[-1].split()[0] != "Z"
    except FileNotFoundError:
        return False


def test_an_interrupt_cancels_the_campaign_and_keeps_the_catalog(catalog):
    campaign = catalog.explore(dim=1, epsilon=0.04, runs=100_000, wait=False)
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        campaign.wait()
    assert catalog.campaign(campaign.id).status == "cancelled"


def test_a_folder_that_is_open_is_shared(catalog, folder, campaign):
    with ritzscape.open(folder) as again:
        best = again.campaign(campaign.id).best
    assert best == campaign.best
    with pytest.raises(ritzscape.UnavailableError, match="closed"):
        best.to_numpy()


def test_a_coordinator_is_reached_only_with_its_token(catalog, campaign):
    server = catalog._transport.server
    with ritzscape.connect(server.address, token=server.token) as remote:
        assert campaign in remote.campaigns()
    with pytest.raises(ritzscape.AccessError):
        ritzscape.connect(server.address, token="wrong")


def test_no_server_is_left_by_a_close_or_a_kill(tmp_path):
    with ritzscape.open(tmp_path, threads=1) as closed:
        server = closed._transport.server
    assert not is_running(server.pid)
    with pytest.raises(ritzscape.UnavailableError, match="Cannot reach"):
        ritzscape.connect(server.address)

    script = "import os, sys, ritzscape; kept = ritzscape.open(sys.argv[1]); print(kept._transport.server.pid, flush=True); os.kill(os.getpid(), 9)"
    paths = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    pid = int(subprocess.run([sys.executable, "-c", script, tmp_path], stdout=subprocess.PIPE, env=paths).stdout)
    deadline = time.monotonic() + 30
    while is_running(pid) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_running(pid)


def test_a_missing_program_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.delenv("RITZSCAPE_BIN")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ritzscape.UnavailableError, match="not on the path.*npm install"):
        ritzscape.open(tmp_path)


def test_a_folder_that_cannot_be_made_says_why(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ritzscape.RitzscapeError, match="file"):
        ritzscape.open(tmp_path / "file")
