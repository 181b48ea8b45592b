import { DEFAULT_FUNCTIONAL } from '../functional/registry.ts';
import { planCampaign } from '../input/plan-campaign.ts';
import type { Network } from '../model/network.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Engine } from './engines/engine.ts';
import { initialNetwork } from './network.ts';
import { Trainer } from './train.ts';

const WARM_UP_SECONDS = 0.2;

/** What is left out takes a campaign's default. */
export interface StepSize {
  dim?: number;
  width?: number;
  blocks?: number;
  points?: number;
}

export interface StepTrial extends StepSize {
  seconds: number;
}

export interface StepTime {
  msPerStep: number;
  steps: number;
}

/** The run whose step is timed. */
export function timedRun({
  dim = 2,
  width,
  blocks,
  points,
}: StepSize): Pick<CampaignPlan, 'problem' | 'settings'> & { network: Network } {
  const { problem, settings } = planCampaign({
    ...{ preset: DEFAULT_FUNCTIONAL, dim },
    ...{ features: { kind: 'separable', maxFrequency: 3 }, network: { width, blocks }, training: { points } },
  });
  return { problem, settings, network: initialNetwork(problem, settings.features[0], settings.network, 1) };
}

/** The median time of a whole step: sampling, loss, gradient and the Adam update. */
export async function timeStep(engine: Engine, { seconds, ...size }: StepTrial): Promise<StepTime> {
  const { problem, settings, network } = timedRun(size);
  const trainer = new Trainer(engine, network, problem, settings.training, 1);

  const measure = async (duration: number, leastSteps: number): Promise<number[]> => {
    const times: number[] = [];
    for (const end = performance.now() + 1000 * duration; times.length < leastSteps || performance.now() < end; ) {
      const started = performance.now();
      await trainer.adamStep(1e-3);
      times.push(performance.now() - started);
    }
    return times.sort((a, b) => a - b);
  };
  await measure(WARM_UP_SECONDS, 1);
  const times = await measure(seconds, 3);
  return { msPerStep: times[Math.floor(times.length / 2)], steps: times.length };
}
