import { classify } from '../../landscape/classify.ts';
import { compareAligned } from '../../landscape/compare.ts';
import { type CampaignInput, overlay, planCampaign } from '../../model/campaign.ts';
import type { EngineChoice } from '../../model/choices.ts';
import type { JobResult } from '../../model/jobs.ts';
import type { HistoryPoint } from '../../model/outcomes.ts';
import type { Field } from '../../model/problem.ts';
import { runSeed } from '../../model/random.ts';
import { openEngine } from '../../ritz/engines/select.ts';
import { sampleNetwork } from '../../ritz/readout.ts';
import type { Executor } from '../../worker/executor.ts';
import { hasShape, type PaperState, type Trial } from './paper.ts';

/** Seeds are first tried with few points and no L-BFGS, to see which state each is heading for. */
const SCOUTING: CampaignInput = { training: { lbfgsSteps: 0 } };
/** A scout this near its refined field has the same pattern. */
const SAME_PATTERN = 0.5;

/** A network of the paper's size, judged against the state that it refines into. */
export interface NetworkResult extends Pick<PaperState, 'label' | 'paperEnergy' | 'paperL2' | 'paperLInfinity'> {
  found: boolean;
  energy?: number;
  relativeError?: number;
  l2?: number;
  lInfinity?: number;
  points?: number;
  seconds?: number;
}

export interface NetworkFigures {
  trained: Field;
  history: HistoryPoint[];
}

export interface TrialOptions {
  seed: number;
  full?: boolean;
  engine?: EngineChoice;
}

export class Trials {
  readonly figures = new Map<string, NetworkFigures>();

  constructor(
    private readonly executor: Executor,
    private readonly options: TrialOptions,
  ) {}

  async run(trial: Trial): Promise<NetworkResult[]> {
    const results = new Map<PaperState, Promise<NetworkResult | undefined>>();
    let nextSeed = 0;
    const scout = async (): Promise<void> => {
      while (results.size < trial.states.length && nextSeed < trial.seeds) {
        const index = nextSeed++;
        const { outcome, training } = await this.train(trial, overlay(trial.quick, SCOUTING), index);
        if (outcome.kind !== 'landed' || !(Number(training?.report?.distance) < SAME_PATTERN)) continue;
        const wanted = trial.states.find(
          (state) => !results.has(state) && hasShape(outcome.landing.summary.topology, state),
        );
        if (!wanted) continue;
        console.error(`  ${wanted.label}: training the paper's network from seed ${index}`);
        const judged = this.judge(trial, wanted, index);
        results.set(wanted, judged);
        if (!(await judged)) results.delete(wanted);
      }
    };
    await Promise.all(Array.from({ length: this.executor.slots }, scout));
    return Promise.all(
      trial.states.map(async (state) => (await results.get(state)) ?? { ...paperSide(state), found: false }),
    );
  }

  private plan({ preset }: Trial, changes: object): ReturnType<typeof planCampaign> {
    return planCampaign({ ...changes, preset, engine: this.options.engine });
  }

  private train(trial: Trial, changes: object, runIndex: number): Promise<JobResult> {
    const { problem, settings } = this.plan(trial, changes);
    const job = {
      key: { campaignId: 'c-0', runIndex, step: 0 },
      problem,
      settings,
      seed: runSeed(this.options.seed, runIndex),
    };
    return this.executor.run({ ...job, task: { kind: 'start' } }, new AbortController().signal);
  }

  /** Nothing if the whole training led elsewhere than its scout did. */
  private async judge(trial: Trial, wanted: PaperState, index: number): Promise<NetworkResult | undefined> {
    const changes = this.options.full ? trial.full : trial.quick;
    const { outcome, training, seconds } = await this.train(trial, changes, index);
    if (outcome.kind !== 'landed' || !training?.network || !training.report) return undefined;
    const { field, summary } = outcome.landing;
    const trained = await sampleNetwork(await openEngine('auto'), training.network, field.shape);
    if (![summary.topology, classify(trained)].every((topology) => hasShape(topology, wanted))) return undefined;
    const { problem, settings } = this.plan(trial, changes);
    const { l2, lInfinity } = compareAligned(problem, field, trained);
    const { energy } = training.report;
    this.figures.set(wanted.label, { trained, history: training.history });
    return {
      ...paperSide(wanted),
      found: true,
      energy,
      relativeError: Math.abs(energy / wanted.referenceEnergy - 1),
      l2,
      lInfinity,
      points: settings.training.points,
      seconds,
    };
  }
}

function paperSide({ label, paperEnergy, paperL2, paperLInfinity }: PaperState): Omit<NetworkResult, 'found'> {
  return { label, paperEnergy, paperL2, paperLInfinity };
}
