import { describeFeatures } from '../../model/describe-features.ts';
import type { Job } from '../../model/jobs.ts';
import type { Engine } from '../../ritz/engines/engine.ts';
import { membersIn } from '../../ritz/population/footprint.ts';
import { trainPopulation } from '../../ritz/population/train.ts';
import { type Learned, type OnProgress, startOf, throttled, trainAlone } from '../train-network.ts';
import { footprintOfRun } from './batches.ts';

/** Trains what `nextBatch` took. Each job is charged the whole batch's time, which is how long it held its slot. */
export async function trainBatch(
  engine: Engine,
  jobs: Job[],
  memoryBytes: number,
  onProgress: OnProgress,
): Promise<Learned[]> {
  const [first] = jobs;
  if (membersIn(memoryBytes, footprintOfRun(first)) === 0) return [await trainAlone(engine, first, onProgress)];
  const started = performance.now();
  const members = jobs.map(startOf);
  const results = await trainPopulation(engine, members, first.settings.training, throttled(onProgress));
  onProgress(1);
  const seconds = (performance.now() - started) / 1000;
  return members.map(({ network, features }, at) => {
    const { history, divergence } = results[at];
    const training = { features: describeFeatures(features), engine: engine.name, history };
    return { network, divergence, training, seconds };
  });
}
