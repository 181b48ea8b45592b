"""A progress bar: in a notebook's cell, or on a terminal. A log gets none."""

from __future__ import annotations

import html
import sys
from typing import Any

from .record import Record

BAR_WIDTH = 24


class Progress:
    def __init__(self) -> None:
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        self._is_notebook = hasattr(shell, "kernel")
        self._handle: Any = None

    def show(self, campaign: Record) -> None:
        runs = campaign.runs
        ended, total = runs.converged + runs.unconverged + runs.failed, max(1, runs.total)
        status = (campaign.waiting_reason or "waiting for workers") if campaign.waiting_for_workers else campaign.status
        words = f"{campaign.id}: {ended} of {runs.total} runs, {campaign.state_count} states, {status}"
        if self._is_notebook:
            shown = {
                "text/html": f'<progress value="{ended}" max="{total}"></progress> {html.escape(words)}',
                "text/plain": words,
            }
            if self._handle is None:
                self._handle = sys.modules["IPython.display"].display(shown, raw=True, display_id=True)
            else:
                self._handle.update(shown, raw=True)
        elif sys.stderr.isatty():
            bar = ("█" * (BAR_WIDTH * ended // total)).ljust(BAR_WIDTH, "░")
            print(f"\r{bar} {words}\x1b[K", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if not self._is_notebook and sys.stderr.isatty():
            print(file=sys.stderr)
