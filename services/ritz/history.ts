import { differenceNorms } from '../field/statistics.ts';
import { energyFromReduced, reduce, unitsOf } from '../functional/reduced.ts';
import { volumeOf } from '../functional/volume.ts';
import type { HistoryPoint } from '../model/outcomes.ts';
import type { Problem } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import type { Evaluator, ReadValues } from './engines/engine.ts';
import { type FieldsEvaluator, forFields, valuesForLater } from './fields.ts';
import { type Constraints, constraintLoss, massErrorOf, type Terms } from './lagrangian.ts';
import { Sobol } from './sobol.ts';

export const ERROR_PROBES = 128;

type Losses = Omit<HistoryPoint, 'error'>;

/** The points at which a run's steps are measured, axis by axis. */
export function probesOf({ domain: { dim } }: Problem, seed: number): Float64Array {
  const probes = new Float64Array(dim * ERROR_PROBES);
  new Sobol(dim, new Random(seed, 'probes')).fill(probes, ERROR_PROBES);
  return probes;
}

/** From a root mean square at the probes to an L2 distance in the user's units. */
export function errorScale(problem: Problem): number {
  return unitsOf(problem).field * Math.sqrt(volumeOf(problem));
}

/** A record's losses, in the user's units. */
export function lossesOf(problem: Problem, terms: Terms, constraints: Constraints): Omit<Losses, 'step' | 'optimizer'> {
  const { unit, half } = reduce(problem);
  return {
    energy: energyFromReduced(problem, volumeOf(problem) * terms.energy),
    massLoss: unit * constraintLoss(terms, constraints),
    massError: massErrorOf(problem, terms.means),
    boundaryLoss: half ** 2 * terms.boundary,
  };
}

/**
 * A run's records. A record's error is how far its step moved the field at fixed probes. Those values
 * stay on the device until training ends, so that a recorded step reads back no more than any other.
 */
export class History {
  private readonly evaluator: FieldsEvaluator;
  private readonly probes: Float64Array;
  private readonly records: Losses[] = [];
  /** Two for each record: the field before its step, and after. */
  private readonly unread: ReadValues[] = [];

  constructor(
    evaluator: Evaluator,
    private readonly problem: Problem,
    seed: number,
  ) {
    this.evaluator = forFields(evaluator, problem.fields.length);
    this.probes = probesOf(problem, seed);
  }

  async record(losses: Losses, weightsBefore: Float64Array, weightsAfter: Float64Array): Promise<void> {
    for (const weights of [weightsBefore, weightsAfter])
      this.unread.push(await valuesForLater(this.evaluator, weights, this.probes));
    this.records.push(losses);
  }

  /** Hands over the records whose field was finite. */
  async read(): Promise<HistoryPoint[]> {
    const fields = await Promise.all(this.unread.splice(0).map((read) => read()));
    const scale = errorScale(this.problem);
    return this.records
      .splice(0)
      .map((losses, at) => ({ ...losses, error: scale * differenceNorms(fields[2 * at], fields[2 * at + 1]).l2 }))
      .filter(({ error }) => Number.isFinite(error));
  }

  /** Frees what a failed run left on the device. */
  async release(): Promise<void> {
    await Promise.allSettled(this.unread.splice(0).map((read) => read()));
  }
}
