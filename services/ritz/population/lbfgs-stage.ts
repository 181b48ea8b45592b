import * as tf from '@tensorflow/tfjs-core';
import { differenceNorms } from '../../field/statistics.ts';
import type { TrainingSettings } from '../../model/settings.ts';
import { minimize } from '../../optimize/lbfgs.ts';
import { FLOAT32_PRECISION } from '../engines/engine.ts';
import { ERROR_PROBES } from '../history.ts';
import * as rules from '../training-rules.ts';
import type { Account } from './account.ts';
import { inLockStep } from './lock-step.ts';
import { PopulationLoss } from './loss.ts';
import type { Population } from './population.ts';

/**
 * A line search branches on values, so each member's L-BFGS runs on the host. They try their steps together: one batch
 * and one read-back for each trial, until the member that needs the most trials is done.
 */
export async function runLbfgs(
  population: Population,
  settings: TrainingSettings,
  accounts: Account[],
  onStep: (step: number) => void,
): Promise<void> {
  const { store, members } = population;
  const adamSteps = rules.adamStepsOf(settings);
  const loss = new PopulationLoss(population, settings, rules.lbfgsPointsOf(settings), 'lbfgs points');
  const positions = store.keep(tf.tidy(loss.nextPositions));
  const multipliers = store.numbers((member) => accounts[member].constraint.multiplier);
  const penalty = settings.lbfgsPenalty ?? accounts[0].constraint.penalty;
  let furthest = 0;

  const tryAll = (): Promise<Float32Array[]> =>
    store.read(() => {
      const weights = population.uploadWeights();
      const { energy, violation, gradient } = loss.evaluate(weights, positions, multipliers, penalty);
      return [energy, violation, population.probe(weights), gradient];
    });

  const search = async (member: number, ask: () => Promise<Float32Array[]>): Promise<void> => {
    const account = accounts[member];
    if (account.divergence) return;
    account.constraint.penalty = penalty;
    // A step always ends on its last trial, so the probes of that trial are those of the step.
    let before: Float64Array | undefined;
    let latest = new Float64Array(0);
    const evaluate = async (_: Float64Array, gradient: Float64Array): Promise<number> => {
      const row = (await ask())[member];
      latest = new Float64Array(row.subarray(2, 2 + ERROR_PROBES));
      before ??= latest;
      population.unpad(member, row.subarray(2 + ERROR_PROBES), gradient);
      return account.note(row[0], row[1]);
    };
    await minimize({ evaluate, precision: 10 * FLOAT32_PRECISION }, members[member].network.weights, {
      ...rules.lbfgsLimits(settings),
      afterStep(step: number): void {
        if (before && rules.isLbfgsRecorded(settings, step))
          account.record(adamSteps + step, 'lbfgs', differenceNorms(before, latest).l2);
        before = latest;
        furthest = Math.max(furthest, step);
        onStep(adamSteps + furthest);
      },
    });
  };
  await inLockStep<Float32Array[]>(
    members.map((_, member) => (ask) => search(member, ask)),
    tryAll,
  );
}
