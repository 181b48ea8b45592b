"""What can be asked of a catalog."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._fields import Field
from ._keys import campaign_keys, import_keys
from ._transport import Transport
from .campaign import Campaign
from .errors import InputError, RunError
from .record import Entry, Record, id_of
from .state import Run, State


class Catalog:
    """From `ritzscape.open` or `ritzscape.connect`. A method that starts a campaign waits for it, unless `wait` is False."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        #: The address of its pages, if this process has started them.
        self.dashboard = transport.server.dashboard if transport.server else None

    def explore(self, *, wait: bool = True, **keys: Any) -> Campaign:
        """Runs a campaign, from the keys of a campaign file in snake case. `start` takes formulas, arrays or a list of those."""
        given = keys.pop("start", None)
        starts = [] if given is None else given if isinstance(given, list) else [given]
        spec = {**campaign_keys(keys), "start": [each for each in starts if isinstance(each, str)] or None}
        fields = [Field.start(each) for each in starts if not isinstance(each, str)]
        if not fields:
            return Campaign.started(self._transport, "LaunchCampaign", {"spec": spec}, wait)
        requests: list[dict[str, Any]] = [{"spec": spec}]
        for number, field in enumerate(fields, 1):
            first, *rest = field.chunks()
            requests += [{"start": {"name": f"array {number}"}, "chunk": first}, *({"chunk": each} for each in rest)]
        campaign = Campaign(self._transport, self._transport.start("LaunchWithStarts", requests, is_upload=True))
        for start in campaign.scope.own_starts:
            for warning in start.warnings:
                warnings.warn(warning, stacklevel=2)
        return campaign.wait() if wait else campaign

    def import_field(self, data: Any, lengths: float | Sequence[float] | None = None, **keys: Any) -> State:
        """Refines an array, or a dict or Dataset of them, and gives the state that it is. `keys` state its problem, as for `explore`."""
        field, stored = Field.stored(data, lengths)
        if any(field.walls):
            keys.setdefault("boundary", ["no-flux" if each else "periodic" for each in field.walls])
        head = {"name": keys.pop("name", "import"), "spec": {**import_keys(keys), "stored": stored}}
        requests = ({**(head if place == 0 else {}), "chunk": each} for place, each in enumerate(field.chunks()))
        [run] = (
            Campaign(self._transport, self._transport.start("ImportField", requests, is_upload=True)).wait().list_runs()
        )
        for warning in run.warnings:
            warnings.warn(warning, stacklevel=2)
        if not run.state_id:
            raise RunError(f"The field did not reach a steady state: {run.reason or 'its campaign was cancelled.'}")
        if run.input and not run.input.was_steady:
            warnings.warn("The field is not a steady state. This is the state that it relaxes to.", stacklevel=2)
        return State.fetched(self._transport, run.state_id, run)

    def deepen(self, campaign: Campaign | str, runs: int | None = None, *, wait: bool = True) -> Campaign:
        return self.campaign(id_of(campaign)).deepen(runs, wait=wait)

    def connect(
        self, source: Entry | str, other: State | str | None = None, *, wait: bool = True, **options: int
    ) -> Campaign:
        """Finds the route between two states, or the transitions in a campaign or a problem. `options` are the command's."""
        request = {"id": id_of(source), "to_id": other and id_of(other), **options}
        return Campaign.started(self._transport, "ConnectMinimizers", request, wait)

    def saddles(self, campaign: Campaign | str, *, wait: bool = True, **options: int) -> Campaign:
        return Campaign.started(self._transport, "FindSaddles", {"id": id_of(campaign), **options}, wait)

    def follow(
        self,
        state: State | str,
        along: str | tuple[str, float, float],
        *,
        switch: int | Sequence[int] = (),
        points: int | None = None,
        wait: bool = True,
    ) -> Campaign:
        """Follows a state through its folds, along "mass=0.19:0.16" or ("mass", 0.19, 0.16)."""
        if not isinstance(along, str):
            if len(along) != 3:
                raise InputError('along must be a name and two numbers, such as ("mass", 0.19, 0.16).')
            along = f"{along[0]}={float(along[1])!r}:{float(along[2])!r}"
        request = {"id": id_of(state), "along": along, "switches": np.atleast_1d(switch), "points": points}
        return Campaign.started(self._transport, "FollowState", request, wait)

    def path(self, first: State | str, second: State | str) -> Record:
        """The known route whose highest saddle is lowest. Its `barrier` is an upper bound."""
        return self._transport.call("GetRoute", {"from_id": id_of(first), "to_id": id_of(second)})

    def compare(self, first: State | str, second: State | str) -> Record:
        return self._transport.call("CompareStates", {"first_id": id_of(first), "second_id": id_of(second)})

    def state(self, state_id: str) -> State:
        return State.fetched(self._transport, state_id)

    def states(self, **filters: str) -> list[State]:
        """Lowest energy first. The filters are `problem_id`, `campaign_id`, `morphology` and `stability`."""
        return [State(self._transport, each) for each in self._transport.listing("ListStates", "states", filters)]

    def campaign(self, campaign_id: str) -> Campaign:
        return Campaign(self._transport, self._transport.call("GetCampaign", {"id": campaign_id}).campaign)

    def campaigns(self, **filters: str) -> list[Campaign]:
        """Newest first. The filters are `status` and `problem_id`."""
        return [
            Campaign(self._transport, each) for each in self._transport.listing("ListCampaigns", "campaigns", filters)
        ]

    def problems(self) -> list[Record]:
        return list(self._transport.listing("ListProblems", "problems", {}))

    def run(self, run_id: str) -> Run:
        return Run(self._transport, self._transport.call("GetRun", {"id": run_id}).run)

    def delete(self, campaign: Campaign | str) -> int:
        """Removes a campaign, and the states that no other reached. It gives their number."""
        return int(self._transport.call("DeleteCampaign", {"id": id_of(campaign)}).deleted_states)

    def close(self) -> None:
        """A local campaign that is still running stops, and can be resumed."""
        self._transport.close()

    def __enter__(self) -> Catalog:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Catalog at {self.dashboard or self._transport.address}>"
