import { availableParallelism, totalmem } from 'node:os';
import { finestProblem, gridFor } from '../functional/grid.ts';
import { peakBytes } from '../model/grid.ts';
import type { CampaignPlan } from '../model/plan.ts';

/** The machine's memory, or its container's if that is less. */
export function memoryBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/** One thread for each core, unless memory holds fewer of the campaign's runs. */
export function defaultThreads(plan?: Pick<CampaignPlan, 'problem' | 'scope' | 'settings'>): number {
  const fitting = plan
    ? Math.floor(memoryBytes() / peakBytes(gridFor(finestProblem(plan), plan.settings)))
    : Number.POSITIVE_INFINITY;
  return Math.max(1, Math.min(availableParallelism(), fitting));
}
