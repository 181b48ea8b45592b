import { describeFeatures } from '../model/describe-features.ts';
import type { Job, Training } from '../model/jobs.ts';
import type { Network } from '../model/network.ts';
import { type ReducedField, wallsOf } from '../model/problem.ts';
import type { FeatureSettings } from '../model/settings.ts';
import { gridFor, startingProblem } from '../regimes/choose.ts';
import type { Engine } from '../ritz/engines/engine.ts';
import { openEngine } from '../ritz/engines/select.ts';
import { startingNetwork } from '../ritz/network.ts';
import type { Member } from '../ritz/population/population.ts';
import { sampleNetwork, seamJump } from '../ritz/readout.ts';
import { Trainer } from '../ritz/train.ts';

const PROGRESS_INTERVAL_MS = 250;

export type Run = Pick<Job, 'problem' | 'settings' | 'seed'>;
export type OnProgress = (share: number) => void;

/** A network as training left it, in the reduced variable. */
export interface Learned {
  network: Network;
  divergence?: string;
  training: Training;
  seconds: number;
}

/** In the reduced variable. */
type Readout = { divergence: string } | { network: Network; field: ReducedField; seamJump: number };
export type Trained = Readout & { training: Training; seconds: number };

export function throttled(onProgress: OnProgress): OnProgress {
  let reportedAt = performance.now();
  return (share: number): void => {
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    onProgress(share);
  };
}

/** The box that a run starts in, the feature map that it draws, and its untrained network. */
export function startOf({ problem: given, settings, seed }: Run): Member & { features: FeatureSettings } {
  const problem = startingProblem(given, settings, seed);
  return { problem, seed, ...startingNetwork(problem, settings, seed) };
}

export async function trainAlone(
  engine: Engine,
  job: Run,
  onProgress?: OnProgress,
  hasHistory?: boolean,
): Promise<Learned> {
  const started = performance.now();
  const { problem, seed, features, network } = startOf(job);
  const trainer = new Trainer(engine, network, problem, job.settings.training, seed, hasHistory);
  const { history, divergence } = await trainer.train(onProgress && throttled(onProgress));
  onProgress?.(1);
  const training = { features: describeFeatures(features), engine: engine.name, history };
  return { network, divergence, training, seconds: (performance.now() - started) / 1000 };
}

/** Samples the network on the job's grid. */
export async function readOut(engine: Engine, job: Job, learned: Learned): Promise<Trained> {
  const { network, divergence, training, seconds } = learned;
  if (divergence) return { divergence, training, seconds };
  const problem = startingProblem(job.problem, job.settings, job.seed);
  const started = performance.now();
  const walls = wallsOf(problem);
  const field = await sampleNetwork(engine, network, gridFor(problem, job.settings), walls);
  const jump = await seamJump(engine, network, walls);
  return { network, field, seamJump: jump, training, seconds: seconds + (performance.now() - started) / 1000 };
}

/** The part of a `start` job that needs an engine. */
export async function trainNetwork(job: Job, onProgress?: OnProgress, hasHistory?: boolean): Promise<Trained> {
  const engine = await openEngine(job.settings.engine);
  return readOut(engine, job, await trainAlone(engine, job, onProgress, hasHistory));
}
