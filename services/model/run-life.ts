// The stages that a run goes through. Workers follow them, and the coordinator checks and records them, by this one rule.

import type { Task } from './jobs.ts';
import type { Field } from './problem.ts';
import type { Rest, Trail } from './trail.ts';

/** What a pending run is owed: a job that starts, relaxes or descends, or for `match`, a verdict on where it has landed. */
export type Stage = 'start' | 'relax' | 'match' | 'descend';

export interface Life {
  stage: Stage | 'ended';
  /** The saddles that it has left so far. */
  descents: number;
}

export interface LifeEvent {
  kind: Rest['kind'];
  /** Whether the state that it is on, known or just certified, is a saddle. */
  isSaddle?: boolean;
}

/** Nothing if the event cannot happen at that stage. */
export function next({ stage, descents }: Life, event: LifeEvent, maxDescents: number): Life | undefined {
  if (stage === 'ended' || event.kind === (stage === 'match' ? 'landed' : 'certified')) return undefined;
  if (event.kind === 'landed') return { stage: 'match', descents };
  const goesOn = event.isSaddle && descents < maxDescents;
  return goesOn ? { stage: 'descend', descents: descents + 1 } : { stage: 'ended', descents };
}

/** The job that a run is owed once it has landed on this field. */
export function taskFrom(field: Field, { stage, descents }: Life): Task {
  return stage === 'match' ? { kind: 'certify', field } : { kind: 'descend', field, descents };
}

export function failedTrail(runIndex: number, reason: string): Trail {
  return {
    runIndex,
    stops: [{ kind: 'failed', reason: Buffer.from(reason.slice(0, 1000)).toString(), refineSteps: 0, seconds: 0 }],
  };
}
