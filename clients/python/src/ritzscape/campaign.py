"""Campaigns, and what they add up to."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from ._progress import Progress
from ._transport import Transport
from .errors import ConflictError, RunError
from .record import Entry, Record, table
from .state import Run, State

if TYPE_CHECKING:
    import pandas


class Campaign(Entry):
    """The runs of one command. Its attributes, such as `status` and `runs`, are as of its last `refresh` or `wait`."""

    def __init__(self, transport: Transport, record: Record) -> None:
        super().__init__(record)
        self._transport = transport

    @classmethod
    def started(cls, transport: Transport, method: str, request: dict[str, Any], wait: bool) -> Campaign:
        campaign = cls(transport, transport.start(method, [request], is_upload=False))
        return campaign.wait() if wait else campaign

    def refresh(self) -> Campaign:
        self.record = self._transport.call("GetCampaign", {"id": self.id}).campaign
        return self

    def wait(self) -> Campaign:
        """Shows its progress until it rests. An interrupt cancels it, and keeps what it has found."""
        progress = Progress()
        try:
            for update in self._transport.stream("WatchCampaign", {"id": self.id}):
                progress.show(update.campaign)
        except KeyboardInterrupt:
            progress.show(self.cancel().record)
            raise
        finally:
            progress.close()
        if self.refresh().status == "failed":
            raise self._failure()
        return self

    def cancel(self) -> Campaign:
        self.record = self._transport.call("CancelCampaign", {"id": self.id}).campaign
        return self

    def resume(self, *, wait: bool = True) -> Campaign:
        return self._carried_on("ResumeCampaign", {}, wait)

    def extend(self, runs: int | None = None, *, until_unseen: float | None = None, wait: bool = True) -> Campaign:
        """Adds random starts."""
        return self._carried_on("ExtendCampaign", {"runs": runs, "until_unseen": until_unseen}, wait)

    def deepen(self, runs: int | None = None, *, wait: bool = True) -> Campaign:
        """Looks for a lower state, by hopping from the lowest that are known."""
        return self._carried_on("DeepenCampaign", {"runs": runs}, wait)

    def switch(self, *bifurcations: int, wait: bool = True) -> Campaign:
        """Of `follow`: also follows the branches that start at these bifurcations, counted from 1."""
        return self._carried_on("FollowState", {"switches": bifurcations}, wait)

    def open(self, point_id: str) -> State:
        """Of `follow`: the state at one point of a branch."""
        self._carried_on("FollowState", {"open": [point_id]}, True)
        ids = [point.state_id for curve in self.curves for point in curve.branch if point.id == point_id]
        if not ids[0]:
            raise self._failure()
        return State.fetched(self._transport, ids[0])

    @property
    def states(self) -> list[State]:
        """Lowest energy first."""
        return [
            State(self._transport, each)
            for each in self._transport.listing("ListStates", "states", {"campaign_id": self.id})
        ]

    @property
    def best(self) -> State:
        """The lowest stable state that the catalog holds of its problem. `lowest` says how far to trust that."""
        lowest = self.refresh().lowest
        if len(lowest) > 1:
            raise ConflictError(
                "A sweep has a lowest state at each point. They are in its `lowest`, and in to_dataframe()."
            )
        if not lowest[0].state_id:
            raise self._failure()
        return State.fetched(self._transport, lowest[0].state_id)

    @property
    def transitions(self) -> list[Record]:
        """Lowest saddle first."""
        answers = self._transport.stream("GetTransitions", {"campaign_id": self.id})
        return [each for answer in answers for each in answer.transitions]

    @property
    def route(self) -> Record:
        """Of `connect` with two states: the lowest known route. Its `barrier` is an upper bound."""
        if not (self.scope.goal and self.scope.goal.ends):
            raise ConflictError("This campaign did not join two chosen states. Ask the catalog for their path().")
        first, second = self.scope.goal.ends
        return self._transport.call("GetRoute", {"from_id": first, "to_id": second})

    @property
    def curves(self) -> list[Record]:
        """Of `follow`: the state's own branch, and then each that was switched onto."""
        return [answer.curve for answer in self._transport.stream("GetContinuation", {"campaign_id": self.id})]

    @property
    def branch(self) -> pandas.DataFrame:
        """Of `follow`: the points of the state's own branch, in order."""
        return table(self.curves[0].branch)

    @property
    def events(self) -> list[Record]:
        """Of `follow`: the folds and bifurcations of that branch."""
        return list(self.curves[0].events)

    @property
    def coverage(self) -> list[Record]:
        """For each problem, what its random starts add up to."""
        return [answer.coverage for answer in self._transport.stream("GetCoverage", {"campaign_id": self.id})]

    def list_runs(self, status: str | None = None) -> list[Run]:
        found = self._transport.listing("ListRuns", "runs", {"campaign_id": self.id, "status": status})
        return [Run(self._transport, each) for each in found]

    def to_dataframe(self) -> pandas.DataFrame:
        """A row for each state."""
        return table(state.row() for state in self.states)

    def figure(self, kind: Literal["continuation", "phases", "barriers", "graph"] | None = None) -> str:
        """As SVG: its bifurcation diagram, phase diagram, swept barriers or graph. By default, the first that it has."""
        return str(self._transport.call("GetFigure", {"id": self.id, "kind": kind, "format": "svg"}).contents.decode())

    def _carried_on(self, method: str, options: dict[str, Any], wait: bool) -> Campaign:
        self.record = Campaign.started(self._transport, method, {"id": self.id, **options}, wait).record
        return self

    def _failure(self) -> RunError:
        reasons = [run.reason for status in ("failed", "unconverged") for run in self.list_runs(status)]
        cause = f"The last run that fell short says: {reasons[-1]}" if reasons else "Try wait(), resume() or extend()."
        return RunError(f"Campaign {self.id} has reached no such state. {cause}")

    def __repr__(self) -> str:
        return f"<Campaign {self.id}: {self.status}, runs {self.runs.total}, states {self.state_count}>"
