import type { Change } from '../../../db/operations/advance-runs.ts';
import type { PendingRun } from '../../../db/operations/read-work.ts';
import type { StateIndex } from '../../landscape/identity/state-index.ts';
import type { Landing, Summary } from '../../model/outcomes.ts';
import type { Field } from '../../model/problem.ts';
import type { RunSettings } from '../../model/settings.ts';
import { STARTS } from '../../model/start.ts';
import type { Stop } from '../../model/trail.ts';

/** A pending run, as the coordinator holds it. What the database lacks of this can be made again. */
export interface OpenRun extends PendingRun {
  /** The states of its problem. */
  known: StateIndex;
  /** Where it has come to rest. The field is here only while memory allows. */
  landing?: { summary: Summary; field?: Field };
  /** The landing is none of the first so many states. */
  ruledOut: number;
  /** What a worker has found beyond the landing, which counts only if no earlier run founds the landing's state. */
  ahead: Stop[];
  /** Not written yet. */
  change?: Change;
  /** The workers that it has crashed on. */
  crashes?: string[];
  /** After a crash, it waits until then. */
  notBefore?: number;
  /** It was in a bundle that came back untried, and may be what killed that bundle's workers. */
  travelsAlone?: boolean;
}

export function heldBytesOf({ landing, ahead }: OpenRun): number {
  const fields = [landing, ...ahead.map((stop) => (stop as { landing?: Landing }).landing)];
  return fields.reduce((bytes, each) => bytes + (each?.field?.values.byteLength ?? 0), 0);
}

/** How many saddles the run may leave. */
export function maxDescentsOf({ start }: OpenRun, { refine }: RunSettings): number {
  return STARTS[start.kind].leavesSaddles ? refine.maxDescents : 0;
}
