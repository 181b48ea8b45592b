import { planCampaign } from '../../model/campaign.ts';
import type { EngineChoice } from '../../model/choices.ts';
import { fallbackNotice, openEngine } from '../../ritz/engines/select.ts';
import { initialNetwork } from '../../ritz/network.ts';
import { Trainer } from '../../ritz/train.ts';
import { report } from '../format.ts';

interface BenchOptions {
  dim: number;
  width: number;
  blocks: number;
  points: number;
  seconds: number;
  engine?: EngineChoice;
  json?: boolean;
}

/** The median time of a whole step: sampling, loss, gradient and the Adam update. */
export async function benchStep(options: BenchOptions): Promise<void> {
  const { dim, width, blocks, points, seconds } = options;
  const { problem, settings } = planCampaign({
    ...{ dim, epsilon: 0.04, mass: 0.02, engine: options.engine },
    ...{ features: { kind: 'separable', maxFrequency: 3 }, network: { width, blocks }, training: { points } },
  });
  const notice = fallbackNotice(settings.engine);
  if (notice) console.error(notice);
  const engine = await openEngine(settings.engine);
  const network = initialNetwork(problem, settings.features[0], settings.network, 1);
  const trainer = new Trainer(engine, network, problem, settings.training, 1);

  const measure = async (milliseconds: number, leastSteps: number): Promise<number[]> => {
    const times: number[] = [];
    for (const end = performance.now() + milliseconds; times.length < leastSteps || performance.now() < end; ) {
      const started = performance.now();
      await trainer.adamStep(1e-3);
      times.push(performance.now() - started);
    }
    return times.sort((a, b) => a - b);
  };
  await measure(200, 1);
  const times = await measure(1000 * seconds, 3);
  const msPerStep = times[Math.floor(times.length / 2)];
  report(
    options,
    { msPerStep, steps: times.length, engine: engine.name, dim, width, blocks, points },
    () =>
      `${msPerStep.toPrecision(3)} ms a step on ${engine.name}: ${dim}D, width ${width}, ${blocks} blocks, ${points} points.`,
  );
}
