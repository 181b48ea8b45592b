// Times training at a campaign's own size, as the engine would do it: in a population on a GPU, and else one by one.
import { setImmediate as turn } from 'node:timers/promises';
import type { Engine } from '../ritz/engines/engine.ts';
import { MOST_MEMBERS, membersIn } from '../ritz/population/footprint.ts';
import { type StepTime, type StepTrial, timeStep } from '../ritz/time-step.ts';
import { Trainer } from '../ritz/train.ts';
import { footprintOfRun, nextBatch } from './gpu/batches.ts';
import { type Run, startOf } from './train-network.ts';

/** Runs draw different feature maps, so this many take turns where they train alone. */
const SAMPLED_RUNS = 8;
/** A population's steps are timed in rounds of this many, since only a read-back shows that they are done. */
const ROUND_STEPS = 4;

export interface RunsTrial extends Omit<Run, 'seed'> {
  seconds: number;
  /** How many there are to train. */
  runs: number;
}

export type Trial = StepTrial | RunsTrial;

/** The mean time of one network's step. `round` says how many it took; its first call only warms up. */
async function timeRounds(seconds: number, round: () => Promise<number>): Promise<StepTime> {
  await round();
  const started = performance.now();
  let steps = 0;
  do {
    // This may be the thread that sends heartbeats.
    await turn();
    steps += await round();
  } while (performance.now() - started < 1000 * seconds);
  return { msPerStep: (performance.now() - started) / steps, steps };
}

function timeAlone(engine: Engine, runs: Run[], { settings: { training }, seconds }: RunsTrial): Promise<StepTime> {
  const trainers = runs
    .slice(0, SAMPLED_RUNS)
    .map(startOf)
    .map(({ network, problem, seed }) => new Trainer(engine, network, problem, training, seed));
  let turns = 0;
  return timeRounds(seconds, async () => {
    await trainers[turns++ % trainers.length].adamStep(training.learningRate);
    return 1;
  });
}

async function timeTogether(
  engine: Engine,
  runs: Run[],
  { settings: { training }, seconds }: RunsTrial,
): Promise<StepTime> {
  // These load TensorFlow.js, which a process on the native engine does without.
  const { Population } = await import('../ritz/population/population.ts');
  const { AdamStage } = await import('../ritz/population/adam-stage.ts');
  return Population.on(engine, runs.map(startOf), (population) => {
    const adam = new AdamStage(population, training, []);
    return timeRounds(seconds, async () => {
      for (let step = 0; step < ROUND_STEPS; step++) adam.step(false);
      await adam.readBack();
      return ROUND_STEPS * runs.length;
    });
  });
}

/** `deviceBytes` is given for a GPU. */
export async function timeTrial(engine: Engine, trial: Trial, deviceBytes: number = 0): Promise<StepTime> {
  if (!('runs' in trial)) return timeStep(engine, trial);
  const { problem, settings } = trial;
  const runs = Array.from({ length: Math.min(trial.runs, MOST_MEMBERS) }, (_, seed) => ({ problem, settings, seed }));
  const batchable = runs
    .map((run) => ({ ...run, footprint: footprintOfRun(run) }))
    .filter(({ footprint }) => membersIn(deviceBytes, footprint) > 0);
  if (2 * batchable.length <= runs.length) return timeAlone(engine, runs, trial);
  return timeTogether(engine, nextBatch(batchable, deviceBytes, 1).taken, trial);
}
