import type { GpuChoice } from '../../model/choices.ts';
import type { Job } from '../../model/jobs.ts';
import type { Adapter } from '../../ritz/engines/webgpu.ts';
import type { StepTime } from '../../ritz/time-step.ts';
import type { Trial } from '../time-runs.ts';
import type { Learned } from '../train-network.ts';

export interface Device extends Adapter {
  engine: GpuChoice;
  /** Set for the device's process, before any library loads. */
  environment?: Record<string, string>;
}

export type Request =
  | { kind: 'adapter' }
  | { kind: 'check'; device: Device }
  | { kind: 'time'; device: Device; trial: Trial }
  /** Several jobs, or one that fits, train as a population. */
  | { kind: 'train'; device: Device; jobs: Job[] };

export interface Answers {
  adapter: Adapter;
  check: { gradientError: number };
  time: StepTime;
  train: Learned[];
}

/** A child serves one request at a time: any number of `progress` replies, then one of the others. */
export type Reply =
  | { kind: 'progress'; share: number }
  /** A child that `isSpent` must be given no more work. */
  | { kind: 'answer'; answer: Answers[keyof Answers]; isSpent: boolean }
  | { kind: 'error'; message: string; isUnavailable: boolean };
