import { planCampaign } from '../input/plan-campaign.ts';
import { compareAligned } from '../landscape/identity/compare.ts';
import type { EngineChoice } from '../model/choices.ts';
import type { JobResult } from '../model/jobs.ts';
import type { HistoryPoint } from '../model/outcomes.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Field } from '../model/problem.ts';
import { openEngine } from '../ritz/engines/select.ts';
import { sampleNetwork } from '../ritz/readout.ts';
import type { Executor } from '../worker/executor.ts';
import { loneStart } from '../worker/lone-start.ts';
import { hasShape, type PaperState, SCOUTING, type Training, type Trial } from './paper.ts';

/** A scout this near its refined field has the same pattern. */
const SAME_PATTERN = 0.5;

/** A network of the paper's size, judged against the state that it refines into. */
export interface NetworkResult extends Pick<PaperState, 'label' | 'paperEnergy' | 'paperL2' | 'paperLInfinity'> {
  found: boolean;
  energy?: number;
  relativeError?: number;
  l2?: number;
  lInfinity?: number;
  adamSteps?: number;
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
    private readonly note: (text: string) => void,
  ) {}

  async run(trial: Trial): Promise<NetworkResult[]> {
    const results = new Map<PaperState, NetworkResult[]>();
    const claimed = new Set<PaperState>();
    let nextSeed = 0;
    const scout = async (): Promise<void> => {
      while (claimed.size < trial.states.length && nextSeed < trial.seeds) {
        const index = nextSeed++;
        const { outcome, training } = await this.train(this.plan(trial, SCOUTING), index);
        if (outcome.kind !== 'landed' || !(Number(training?.report?.distance) < SAME_PATTERN)) continue;
        const wanted = trial.states.find(
          (state) => !claimed.has(state) && hasShape(outcome.landing.summary.topology, state),
        );
        if (!wanted) continue;
        claimed.add(wanted);
        this.note(`  ${wanted.label}: training from start ${index}`);
        const first = await this.judge(trial, this.options.full ? {} : trial.quick, wanted, index);
        const second =
          first &&
          trial.longer &&
          (await this.judge(trial, trial.longer, { ...wanted, label: `${wanted.label}, longer` }, index));
        if (first) results.set(wanted, second ? [first, second] : [first]);
        if (!first || (trial.longer && !second)) claimed.delete(wanted);
      }
    };
    await Promise.all(Array.from({ length: Math.min(this.executor.slots, trial.states.length) }, scout));
    return trial.states.flatMap((state) => results.get(state) ?? [{ ...paperSide(state), found: false }]);
  }

  private plan({ input }: Trial, training: Training): CampaignPlan {
    return planCampaign({ ...input, training, engine: this.options.engine });
  }

  private train(plan: CampaignPlan, runIndex: number): Promise<JobResult> {
    return this.executor.run(loneStart(plan, this.options.seed, runIndex), new AbortController().signal);
  }

  /** Nothing if this training led elsewhere than its scout did. */
  private async judge(
    trial: Trial,
    schedule: Training,
    wanted: PaperState,
    index: number,
  ): Promise<NetworkResult | undefined> {
    const plan = this.plan(trial, schedule);
    const { outcome, training, seconds } = await this.train(plan, index);
    if (outcome.kind !== 'landed' || !training?.network || !training.report) return undefined;
    const { field, summary } = outcome.landing;
    if (!hasShape(summary.topology, wanted)) return undefined;
    const trained = await sampleNetwork(await openEngine('auto'), training.network, field.shape);
    const { l2, lInfinity } = compareAligned(plan.problem, field, trained);
    const { energy } = training.report;
    const { points, outerSteps, innerSteps } = plan.settings.training;
    this.figures.set(wanted.label, { trained, history: training.history });
    const relativeError = Math.abs(energy / wanted.referenceEnergy - 1);
    return {
      ...paperSide(wanted),
      found: true,
      energy,
      relativeError,
      l2,
      lInfinity,
      adamSteps: outerSteps * innerSteps,
      points,
      seconds,
    };
  }
}

function paperSide({ label, paperEnergy, paperL2, paperLInfinity }: PaperState): Omit<NetworkResult, 'found'> {
  return { label, paperEnergy, paperL2, paperLInfinity };
}
