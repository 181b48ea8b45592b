import { differenceNorms } from '../field/statistics.ts';
import { unitsOf } from '../functional/reduced.ts';
import type { HistoryPoint } from '../model/outcomes.ts';
import { type Problem, volumeOf } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import type { Evaluator, ReadValues } from './engines/engine.ts';
import { Sobol } from './sobol.ts';

const ERROR_PROBES = 128;

type Losses = Omit<HistoryPoint, 'error'>;

/**
 * A run's records. A record's error is how far its step moved the field at fixed probes. Those values
 * stay on the device until training ends, so that a recorded step reads back no more than any other.
 */
export class History {
  private readonly probes: Float64Array;
  private readonly records: Losses[] = [];
  /** Two for each record: the field before its step, and after. */
  private readonly unread: ReadValues[] = [];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly problem: Problem,
    seed: number,
  ) {
    this.probes = new Float64Array(problem.dim * ERROR_PROBES);
    new Sobol(problem.dim, new Random(seed, 'probes')).fill(this.probes, ERROR_PROBES);
  }

  async record(losses: Losses, weightsBefore: Float64Array, weightsAfter: Float64Array): Promise<void> {
    for (const weights of [weightsBefore, weightsAfter]) this.unread.push(await this.probe(weights));
    this.records.push(losses);
  }

  /** Hands over the records whose field was finite. */
  async read(): Promise<HistoryPoint[]> {
    const fields = await Promise.all(this.unread.splice(0).map((read) => read()));
    const scale = unitsOf(this.problem).field * Math.sqrt(volumeOf(this.problem));
    return this.records
      .splice(0)
      .map((losses, at) => ({ ...losses, error: scale * differenceNorms(fields[2 * at], fields[2 * at + 1]).l2 }))
      .filter(({ error }) => Number.isFinite(error));
  }

  /** Frees what a failed run left on the device. */
  async release(): Promise<void> {
    await Promise.allSettled(this.unread.splice(0).map((read) => read()));
  }

  private async probe(weights: Float64Array): Promise<ReadValues> {
    if (this.evaluator.valuesForLater) return this.evaluator.valuesForLater(weights, this.probes);
    const values = await this.evaluator.values(weights, this.probes);
    return async () => values;
  }
}
