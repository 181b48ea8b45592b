// The curves of a campaign of `follow`, read off its runs. A leg is all the stretches that go one way from a state or a fork.

import {
  bifurcationsOf,
  type Continuation,
  type Curve,
  type CurveEnd,
  type Following,
} from '../../model/continuation.ts';
import type { FollowRun, StoredPoint } from '../../model/search-record.ts';
import type { FollowSearch } from '../../model/stretch.ts';

/** As a share of the range: two folds this near in value, and as near in energy, are one. */
const SAME_FOLD = 1e-5;

export interface Leg {
  /** The first is where it sets out from. */
  points: StoredPoint[];
  end: CurveEnd;
  /** What its next run is, if it is owed one. */
  next?: FollowSearch;
}

function repeatedFold(points: readonly StoredPoint[], { from, to }: Following): number {
  const folds = points.filter(({ event }) => event?.kind === 'fold');
  const spanOf = (key: 'energy' | 'amplitude'): number =>
    Math.max(...points.map((each) => each[key])) - Math.min(...points.map((each) => each[key]));
  const isSame = (one: StoredPoint, other: StoredPoint): boolean =>
    Math.abs(one.value - other.value) <= SAME_FOLD * Math.abs(to - from) &&
    Math.abs(one.energy - other.energy) <= SAME_FOLD * spanOf('energy') &&
    Math.abs(one.amplitude - other.amplitude) <= Math.sqrt(SAME_FOLD) * spanOf('amplitude');
  const again = folds.find((fold, place) => folds.slice(0, place).some((earlier) => isSame(fold, earlier)));
  return again ? points.indexOf(again) : -1;
}

/** `fork` is the bifurcation that it starts at, after the point before that. */
function legOf(following: Following, runs: readonly FollowRun[], heading: 1 | -1, fork?: StoredPoint[]): Leg {
  const own = runs.filter(
    ({ search }) => search.kind === 'follow' && search.heading === heading && search.fork === fork?.[1].id,
  );
  const origin = fork ? [{ ...fork[1], event: undefined, end: undefined }] : [];
  const points = [...origin, ...own.flatMap((run) => run.points)];
  const [latest, last, repeat] = [own.at(-1), points.at(-1), repeatedFold(points, following)];
  if (repeat >= 0) return { points: points.slice(0, repeat), end: 'closed' };
  if (latest?.status === 'pending') return { points, end: 'unfinished' };
  if (latest?.points.length === 0) return { points, end: latest.status === 'converged' ? 'mirror' : 'stuck' };
  if (last?.end) return { points, end: last.end };
  if (points.length >= following.mostPoints) return { points, end: 'limit' };
  const [point, behind = fork?.[0]] = points.filter(({ event }) => !event).reverse();
  const from = point && { point: point.id, behind: behind?.id };
  return { points, end: 'unfinished', next: { kind: 'follow', heading, ...(fork && { fork: fork[1].id }), ...from } };
}

function curveOf([back, ahead]: readonly Leg[], states: ReadonlyMap<string, string>): Curve {
  // One leg of a closed curve has all of it.
  const isLoop = [back, ahead].find(({ end }) => end === 'closed');
  const before = back.points.slice(ahead.points.length > 0 ? 1 : 0).reverse();
  const points = isLoop?.points ?? [...before, ...ahead.points];
  return {
    branch: points.map(({ event: _, end: _end, ...point }) => {
      const stateId = states.get(point.id);
      return { ...point, ...(stateId && { stateId }) };
    }),
    events: points.flatMap(({ event, value, energy, id }) => (event ? [{ ...event, value, energy, pointId: id }] : [])),
    ends: isLoop ? ['closed', 'closed'] : [back.end, ahead.end],
  };
}

/** `value` is the state's own. The branches to switch onto are numbered only once its own has ended. */
export function readCurves(
  following: Following,
  value: number,
  runs: readonly FollowRun[],
): { continuation: Continuation; legs: Leg[] } {
  const { from, to, stateId, switches = [] } = following;
  const onwards = to > from ? 1 : -1;
  const own = [from, to].map(
    (edge, side): Leg =>
      edge === value ? { points: [], end: 'range' } : legOf(following, runs, (side ? onwards : -onwards) as 1 | -1),
  );
  const states = new Map([
    ...own.flatMap(({ points: [first] }) => (first ? [[first.id, stateId] as const] : [])),
    ...runs.flatMap((run) =>
      run.search.kind === 'point' && run.stateId ? [[run.search.point, run.stateId] as const] : [],
    ),
  ]);
  const curve = curveOf(own, states);
  const forks = (own.some(({ end }) => end === 'unfinished') ? [] : switches).flatMap((bifurcation) => {
    const id = bifurcationsOf(curve)[bifurcation - 1]?.pointId;
    return own.flatMap(({ points }) => {
      const place = points.findIndex((point) => point.id === id);
      if (place < 0) return [];
      const fork = [points.findLast(({ event }, at) => at < place && !event) as StoredPoint, points[place]];
      return [{ bifurcation, legs: ([-1, 1] as const).map((side) => legOf(following, runs, side, fork)) }];
    });
  });
  return {
    continuation: {
      ...curve,
      switched: forks.map(({ bifurcation, legs }) => ({ bifurcation, ...curveOf(legs, states) })),
    },
    legs: [...own, ...forks.flatMap(({ legs }) => legs)],
  };
}
