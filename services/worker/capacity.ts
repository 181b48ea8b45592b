import { availableParallelism, totalmem } from 'node:os';
import { finestProblem } from '../functional/grid.ts';
import { InputError } from '../model/errors.ts';
import type { Job } from '../model/jobs.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { gridBytes, runBytes } from '../regimes/memory.ts';
import { type Grant, readGrant } from './grant.ts';

/** Less is a number whose unit was forgotten. */
const LEAST_BYTES = 2 ** 20;

let grant: Grant | undefined;

function granted(): Grant {
  grant ??= readGrant();
  return grant;
}

/** Bytes, from a size such as 512M or 8G. Units are powers of 1,024, as in Slurm and Docker. `source` is for the error. */
export function parseMemory(text: string, source: string = '--memory'): number {
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?$/.exec(text.trim().toUpperCase()) ?? [];
  const bytes = Math.floor(Number(number) * 1024 ** ['', 'K', 'M', 'G', 'T'].indexOf(unit));
  if (Number.isFinite(bytes) && bytes >= LEAST_BYTES) return bytes;
  throw new InputError(`${source}: "${text}" is not a size of 1M or more. Write it like 512M or 8G.`);
}

/** RITZSCAPE_MEMORY, or else the machine's memory, or what this process is granted if that is less. */
export function memoryBytes(): number {
  const override = process.env.RITZSCAPE_MEMORY;
  if (override) return parseMemory(override, 'RITZSCAPE_MEMORY');
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY, granted().bytes);
}

/** The cores that this process may use. A part of one counts, or that part would go unused. */
export function coreCount(): number {
  return Math.min(availableParallelism(), Math.ceil(granted().cores));
}

/** The most that a job holds. A field that it is given may be finer than its own grid. */
export function jobBytes({ problem, settings, task }: Job): number {
  const isOnGivenGrid = 'field' in task && task.kind !== 'relax';
  return Math.max(runBytes(problem, settings), isOnGivenGrid ? gridBytes(problem, task.field.shape) : 0);
}

/** One thread for each core, unless memory holds fewer of the campaign's runs. */
export function defaultThreads(plan?: Pick<CampaignPlan, 'problem' | 'scope' | 'settings'>): number {
  const fitting = plan
    ? Math.floor(memoryBytes() / runBytes(finestProblem(plan), plan.settings))
    : Number.POSITIVE_INFINITY;
  return Math.max(1, Math.min(coreCount(), fitting));
}

/** A worker with a GPU takes many more runs of the campaigns that it trains there than of any other. */
export interface Batching {
  threads: number;
  /** By the id of each such campaign. */
  slots: Record<string, number>;
}

export function slotsOf({ threads, slots }: Batching, campaignId: string): number {
  return slots[campaignId] ?? threads;
}
