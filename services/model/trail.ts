// What travels between a coordinator and its workers: bundles of runs out, and the trail of each back.

import { type JobKey, jobName, parseJobName, type Task, type Training } from './jobs.ts';
import type { Alignment, Certificate, InputReport, Landing, Summary } from './outcomes.ts';
import type { Field, Problem } from './problem.ts';
import type { RunSettings } from './settings.ts';
import type { Topology } from './topology.ts';

/** `count` runs of consecutive indexes, all at the key's step. */
export interface Span {
  key: JobKey;
  count: number;
}

/** How far a worker follows a run by itself. */
export interface Pursuit {
  problemId: string;
  /** Changes whenever states may have gone from the catalog, so that no older copy of it is used. */
  edition: string;
  /** The saddles that the run has left so far. */
  descents: number;
  /** Certify a landing that matches nothing, and go on, without waiting to hear that it is new. */
  isEager: boolean;
  /** A trail stops once its fields hold this much. */
  mostBytes: number;
}

export interface Bundle extends Span, Omit<Pursuit, 'problemId'> {
  /** The campaign's. */
  seed: number;
  settings: RunSettings;
  /** Only `start` is shared by several runs. */
  task: Task;
  problems: { id: string; problem: Problem }[];
  /** For each run, its place in `problems`. */
  places: number[];
}

/** What matching needs to know of a catalogued state, short of its field. */
export interface KnownState {
  id: string;
  summary: Pick<Summary, 'energy' | 'residual' | 'gridError' | 'signature' | 'energyError'> & {
    topology: Pick<Topology, 'area' | 'hasJunctions'>;
  };
  certificate: Pick<Certificate, 'stability' | 'noise' | 'softModes' | 'eigenvalues'>;
}

/** A problem's first `count` states, in order of discovery. The id shows whether they are still the same ones. */
export interface Bookmark {
  count: number;
  lastId?: string;
}

/** A page of a problem's states, starting at place `from`. */
export interface StatePage {
  from: number;
  states: KnownState[];
  hasMore: boolean;
}

/** Where a worker gets the catalog's states. */
export interface StateSource {
  /** Those after the bookmark, or if it no longer holds, those from the start. */
  statesAfter(problemId: string, bookmark: Bookmark): Promise<StatePage>;
  fieldOf(stateId: string): Promise<Field | undefined>;
}

/** How a run's own field lay against a state's. */
export interface Fit {
  /** A crystal has no alignment, and no distance from another member of its family. */
  distance?: number;
  alignment?: Alignment;
  energy: number;
  residual: number;
  /** The name of the run's field. */
  orientation: string;
}

/** A place where a run came to rest. Only a field that matched nothing is sent. */
export type Rest =
  | { kind: 'known'; stateId: string; fit: Fit }
  | { kind: 'landed'; landing: Landing; ruledOut: Bookmark }
  /** The last landing, polished, certified and posed as the catalog would keep it. */
  | { kind: 'certified'; landing: Required<Landing>; fit: Fit; ruledOut: Bookmark }
  | { kind: 'unconverged' | 'failed'; reason: string; energy?: number; residual?: number };

export type Stop = Rest & { refineSteps: number; seconds: number };

export interface Trail {
  runIndex: number;
  /** After a landing comes its certifying, and after a saddle the descent from it. */
  stops: Stop[];
  /** It has no history or network if they are cheaper to make again than to keep. */
  training?: Training;
  input?: InputReport;
  tops?: number;
}

/** The answer to a bundle. A run that it does not mention was not tried. */
export interface Report extends Span {
  workerId: string;
  trails: Trail[];
  /** Runs that took their thread or process down, which may be no fault of theirs. */
  crashes: { runIndex: number; reason: string }[];
  /** Set if so many runs have crashed here that the fault must be the worker's. */
  isUnfit?: boolean;
}

export function failedTrail(runIndex: number, reason: string): Trail {
  return {
    runIndex,
    stops: [{ kind: 'failed', reason: Buffer.from(reason.slice(0, 1000)).toString(), refineSteps: 0, seconds: 0 }],
  };
}

export function fieldBytesIn(stops: readonly Stop[]): number {
  return stops.reduce((bytes, stop) => bytes + ('landing' in stop ? stop.landing.field.values.byteLength : 0), 0);
}

export function indexesIn({ key, count }: Span): number[] {
  return Array.from({ length: count }, (_, place) => key.runIndex + place);
}

/** Ids and counts only, so it is safe in a NATS subject. */
export function spanName({ key, count }: Span): string {
  return count === 1 ? jobName(key) : `${jobName(key)}.${count}`;
}

export const MAX_BUNDLE = 512;

export function parseSpanName(name: string): Span | undefined {
  const parts = name.split('.');
  const key = parseJobName(parts.slice(0, 3).join('.'));
  const span = key && { key, count: Number(parts[3] ?? 1) };
  return span && span.count >= 1 && span.count <= MAX_BUNDLE && spanName(span) === name ? span : undefined;
}
