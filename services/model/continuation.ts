// A state followed as one number of its problem changes. These names are part of the API: add to them, never rename.

/** The number, by the name that a sweep has for it, and the range that it stays in. */
export interface Along {
  name: string;
  from: number;
  to: number;
}

/** What a campaign of `follow` does. */
export interface Following extends Along {
  stateId: string;
  /** It stops after so many points in each direction. */
  mostPoints: number;
  /** The bifurcations to switch at, counted along the branch from 1. Absent if there are none, as the next is. */
  switches?: number[];
  /** The points that were asked for as states. */
  opened?: string[];
}

export const EVENT_KINDS = ['fold', 'bifurcation'] as const;

export interface CurvePoint {
  /** No other point of its campaign has it. */
  id: string;
  value: number;
  energy: number;
  /** The root mean square of the fields about their means. */
  amplitude: number;
  /** At an event, that of its more stable side. */
  morseIndex: number;
  /** Set where there are too many unstable modes to count. Bifurcations are then not seen. */
  morseIndexIsLowerBound?: boolean;
  grid: number[];
  /** Once it is a state of the catalog. */
  stateId?: string;
}

export interface CurveEvent {
  kind: (typeof EVENT_KINDS)[number];
  value: number;
  energy: number;
  /** How many eigenvalues are zero there. */
  modes: number;
  pointId: string;
}

/**
 * Why a curve goes no further: it is at the end of the `range`; it has `joined` another branch, or `closed` on itself; it has
 * reached the `limit` of points; it is `stuck`, and a run says why; its other half is a `mirror` image; or it is `unfinished`.
 */
export type CurveEnd = 'range' | 'joined' | 'closed' | 'limit' | 'stuck' | 'mirror' | 'unfinished';

export interface Curve {
  /** In order along it, events included. */
  branch: CurvePoint[];
  events: CurveEvent[];
  /** Before its first point, and after its last. */
  ends: CurveEnd[];
}

export interface Continuation extends Curve {
  /** The branches that were switched onto, each with the number of its bifurcation. */
  switched: (Curve & { bifurcation: number })[];
}

export function pointIdOf(runIndex: number, place: number): string {
  return `${runIndex}-${place}`;
}

export function parsePointId(id: string): { runIndex: number; place: number } | undefined {
  const [, runIndex, place] = /^(\d{1,7})-(\d{1,7})$/.exec(id)?.map(Number) ?? [];
  return place === undefined ? undefined : { runIndex, place };
}

export function curvesOf({ switched, ...own }: Continuation): (Curve & { bifurcation?: number })[] {
  return [own, ...switched];
}

export function pointIn(continuation: Continuation, id: string): CurvePoint | undefined {
  return curvesOf(continuation)
    .flatMap(({ branch }) => branch)
    .find((point) => point.id === id);
}

export function bifurcationsOf({ events }: Pick<Curve, 'events'>): CurveEvent[] {
  return events.filter(({ kind }) => kind === 'bifurcation');
}

export function curveName({ bifurcation }: { bifurcation?: number }): string {
  return bifurcation ? `branch from bifurcation ${bifurcation}` : "the state's own branch";
}

/** Such as "bifurcation 2", by which `--switch` knows it. Only those of the state's own branch have numbers. */
export function eventName(continuation: Continuation, event: CurveEvent): string {
  const place = bifurcationsOf(continuation).indexOf(event);
  return place < 0 ? event.kind : `${event.kind} ${place + 1}`;
}

export const END_WORDS: Record<CurveEnd, string> = {
  range: 'reaches the end of the range',
  joined: 'joins another branch',
  closed: 'closes on itself',
  limit: 'was stopped by the limit on --points',
  stuck: 'could be followed no further',
  mirror: 'starts, and its other half is a mirror image',
  unfinished: 'has yet to be followed further',
};

/** The command that does this. */
export function followWords({ stateId, name, from, to, mostPoints, switches }: Following): string {
  return `follow ${stateId} --along ${name}=${from}:${to} --points ${mostPoints}${switches ? ` --switch ${switches}` : ''}`;
}
