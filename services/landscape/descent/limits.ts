import { defaultTolerance } from '../../functional/reduced.ts';
import type { Job } from '../../model/jobs.ts';
import type { Limits } from './relax.ts';
export function limitsOf({ problem, settings }: Pick<Job, 'problem' | 'settings'>): Limits {
  return { tolerance: settings.refine.tolerance ?? defaultTolerance(problem), maxSteps: settings.refine.maxSteps };
}
