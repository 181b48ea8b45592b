// One training step written out for a peer, and the check that the peer's answer is ours.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { differenceNorms } from '../services/field/statistics.ts';
import { reduce } from '../services/functional/reduced.ts';
import { Random } from '../services/model/random.ts';
import { openEngine } from '../services/ritz/engines/select.ts';
import { lagrangian } from '../services/ritz/lagrangian.ts';
import { lossFor } from '../services/ritz/losses.ts';
import { type StepSize, timedRun } from '../services/ritz/time-step.ts';
import { scratchFolder } from '../test/support/processes.ts';

/** Relative. Both sides round to float32, and the activation's singular curvature magnifies that in the gradient. */
const MOST_GAPS = { loss: 1e-5, gradient: 1e-3 };

export interface Answer {
  loss: number;
  gradient: ArrayLike<number>;
}

export interface Trial extends Answer {
  file: string;
}

export async function writeTrial(size: StepSize): Promise<Trial> {
  const { problem, settings, network } = timedRun(size);
  const { architecture, weights } = network;
  const { mass, gradientCoefficient } = reduce(problem);
  const constraint = { mass, multiplier: 0, penalty: settings.training.penalty, boundaryWeight: 0 };
  const evaluator = (await openEngine('auto')).evaluator(architecture);
  const loss = lossFor(evaluator, architecture, problem, settings.training, new Random(1, 'bench'));
  const [batch, gradient] = [loss.nextBatch(), new Float64Array(weights.length)];
  const terms = await loss.lossGradient(weights, batch, [constraint], gradient);
  const file = join(scratchFolder(), 'trial.json');
  const arrays = { weights: Array.from(weights), points: Array.from(batch.points) };
  writeFileSync(file, JSON.stringify({ ...architecture, ...constraint, gradientCoefficient, ...arrays }));
  return { file, loss: lagrangian(terms, [constraint]), gradient };
}

/** Throws unless the two agree. Returns the relative gap between their gradients. */
export function checkAnswer(peer: string, ours: Answer, theirs: Answer): number {
  const [own, other] = [ours, theirs].map(({ gradient }) => Float64Array.from(gradient));
  const loss = Math.abs(theirs.loss / ours.loss - 1);
  const gradient = differenceNorms(own, other).l2 / differenceNorms(own, new Float64Array(own.length)).l2;
  if (!(own.length === other.length && loss <= MOST_GAPS.loss && gradient <= MOST_GAPS.gradient))
    throw new Error(
      `${peer} takes another step than ours: its loss is off by ${loss}, and its gradient by ${gradient}.`,
    );
  return gradient;
}
