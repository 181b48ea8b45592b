import type { Network } from './network.ts';
import type { HistoryPoint, InputReport, Landing, NetworkReport } from './outcomes.ts';
import type { Field, Problem } from './problem.ts';
import type { RunSettings } from './settings.ts';
import type { Search } from './transitions.ts';

/** A run has one job at a time. `step` counts them, so a repeated or late result is recognized. */
export interface JobKey {
  campaignId: string;
  runIndex: number;
  step: number;
}

export type Task =
  | { kind: 'start' } /** From a given field. With `staysIfStationary`, a saddle is judged where it stands. */
  | { kind: 'relax'; field: Field; staysIfStationary: boolean }
  /** From a state's field, and perhaps to another's. */
  | { kind: 'search'; search: Exclude<Search, { kind: 'uniform' }>; field: Field; target?: Field }
  | { kind: 'certify'; field: Field }
  | { kind: 'descend'; field: Field; descents: number };

export interface Job {
  key: JobKey;
  problem: Problem;
  settings: RunSettings;
  seed: number;
  task: Task;
}

export interface Training {
  features: string;
  engine: string;
  history: HistoryPoint[];
  /** Absent if training diverged. */
  network?: Network;
  report?: NetworkReport;
}

export type JobOutcome =
  | { kind: 'landed'; landing: Landing }
  | { kind: 'unconverged'; reason: string; energy?: number; residual?: number }
  | { kind: 'failed'; reason: string };

export interface JobResult {
  key: JobKey;
  outcome: JobOutcome;
  training?: Training;
  input?: InputReport;
  /** How many tops a search's path had. */
  tops?: number;
  refineSteps: number;
  seconds: number;
}

export function runId(campaignId: string, runIndex: number): string {
  return `${campaignId}-${runIndex}`;
}

export function parseRunId(id: string): { campaignId: string; index: number } | undefined {
  const parts = /^(c-[0-9a-f]+)-(\d{1,9})$/.exec(id);
  return parts ? { campaignId: parts[1], index: Number(parts[2]) } : undefined;
}

/** Ids and counts only, so it is safe in a NATS subject. */
export function jobName({ campaignId, runIndex, step }: JobKey): string {
  return `${campaignId}.${runIndex}.${step}`;
}

export function parseJobName(name: string): JobKey | undefined {
  const parts = /^(c-[0-9a-f]{1,32})\.(\d{1,9})\.(\d{1,9})$/.exec(name);
  return parts ? { campaignId: parts[1], runIndex: Number(parts[2]), step: Number(parts[3]) } : undefined;
}
