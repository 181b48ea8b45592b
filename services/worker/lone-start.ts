import type { Job } from '../model/jobs.ts';
import { runSeed } from '../model/random.ts';

/** The first job that a campaign with this seed would give a run, for use outside any campaign. */
export function loneStart(
  { problem, settings }: Pick<Job, 'problem' | 'settings'>,
  seed: number,
  runIndex: number,
): Job {
  const key = { campaignId: 'c-0', runIndex, step: 0 };
  return { key, problem, settings, seed: runSeed(seed, runIndex), task: { kind: 'start' } };
}
