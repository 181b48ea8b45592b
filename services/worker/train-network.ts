import { gridFor } from '../functional/grid.ts';
import { startingProblem } from '../landscape/crystal/starting-box.ts';
import { describeFeatures } from '../model/describe-features.ts';
import type { Job, Training } from '../model/jobs.ts';
import type { Network } from '../model/network.ts';
import { type Field, wallsOf } from '../model/problem.ts';
import type { Engine } from '../ritz/engines/engine.ts';
import { startingNetwork } from '../ritz/network.ts';
import { sampleNetwork, seamJump } from '../ritz/readout.ts';
import { Trainer } from '../ritz/train.ts';

const PROGRESS_INTERVAL_MS = 250;

export type OnProgress = (share: number) => void;

/** In the reduced variable. */
type Readout = { divergence: string } | { network: Network; field: Field; seamJump: number };
export type Trained = Readout & { training: Training; seconds: number };

function throttled(onProgress: OnProgress): OnProgress {
  let reportedAt = performance.now();
  return (share: number): void => {
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    onProgress(share);
  };
}

/** The part of a `start` job that needs an engine. */
export async function trainNetwork(engine: Engine, job: Job, onProgress?: OnProgress): Promise<Trained> {
  const { settings, seed } = job;
  const problem = startingProblem(job.problem, settings, seed);
  const started = performance.now();
  const { features, network } = startingNetwork(problem, settings, seed);
  const trainer = new Trainer(engine, network, problem, settings.training, seed);
  const { history, divergence } = await trainer.train(onProgress && throttled(onProgress));
  onProgress?.(1);
  const walls = wallsOf(problem);
  const readout: Readout = divergence
    ? { divergence }
    : {
        network,
        field: await sampleNetwork(engine, network, gridFor(problem, settings), walls),
        seamJump: await seamJump(engine, network, walls),
      };
  const training = { features: describeFeatures(features), engine: engine.name, history };
  return { ...readout, training, seconds: (performance.now() - started) / 1000 };
}
