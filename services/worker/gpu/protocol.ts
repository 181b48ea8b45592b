import type { GpuChoice } from '../../model/choices.ts';
import type { Job } from '../../model/jobs.ts';
import type { Adapter } from '../../ritz/engines/webgpu.ts';
import type { StepTime, StepTrial } from '../../ritz/time-step.ts';
import type { Trained } from '../train-network.ts';

export interface Device extends Adapter {
  engine: GpuChoice;
  /** Set for the device's process, before any library loads. */
  environment?: Record<string, string>;
}

export type Request =
  | { kind: 'adapter' }
  | { kind: 'check'; device: Device }
  | { kind: 'time'; device: Device; trial: StepTrial }
  | { kind: 'train'; device: Device; job: Job };

export interface Answers {
  adapter: Adapter;
  check: { gradientError: number };
  time: StepTime;
  train: Trained;
}

/** A child serves one request at a time: any number of `progress` replies, then one of the others. */
export type Reply =
  | { kind: 'progress'; share: number }
  | { kind: 'answer'; answer: Answers[keyof Answers] }
  | { kind: 'error'; message: string; isUnavailable: boolean };
